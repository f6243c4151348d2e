openapi: 3.1.0
info: { title: Cinema, version: "1.0" }
paths:
  /films:
    get:
      operationId: listFilms
      parameters:
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 50 } }
        - { name: genre, in: query, schema: { type: string, enum: [comedy, drama, horror] } }
        - { name: title, in: query, schema: { type: string, minLength: 2, maxLength: 40 } }
      responses: { "200": { description: The films. } }
  /films/{id}:
    get:
      operationId: getFilm
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer, minimum: 1 } }
      responses: { "200": { description: The film. } }
  /bookings:
    post:
      operationId: createBooking
      security: [{ apiKey: [] }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Booking" } } }
      responses: { "201": { description: Booked. } }
components:
  securitySchemes:
    apiKey: { type: apiKey, in: header, name: X-API-Key }
  schemas:
    Booking:
      type: object
      required: [email, seats]
      additionalProperties: false
      properties:
        email: { type: string, format: email }
        seats: { type: integer, minimum: 1, maximum: 8 }
        voucher: { type: string, pattern: "^[A-Z]{6}$" }
