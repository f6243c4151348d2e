openapi: 3.1.0
info: { title: Cinema, version: "1.0" }
security: [{ apiKey: [] }]
paths:
  /films:
    get:
      operationId: listFilms
      security: []
      parameters:
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 50 } }
        - { name: genre, in: query, schema: { type: string, enum: [comedy, drama, horror] } }
        - { name: title, in: query, schema: { type: string, minLength: 2, maxLength: 40 } }
      responses: { "200": { description: The films. }, 4XX: { description: Refused. } }
  /bookings:
    get:
      operationId: listBookings
      responses: { "200": { description: All bookings. }, 4XX: { description: Refused. } }
    post:
      operationId: createBooking
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Booking" } } }
      responses: { "201": { description: Booked. }, 4XX: { description: Refused. } }
  /bookings/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string, format: uuid } }
    patch:
      operationId: changeBooking
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Change" } } }
      responses: { "200": { description: Changed. }, 4XX: { description: Refused. } }
    delete:
      operationId: cancelBooking
      responses: { "204": { description: Cancelled. }, 4XX: { description: Refused. } }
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
    Change:
      type: object
      required: [seats]
      properties:
        seats: { type: integer, minimum: 1, maximum: 8 }
