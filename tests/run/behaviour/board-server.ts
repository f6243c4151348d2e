import { serve } from "../support.ts";
import { BOARD_DOCUMENT, SCHEMAS } from "./board-document.ts";

export class Refusal extends Error {
  constructor(
    readonly status,
    message,
  ) {
    super(message);
  }
}

const FORMATS = {
  email: /^[\w.+-]+@[\w-]+(\.[\w-]+)+$/,
  "date-time": /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/,
};
const within = (value, low, high) => !(value < low) && !(value > high);

function fits(value, schema) {
  switch (schema.type) {
    case "integer":
      return Number.isInteger(value) && within(value, schema.minimum, schema.maximum);
    case "array":
      return (
        Array.isArray(value) &&
        value.length <= schema.maxItems &&
        value.every((one) => fits(one, schema.items))
      );
    case "string":
      return (
        typeof value === "string" &&
        within([...value].length, schema.minLength, schema.maxLength) &&
        (schema.enum?.includes(value) ?? FORMATS[schema.format]?.test(value) ?? true) &&
        (schema.format !== "date-time" || within(new Date(value).getUTCFullYear() || 0, 1, 9999))
      );
    default:
      return typeof value === "boolean";
  }
}

function readParameter({ name, schema }, text) {
  const value =
    schema.type === "string" || !/^(-?\d+|true|false)$/.test(text) ? text : JSON.parse(text);
  if (!fits(value, schema)) {
    throw new Refusal(400, `Bad ${name}.`);
  }
  return value;
}

function parseBody({ headers, body }) {
  if (headers["content-type"] !== "application/json") {
    throw new Refusal(415, "Send JSON.");
  }
  const parsed = JSON.parse(body);
  if (parsed?.constructor !== Object) {
    throw new Refusal(400, "Send an object.");
  }
  return parsed;
}

/** The writable properties of a body. Like most servers, it passes over any others. */
function readBody(sent, name) {
  const { properties, required = [] } = SCHEMAS[name];
  const known = Object.entries(sent).filter(
    ([key]) => Object.hasOwn(properties, key) && !properties[key].readOnly,
  );
  const bad =
    required.find((key) => !(key in sent)) ??
    known.find(([key, value]) => !fits(value, properties[key]))?.[0];
  if (bad !== undefined) {
    throw new Refusal(400, `Bad ${bad}.`);
  }
  return Object.fromEntries(known);
}

function route(request) {
  for (const [path, item] of Object.entries(BOARD_DOCUMENT.paths)) {
    const keys = new RegExp(`^${path.replace(/\{\w+\}/g, "([^/]+)")}$`)
      .exec(request.path)
      ?.slice(1);
    const operation = keys && item[request.method.toLowerCase()];
    if (operation) {
      const inQuery = operation.parameters.filter(({ name }) => name in request.query);
      const input = Object.fromEntries([
        ...keys.map((key, index) => [
          item.parameters[index].name,
          readParameter(item.parameters[index], decodeURIComponent(key)),
        ]),
        ...inQuery.map((one) => [one.name, readParameter(one, request.query[one.name])]),
      ]);
      const schema = operation.requestBody?.content["application/json"].schema.$ref
        .split("/")
        .at(-1);
      const sent = schema && parseBody(request);
      return [
        operation.operationId,
        { ...input, sent, body: schema && readBody(sent, schema), request },
      ];
    }
  }
  throw new Refusal(404, "No such route.");
}

/** Serves the document with one handler for each operation, and refuses all that breaks it. */
export function serveBoards(handlers) {
  return serve((request) => {
    try {
      const [operationId, input] = route(request);
      return handlers[operationId](input);
    } catch (thrown) {
      const status =
        thrown instanceof SyntaxError || thrown instanceof URIError ? 400 : thrown.status;
      return Response.json({ error: thrown.message }, { status: status ?? 500 });
    }
  });
}
