import { jsonBody } from "../support.ts";

const answers = (...statuses) =>
  Object.fromEntries(statuses.map((status) => [status, { description: "" }]));
const OK = { responses: answers(200, 400, 404) };
const INTEGER = { type: "integer", minimum: 1 };
const TEXT = { type: "string", minLength: 1 };
const object = (properties, required = Object.keys(properties)) =>
  jsonBody({ type: "object", required, properties });
const inPath = (name, schema = INTEGER) => ({ name, in: "path", required: true, schema });
const inQuery = (name, schema, required = false) => ({ name, in: "query", required, schema });
const creation = (properties) => ({
  requestBody: object(properties),
  responses: answers(201, 400),
});

const STATUS_OF_CREATION = { job: 202, "plain-200": 200, upsert: 200, "get-or-create": 200 };

/** The document of a library with these habits. It has an operation for each row of the table. */
export function describeLibrary({ keys, creation: kind, list, hasRead, hasText, canRename }) {
  const keySchema = { uuid: { type: "string", format: "uuid" }, name: TEXT }[keys];
  const shelf = inPath("shelfId", keySchema);
  const fields = {
    ...(hasText && { name: { ...TEXT, example: "poetry" } }),
    floor: { type: "integer", minimum: 1, maximum: 3 },
    isDefault: { type: "boolean", example: true },
  };
  const pages = [
    inQuery("limit", { ...INTEGER, maximum: 4 }),
    inQuery("offset", { type: "integer", minimum: 0 }),
  ];
  const [branch, id] = [inPath("branchId"), inPath("id")];
  return {
    openapi: "3.0.3",
    info: { title: "Library", version: "1" },
    paths: {
      "/shelves": {
        get: { ...OK, parameters: list === "paged" ? pages : [] },
        post: {
          requestBody: object(fields),
          responses: answers(STATUS_OF_CREATION[kind] ?? 201, 400),
        },
        delete: OK,
      },
      "/shelves/{shelfId}": {
        parameters: [shelf],
        ...(hasRead && { get: OK }),
        patch: {
          ...OK,
          requestBody: object({ floor: fields.floor, ...(canRename && { name: TEXT }) }, ["floor"]),
        },
        delete: OK,
      },
      "/shelves/{shelfId}/tags": { parameters: [shelf], get: OK },
      "/shelves/{shelfId}/tags/{id}": { parameters: [shelf, id], delete: OK },
      ...(kind === "job" && { "/jobs/{id}": { parameters: [id], get: OK } }),
      "/desks": { get: OK },
      "/desks/{id}": {
        parameters: [inPath("id", { ...INTEGER, maximum: 99 })],
        put: { requestBody: object({ seats: INTEGER }), responses: answers(200, 201, 400) },
        delete: OK,
      },
      "/branches": { get: OK },
      "/branches/{branchId}": { parameters: [branch], get: OK, delete: OK },
      "/branches/{branchId}/notes": {
        parameters: [branch],
        get: OK,
        post: creation({ text: TEXT }),
      },
      "/branches/{branchId}/notes/{id}": { parameters: [branch, id], get: OK, delete: OK },
      "/branches/{branchId}/reviews": { parameters: [branch], post: creation({ text: TEXT }) },
      "/branches/{branchId}/reviews/{id}": { parameters: [branch, id], get: OK },
      "/fines": { get: OK },
      "/fines/{id}": { parameters: [id], get: OK },
      "/waivers": { post: creation({ fineId: INTEGER }) },
      "/waivers/{id}": { parameters: [id], get: OK, delete: OK },
      "/donations": { post: creation({ text: TEXT }) },
      "/donations/{id}": { parameters: [id], get: OK },
      "/logout": { get: OK },
      "/lighting": {
        post: { ...OK, requestBody: object({ action: { enum: ["reset"] }, floor: INTEGER }) },
      },
      "/counter": {
        get: { ...OK, parameters: [inQuery("action", { type: "string", enum: ["reset"] }, true)] },
      },
      "/stocktaking": { post: { ...OK, requestBody: object({ year: INTEGER }) } },
      "/settings": { put: { ...OK, requestBody: object({ loanDays: INTEGER }) } },
    },
  };
}
