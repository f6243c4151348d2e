import type { Parameter, ParameterLocation } from "./document.ts";
import type { Node } from "./node.ts";
import { placeholderNames, splitPathKey } from "./path-template.ts";
import { readContent, readExamples, readSerialization } from "./read-content.ts";
import { type Reading, readShared } from "./reading.ts";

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
export function readParameters(path: string, item: Node, operation: Node, reading: Reading): Parameter[] {
  const bySlot = new Map<string, Parameter>();
  for (const written of [...item.child("parameters").items(), ...operation.child("parameters").items()]) {
    const parameter = readShared(written, reading, (node) => readParameter(node, reading));
    if (parameter.in !== "header" || !IGNORED_HEADERS.test(parameter.name)) bySlot.set(slotOf(parameter), parameter);
  }
  const { route, query } = splitPathKey(path);
  const placeholders = [...placeholderNames(route), ...placeholderNames(query)];
  for (const name of placeholders) {
    if (bySlot.has(`path ${name}`) || (!route.includes(`{${name}}`) && bySlot.has(`query ${name}`))) continue;
    reading.warn(`The path parameter "${name}" is not declared, and is taken as a string.`, operation.pointer);
    bySlot.set(`path ${name}`, undeclaredPathParameter(name, operation.pointer));
  }
  return [...bySlot.values()].filter((parameter) => {
    if (parameter.in !== "path" || placeholders.includes(parameter.name)) return true;
    reading.warn(`The path parameter "${parameter.name}" is not in ${path}, and is ignored.`, parameter.pointer);
    return false;
  });
}

function readParameter(node: Node, reading: Reading): Parameter {
  const name = node.text("name");
  const location = node.text("in") ?? "";
  const defaultStyle = DEFAULT_STYLES.get(location);
  if (name === undefined) throw new Error(`A parameter has no name (${reading.describePlace(node.pointer)})`);
  if (defaultStyle === undefined) {
    throw new Error(
      `The parameter "${name}" has the unknown location "${location}" (${reading.describePlace(node.pointer)})`,
    );
  }
  const [content] = node.child("schema").exists ? [] : readContent(node, reading);
  return {
    name,
    in: location as ParameterLocation,
    required: location === "path" || node.flag("required") === true,
    allowEmptyValue: node.flag("allowEmptyValue") === true,
    ...readSerialization(node, defaultStyle),
    schema: content?.schema ?? reading.schemas.read(node.child("schema")),
    mediaType: content?.name,
    examples: [...readExamples(node, reading), ...(content?.examples ?? [])],
    pointer: node.pointer,
  };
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
