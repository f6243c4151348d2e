import { stringifyJson } from "../data/json.ts";
import { asList, isContainer, isNumeric, isObject, mapValues } from "../data/values.ts";
import type { Warn } from "../model/report.ts";
import { booleanIn, numberIn } from "../parsing/scalars.ts";
import { Node } from "./node.ts";
import type { Schema, SchemaDraft, XmlHints, XmlNodeType } from "./schema.ts";
import { isType, typeMeantBy } from "./sloppy-schemas.ts";

export interface KeywordContext {
  readonly warn: Warn;
  schema(node: Node): Schema;
  /** The map or list itself, where a `$ref` stands in its place. */
  follow(node: Node): Node;
}

/**
 * Gives the keyword's value in the internal dialect, or `undefined` where what was written makes no
 * sense.
 */
type KeywordReader = (value: unknown, node: () => Node, context: KeywordContext) => unknown;

const asIs: KeywordReader = (value) => value;
const text: KeywordReader = (value) => (typeof value === "string" ? value : undefined);
const flag: KeywordReader = (value) => (typeof value === "boolean" ? value : undefined);
const list: KeywordReader = (value) => (Array.isArray(value) ? value : undefined);
const isFiniteNumber = (value: unknown): value is number | bigint =>
  isNumeric(value) && Number.isFinite(Number(value));
const bound: KeywordReader = (value) => (isFiniteNumber(value) ? value : undefined);
const exclusiveBound: KeywordReader = (value) =>
  typeof value === "boolean" || isFiniteNumber(value) ? value : undefined;
const size: KeywordReader = (value) =>
  isFiniteNumber(value) && value >= 0 ? Math.floor(Number(value)) : undefined;
export const readNames = (value: unknown): string[] | undefined =>
  Array.isArray(value)
    ? [...new Set(value.filter((name) => !isContainer(name)).map(String))]
    : undefined;

const schema: KeywordReader = (value, node, context) =>
  isObject(value) || typeof value === "boolean" ? context.schema(node()) : undefined;
const schemaOrFalse: KeywordReader = (value, node, context) =>
  value === false ? false : schema(value, node, context);
const schemaList: KeywordReader = (value, node, context) =>
  Array.isArray(value) ? node().items().map(context.schema) : undefined;
const schemaMap: KeywordReader = (value, node, context) => {
  const holder = isObject(value) ? context.follow(node()) : undefined;
  if (!isObject(holder?.value)) {
    return undefined;
  }
  return mapValues(holder.value, (_, name) => context.schema(holder.child(name)));
};

const KEYWORDS = new Map<string, KeywordReader>(
  Object.entries({
    type: (value) => (asList(value).every(isType) ? value : undefined),
    nullable: flag,
    enum: list,
    const: asIs,
    format: text,
    minimum: bound,
    maximum: bound,
    exclusiveMinimum: exclusiveBound,
    exclusiveMaximum: exclusiveBound,
    multipleOf: (value) => (isFiniteNumber(value) && value > 0 ? value : undefined),
    minLength: size,
    maxLength: size,
    pattern: text,
    contentSchema: schema,
    items: schemaOrFalse,
    prefixItems: schemaList,
    unevaluatedItems: schemaOrFalse,
    minItems: size,
    maxItems: size,
    uniqueItems: flag,
    contains: schema,
    minContains: size,
    maxContains: size,
    properties: schemaMap,
    patternProperties: schemaMap,
    additionalProperties: schemaOrFalse,
    unevaluatedProperties: schemaOrFalse,
    propertyNames: schema,
    required: readNames,
    minProperties: size,
    maxProperties: size,
    dependentRequired: (value) =>
      isObject(value) ? mapValues(value, (needed) => readNames(needed) ?? []) : undefined,
    dependentSchemas: schemaMap,
    allOf: schemaList,
    anyOf: schemaList,
    oneOf: schemaList,
    not: schema,
    if: schema,
    then: schema,
    else: schema,
    title: (value) => (isContainer(value) ? undefined : String(value)),
    readOnly: flag,
    writeOnly: flag,
    example: asIs,
    examples: (value) => (isObject(value) ? Object.values(value) : asList(value)),
    default: asIs,
    xml: (value, node) => (isObject(value) ? readXml(node()) : undefined),
  } satisfies Record<string, KeywordReader>),
);

const NODE_TYPES: readonly XmlNodeType[] = ["element", "attribute", "text", "cdata", "none"];

function readXml(node: Node): XmlHints {
  const nodeType = NODE_TYPES.find((type) => type === node.text("nodeType"));
  return {
    name: node.text("name"),
    namespace: node.text("namespace"),
    prefix: node.text("prefix"),
    attribute: node.flag("attribute") ?? (nodeType === "attribute" || undefined),
    wrapped: node.flag("wrapped") ?? (nodeType === "element" || undefined),
    nodeType,
  };
}

export function isKeyword(key: string): boolean {
  return KEYWORDS.has(key) || key.startsWith("x-");
}

/**
 * Copies one keyword of `node` into the draft. Keys that assert nothing, such as `description`, are
 * left behind.
 */
export function readKeyword(
  draft: SchemaDraft,
  node: Node,
  key: string,
  context: KeywordContext,
): void {
  const read = KEYWORDS.get(key) ?? (key.startsWith("x-") ? asIs : undefined);
  if (read === undefined) {
    return;
  }
  const value =
    read(node.get(key), () => node.child(key), context) ?? readSloppy(node, key, read, context);
  if (value !== undefined) {
    (draft as Record<string, unknown>)[key] = value;
  }
}

/** The value that was plainly meant, if there is one. */
function readSloppy(
  node: Node,
  key: string,
  read: KeywordReader,
  context: KeywordContext,
): unknown {
  const { value: written, pointer } = node.child(key);
  if (read === asIs) {
    return written;
  }
  // A property's own `required` is its object's business, and `file` is a type in Swagger 2.0.
  if (
    key === "required" &&
    node.flag(key) !== undefined &&
    /\/properties\/[^/]*$/.test(node.pointer)
  ) {
    return undefined;
  }
  if (key === "type" && written === "file") {
    return "string";
  }
  for (const guess of guesses(node, key)) {
    const value =
      guess === undefined ? undefined : read(guess, () => new Node(guess, pointer), context);
    if (value === undefined) {
      continue;
    }
    context.warn(
      `"${key}" cannot be ${stringifyJson(written)}, and is read as ${stringifyJson(guess)}.`,
      pointer,
    );
    return value;
  }
  context.warn(`"${key}" has a value that it cannot have, and is ignored.`, pointer);
  return undefined;
}

function guesses(node: Node, key: string): unknown[] {
  const written = node.get(key);
  if (key === "type") {
    return [typeMeantBy(written)];
  }
  if (typeof written !== "string") {
    return [];
  }
  if (key === "required") {
    return booleanIn(written) === undefined ? [[written]] : [];
  }
  return [numberIn(written.trim()), booleanIn(written)];
}
