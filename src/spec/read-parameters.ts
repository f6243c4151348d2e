import type { Parameter, ParameterLocation } from "./document.ts";
import { Node } from "./node.ts";
import type { PathOperation } from "./path-items.ts";
import { placeholderNames, splitPathKey } from "./path-template.ts";
import { readContent, readExamples, readSerialization } from "./read-content.ts";
import { readQueryString } from "./read-query-string.ts";
import { type Reading, readFlag, readShared } from "./reading.ts";
import { isKeyword } from "./schema-keywords.ts";

const DEFAULT_STYLES = new Map([
  ["query", "form"],
  ["cookie", "form"],
  ["path", "simple"],
  ["header", "simple"],
]);

/** OpenAPI says that these are described elsewhere, and that such parameters are ignored. */
const IGNORED_HEADERS = /^(accept|content-type|authorization)$/i;

/** Tells the places of a request apart. Only headers are the same in any letter case. */
export function slotOf(place: { readonly in: string; readonly name: string }): string {
  return `${place.in} ${place.in === "header" ? place.name.toLowerCase() : place.name}`;
}

/** The parameters of the path item and of the operation; the operation's win. */
export function readParameters(written: PathOperation, reading: Reading): Parameter[] {
  const { path, item, operation } = written;
  const bySlot = new Map<string, Parameter>();
  for (const node of reading.layout.parameters(written)) {
    const parameter = readShared(node, reading, readParameter);
    if (parameter.in !== "header" || !IGNORED_HEADERS.test(parameter.name)) bySlot.set(slotOf(parameter), parameter);
  }
  const { route, query } = splitPathKey(path);
  if (/[?#]/.test(path)) {
    const rest = query === "" ? "" : ", with its query in every request";
    reading.warn(`A path cannot hold "?" or "#". This one is sent as ${route}${rest}.`, item.pointer);
  }
  const placeholders = new Set([...placeholderNames(route), ...placeholderNames(query)]);
  for (const name of placeholders) {
    if (bySlot.has(`path ${name}`) || (!route.includes(`{${name}}`) && bySlot.has(`query ${name}`))) continue;
    reading.warn(`The path parameter "${name}" is not declared, and is taken as a string.`, operation.pointer);
    bySlot.set(`path ${name}`, undeclaredPathParameter(name, operation.pointer));
  }
  return [...bySlot.values()].filter((parameter) => {
    if (parameter.in !== "path" || placeholders.has(parameter.name)) return true;
    reading.warn(`The path parameter "${parameter.name}" is not in ${path}, and is ignored.`, parameter.pointer);
    return false;
  });
}

function readParameter(node: Node, reading: Reading): Parameter {
  if (node.get("in") === "querystring") return readQueryString(node, reading);
  const name = node.text("name");
  const location = node.text("in")?.toLowerCase() ?? "";
  const defaultStyle = DEFAULT_STYLES.get(location);
  if (name === undefined) throw new Error(`A parameter has no name (${reading.files.describePlace(node.pointer)})`);
  if (defaultStyle === undefined) {
    throw new Error(
      `The parameter "${name}" has the unknown location "${location}" (${reading.files.describePlace(node.pointer)})`,
    );
  }
  const [content] = node.child("schema").exists ? [] : readContent(node, reading);
  return {
    name,
    in: location as ParameterLocation,
    required: location === "path" || readFlag(node, "required", reading.warn) === true,
    allowEmptyValue: node.flag("allowEmptyValue") === true,
    ...readSerialization(node, defaultStyle),
    // Before OpenAPI 3.2, only a query could keep reserved characters.
    ...(location !== "query" && reading.version < "3.2" && { allowReserved: false }),
    schema: content?.schema ?? reading.schemas.read(schemaOf(node, reading)),
    mediaType: content?.name,
    ...readExamples(content ? [node, reading.references.part(node.child("content"), content.name)] : [node], reading),
    pointer: node.pointer,
  };
}

function schemaOf(parameter: Node, reading: Reading): Node {
  const schema = parameter.child("schema");
  if (schema.exists || parameter.get("type") === undefined) return schema;
  reading.warn(
    'A parameter has its keywords under "schema". These are read as if they stood there.',
    parameter.pointer,
  );
  return inlineSchema(parameter);
}

/** The schema keywords that stand on the parameter itself, as in Swagger 2.0. */
export function inlineSchema(parameter: Node): Node {
  const keys = parameter.keys().filter((key) => isKeyword(key) && key !== "required" && key !== "examples");
  const keywords = Object.fromEntries(keys.map((key) => [key, parameter.get(key)]));
  if (keywords["x-example"] !== undefined) keywords.example ??= keywords["x-example"];
  return new Node(keywords, parameter.pointer);
}

function undeclaredPathParameter(name: string, pointer: string): Parameter {
  return {
    name,
    in: "path",
    required: true,
    allowEmptyValue: false,
    style: "simple",
    explode: false,
    allowReserved: false,
    schema: {},
    examples: [],
    pointer,
  };
}
