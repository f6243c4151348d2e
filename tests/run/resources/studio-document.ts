const json = (schema) => ({ content: { "application/json": { schema } } });
const body = (required, properties) => ({
  required: true,
  ...json({ type: "object", required, properties }),
});
const inPath = (name, schema) => ({ name, in: "path", required: true, schema });
const answers = (status) => ({
  responses: { [status]: { description: "" }, "4XX": { description: "" } },
});

const ID = { type: "integer", minimum: 1 };
const NAME = { type: "string", minLength: 1, maxLength: 40 };
const HEAT = { type: "integer", maximum: 1300 };
const KILN = inPath("kilnId", ID);
const SHELF = inPath("shelfId", ID);

/** The document of `studio-api.ts`. It has no links and no response schemas, as is usual. */
export const STUDIO_DOCUMENT = {
  openapi: "3.1.0",
  info: { title: "Studio", version: "1" },
  security: [{ key: [] }],
  components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } },
  paths: {
    "/kilns": {
      get: { tags: ["kilns"], ...answers(200) },
      post: {
        operationId: "createKiln",
        requestBody: body(["name"], { name: NAME, heat: HEAT }),
        ...answers(201),
      },
      delete: { parameters: [{ name: "limit", in: "query", schema: ID }], ...answers(204) },
    },
    "/kilns/{kilnId}": {
      parameters: [KILN],
      get: { tags: ["kilns"], ...answers(200) },
      patch: { operationId: "updateKiln", requestBody: body([], { heat: HEAT }), ...answers(200) },
      delete: { operationId: "deleteKiln", ...answers(204) },
    },
    "/kilns/{kilnId}/pots": {
      parameters: [KILN],
      get: answers(200),
      post: {
        requestBody: body(["name", "glazeId"], { name: NAME, glazeId: ID }),
        ...answers(201),
      },
      delete: answers(204),
    },
    "/kilns/{kilnId}/pots/{id}": {
      parameters: [KILN, inPath("id", ID)],
      get: answers(200),
      delete: answers(204),
    },
    "/glazes": { get: answers(200) },
    "/glazes/{id}": {
      parameters: [inPath("id", ID)],
      get: answers(200),
      patch: { operationId: "updateGlaze", requestBody: body([], { name: NAME }), ...answers(200) },
      delete: answers(204),
    },
    "/shelves": { get: answers(200) },
    "/shelves/{shelfId}/labels": {
      parameters: [SHELF],
      get: answers(200),
      post: { requestBody: body(["name"], { name: NAME }), ...answers(201) },
    },
    "/shelves/{shelfId}/labels/{id}": {
      parameters: [SHELF, inPath("id", ID)],
      delete: answers(204),
    },
    "/settings": { put: { requestBody: body([], { heat: HEAT }), ...answers(200) } },
    "/me/reset-key": { post: answers(200) },
  },
};
