import { resolveConfig } from "../../src/config/config.ts";
import { loadDocument } from "../../src/spec/load-document.ts";

/** Loads a document. `warnings()` gives each distinct one so far, as `place: message`. */
export async function load(input, parserSettings = {}) {
  const noted = [];
  const settings = resolveConfig({ parserSettings }).parserSettings;
  const document = await loadDocument(input, settings, (message, pointer) =>
    noted.push({ message, pointer }),
  );
  const describe = ({ message, pointer }) =>
    pointer ? `${document.describePlace(pointer)}: ${message}` : message;
  return {
    document,
    operation: document.operations[0],
    warnings: () => [...new Set(noted.map(describe))],
  };
}

/** A document of one operation, `post /a`. */
export function withOperation(operation, rest = {}) {
  const post = { responses: { 200: { description: "" } }, ...operation };
  return {
    openapi: "3.1.0",
    info: { title: "t", version: "1" },
    paths: { "/a": { post } },
    ...rest,
  };
}

export function withBody(schema, rest = {}) {
  return withOperation({ requestBody: { content: { "application/json": { schema } } } }, rest);
}

export const bodySchema = (operation) => operation.requestBody.content[0].schema;
