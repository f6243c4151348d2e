import { asList } from "../data/values.ts";
import type { Parameter, ParameterLocation } from "./document.ts";
import { Node } from "./node.ts";
import type { PathOperation } from "./path-items.ts";
import { listPlaceholders, placeholderNames, splitPathKey } from "./path-template.ts";
import { findResourceNameIn, type Placeholder } from "./placeholder.ts";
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
  addUndeclaredPathParameters(parameters, written, context);
  const placeholders = listPlaceholders(written.path);
  return [...parameters.values()].flatMap((parameter) => {
    if (parameter.in !== "path") {
      return [parameter];
    }
    const placeholder = placeholders.find(({ name }) => name === parameter.name);
    if (placeholder !== undefined) {
      return [withPlaceholder(parameter, placeholder)];
    }
    context.warn(
      `The path parameter "${parameter.name}" is not in ${written.path}, and is ignored.`,
      parameter.pointer,
    );
    return [];
  });
}

/** Adds what the path says about a parameter, which other paths may share. */
function withPlaceholder(parameter: Parameter, placeholder: Placeholder): Parameter {
  const { schema } = parameter;
  const { routePattern, resourceName = findResourceNameIn(schema.pattern) } = placeholder;
  if (routePattern === undefined) {
    return resourceName === undefined ? parameter : { ...parameter, resourceName };
  }
  const $advisory = { pattern: routePattern, allOf: [...asList(schema.$advisory)] };
  return {
    ...parameter,
    routePattern,
    schema: schema.type === "string" ? { ...schema, $advisory } : schema,
  };
}

function readDeclaredParameters(
  written: PathOperation,
  context: ReadContext,
): Map<string, Parameter> {
  const parameters = new Map<string, Parameter>();
  for (const node of context.adapter.parameters(written)) {
    const parameter = withPlainName(readShared(node, context, readParameter), written.path);
    const isIgnored = parameter.in === "header" && IGNORED_HEADERS.test(parameter.name);
    if (!isIgnored) {
      parameters.set(parameterKey(parameter), parameter);
    }
  }
  return parameters;
}

/** Some documents repeat a router's expression in the name of the parameter. */
function withPlainName(parameter: Parameter, path: string): Parameter {
  const placeholders = parameter.in === "path" ? listPlaceholders(path) : [];
  const { name } = placeholders.find(({ written }) => written === parameter.name) ?? parameter;
  return name === parameter.name ? parameter : { ...parameter, name };
}

function warnOfQueryInPath({ path, item }: PathOperation, { warn }: ReadContext): void {
  const { route, query, hasSuffix } = splitPathKey(path);
  if (!hasSuffix) {
    return;
  }
  const rest = query === "" ? "" : ", with its query in every request";
  warn(`A path cannot hold "?" or "#". This one is sent as ${route}${rest}.`, item.pointer);
}

function addUndeclaredPathParameters(
  parameters: Map<string, Parameter>,
  { path, operation }: PathOperation,
  { warn }: ReadContext,
): void {
  const { template, query } = splitPathKey(path);
  for (const name of [...placeholderNames(template), ...placeholderNames(query)]) {
    const key = parameterKey({ in: "path", name });
    const isQueryParameter =
      !template.includes(`{${name}}`) && parameters.has(parameterKey({ in: "query", name }));
    if (parameters.has(key) || isQueryParameter) {
      continue;
    }
    warn(
      `The path parameter "${name}" is not declared, and is taken as a string.`,
      operation.pointer,
    );
    parameters.set(key, buildUndeclaredPathParameter(name, operation.pointer));
  }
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
