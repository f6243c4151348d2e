import type { Parameter, ParameterLocation } from "./document.ts";
import { Node } from "./node.ts";
import type { PathOperation } from "./path-items.ts";
import { placeholderNames, splitPathKey } from "./path-template.ts";
import { readContent, readExamples, readSerialization } from "./read-content.ts";
import { type ReadContext, readFlag, readShared } from "./read-context.ts";
import { readQueryString } from "./read-query-string.ts";
import { isKeyword } from "./schema-keywords.ts";

const DEFAULT_STYLES = new Map([
  ["query", "form"],
  ["cookie", "form"],
  ["path", "simple"],
  ["header", "simple"],
]);

/** OpenAPI says that these are described elsewhere, and that such parameters are ignored. */
const IGNORED_HEADERS = /^(accept|content-type|authorization)$/i;

/**
 * A key that is unique for each parameter of a request. Only the names of headers ignore letter
 * case.
 */
export function parameterKey(place: { readonly in: string; readonly name: string }): string {
  return `${place.in} ${place.in === "header" ? place.name.toLowerCase() : place.name}`;
}

/** The parameters of the path item and of the operation; the operation's win. */
export function readParameters(written: PathOperation, context: ReadContext): Parameter[] {
  const parameters = readDeclaredParameters(written, context);
  warnOfQueryInPath(written, context);
  const placeholders = addUndeclaredPathParameters(parameters, written, context);
  return [...parameters.values()].filter(({ name, in: location, pointer }) => {
    if (location !== "path" || placeholders.has(name)) {
      return true;
    }
    context.warn(
      `The path parameter "${name}" is not in ${written.path}, and is ignored.`,
      pointer,
    );
    return false;
  });
}

function readDeclaredParameters(
  written: PathOperation,
  context: ReadContext,
): Map<string, Parameter> {
  const parameters = new Map<string, Parameter>();
  for (const node of context.adapter.parameters(written)) {
    const parameter = readShared(node, context, readParameter);
    const isIgnored = parameter.in === "header" && IGNORED_HEADERS.test(parameter.name);
    if (!isIgnored) {
      parameters.set(parameterKey(parameter), parameter);
    }
  }
  return parameters;
}

function warnOfQueryInPath({ path, item }: PathOperation, { warn }: ReadContext): void {
  if (!/[?#]/.test(path)) {
    return;
  }
  const { route, query } = splitPathKey(path);
  const rest = query === "" ? "" : ", with its query in every request";
  warn(`A path cannot hold "?" or "#". This one is sent as ${route}${rest}.`, item.pointer);
}

/** Gives the names of all placeholders in the path. */
function addUndeclaredPathParameters(
  parameters: Map<string, Parameter>,
  { path, operation }: PathOperation,
  { warn }: ReadContext,
): Set<string> {
  const { route, query } = splitPathKey(path);
  const placeholders = new Set([...placeholderNames(route), ...placeholderNames(query)]);
  for (const name of placeholders) {
    const key = parameterKey({ in: "path", name });
    const isQueryParameter =
      !route.includes(`{${name}}`) && parameters.has(parameterKey({ in: "query", name }));
    if (parameters.has(key) || isQueryParameter) {
      continue;
    }
    warn(
      `The path parameter "${name}" is not declared, and is taken as a string.`,
      operation.pointer,
    );
    parameters.set(key, buildUndeclaredPathParameter(name, operation.pointer));
  }
  return placeholders;
}

function readParameter(node: Node, context: ReadContext): Parameter {
  if (node.get("in") === "querystring") {
    return readQueryString(node, context);
  }
  const name = node.text("name");
  const location = node.text("in")?.toLowerCase() ?? "";
  const defaultStyle = DEFAULT_STYLES.get(location);
  if (name === undefined) {
    throw new Error(`A parameter has no name (${context.files.describePlace(node.pointer)})`);
  }
  if (defaultStyle === undefined) {
    throw new Error(
      `The parameter "${name}" has the unknown location "${location}" (${context.files.describePlace(node.pointer)})`,
    );
  }
  const [content] = node.child("schema").exists ? [] : readContent(node, context);
  const exampleHolders = content
    ? [node, context.references.part(node.child("content"), content.name)]
    : [node];
  return {
    name,
    in: location as ParameterLocation,
    required: location === "path" || readFlag(node, "required", context.warn) === true,
    allowEmptyValue: node.flag("allowEmptyValue") === true,
    ...readSerialization(node, defaultStyle),
    // Before OpenAPI 3.2, only a query could keep reserved characters.
    ...(location !== "query" && context.version < "3.2" && { allowReserved: false }),
    schema: content?.schema ?? context.schemas.read(findSchemaNode(node, context)),
    mediaType: content?.name,
    ...readExamples(exampleHolders, context),
    pointer: node.pointer,
  };
}

function findSchemaNode(parameter: Node, context: ReadContext): Node {
  const schema = parameter.child("schema");
  if (schema.exists || parameter.get("type") === undefined) {
    return schema;
  }
  context.warn(
    'A parameter has its keywords under "schema". These are read as if they stood there.',
    parameter.pointer,
  );
  return inlineSchema(parameter);
}

/** The schema keywords that stand on the parameter itself, as in Swagger 2.0. */
export function inlineSchema(parameter: Node): Node {
  const keys = parameter
    .keys()
    .filter((key) => isKeyword(key) && key !== "required" && key !== "examples");
  const keywords = Object.fromEntries(keys.map((key) => [key, parameter.get(key)]));
  if (keywords["x-example"] !== undefined) {
    keywords.example ??= keywords["x-example"];
  }
  return new Node(keywords, parameter.pointer);
}

function buildUndeclaredPathParameter(name: string, pointer: string): Parameter {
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
