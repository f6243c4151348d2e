openapi: 3.1.0
info:
  title: Gallery
  version: "1"
security:
  - session: []
paths:
  /pictures:
    get:
      operationId: findPictures
      parameters:
        - name: file
          in: query
          required: true
          schema: { type: string, example: cat.png, x-suffix: .png }
      responses:
        "200": { description: The pictures }
  /albums:
    post:
      operationId: createAlbum
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [currency, pictures]
              properties:
                currency: { type: string, format: currency }
                pictures:
                  type: array
                  minItems: 1
                  items:
                    type: object
                    required: [file]
                    properties:
                      file: { type: string, example: dog.jpg, x-suffix: .jpg }
      responses:
        "201": { description: Created }
components:
  securitySchemes:
    session: { type: http, scheme: bearer }
