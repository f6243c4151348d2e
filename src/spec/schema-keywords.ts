import { asList, isNumeric, isObject, mapValues } from "../data/values.ts";
import type { Warn } from "../model/report.ts";
import type { Node } from "./node.ts";
import type { Schema, SchemaType } from "./schema.ts";

export type SchemaDraft = { -readonly [K in keyof Schema]: Schema[K] };

export interface KeywordContext {
  readonly warn: Warn;
  schema(node: Node): Schema;
}

/** Gives the keyword's value in the internal dialect, or `undefined` where what was written makes no sense. */
type KeywordReader = (value: unknown, node: () => Node, context: KeywordContext) => unknown;

const TYPES: readonly unknown[] = ["string", "number", "integer", "boolean", "array", "object", "null"];

const asIs: KeywordReader = (value) => value;
const text: KeywordReader = (value) => (typeof value === "string" ? value : undefined);
const flag: KeywordReader = (value) => (typeof value === "boolean" ? value : undefined);
const list: KeywordReader = (value) => (Array.isArray(value) ? value : undefined);
const isFiniteNumber = (value: unknown): value is number | bigint => isNumeric(value) && Number.isFinite(Number(value));
const bound: KeywordReader = (value) => (isFiniteNumber(value) ? value : undefined);
const exclusiveBound: KeywordReader = (value) =>
  typeof value === "boolean" || isFiniteNumber(value) ? value : undefined;
const size: KeywordReader = (value) => (isFiniteNumber(value) && value >= 0 ? Math.floor(Number(value)) : undefined);
const names = (value: unknown): string[] | undefined =>
  Array.isArray(value) ? [...new Set(value.map(String))] : undefined;

const schema: KeywordReader = (value, node, context) =>
  isObject(value) || typeof value === "boolean" ? context.schema(node()) : undefined;
const schemaOrFalse: KeywordReader = (value, node, context) => (value === false ? false : schema(value, node, context));
const schemaList: KeywordReader = (value, node, context) =>
  Array.isArray(value) ? node().items().map(context.schema) : undefined;
const schemaMap: KeywordReader = (value, node, context) => {
  const holder = node();
  return isObject(value) ? mapValues(value, (_, name) => context.schema(holder.child(name))) : undefined;
};

const KEYWORDS = new Map<string, KeywordReader>(
  Object.entries({
    type: (value) => (asList(value).every((type) => TYPES.includes(type)) ? value : undefined),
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
    required: names,
    minProperties: size,
    maxProperties: size,
    dependentRequired: (value) => (isObject(value) ? mapValues(value, (needed) => names(needed) ?? []) : undefined),
    dependentSchemas: schemaMap,
    allOf: schemaList,
    anyOf: schemaList,
    oneOf: schemaList,
    not: schema,
    if: schema,
    then: schema,
    else: schema,
    title: (value) => String(value),
    readOnly: flag,
    writeOnly: flag,
    example: asIs,
    examples: (value) => (isObject(value) ? Object.values(value) : asList(value)),
    default: asIs,
    xml: (value) => (isObject(value) ? value : undefined),
  } satisfies Record<string, KeywordReader>),
);

export function isKeyword(key: string): boolean {
  return KEYWORDS.has(key) || key.startsWith("x-");
}

/** Copies one keyword of `node` into the draft. Keys that assert nothing, such as `description`, are left behind. */
export function readKeyword(draft: SchemaDraft, node: Node, key: string, context: KeywordContext): void {
  const read = KEYWORDS.get(key) ?? (key.startsWith("x-") ? asIs : undefined);
  if (read === undefined) return;
  const value = read(node.get(key), () => node.child(key), context);
  if (value !== undefined) (draft as Record<string, unknown>)[key] = value;
  else context.warn(`"${key}" has a value that it cannot have, and is ignored.`, node.child(key).pointer);
}

/** Rewrites what the versions of OpenAPI spell differently. */
export function unifyDialect(draft: SchemaDraft, node: Node): void {
  if (typeof draft.type === "object") unifyTypeList(draft, draft.type);
  unifyBound(draft, "minimum", "exclusiveMinimum");
  unifyBound(draft, "maximum", "exclusiveMaximum");
  if (draft["x-nullable"] === true) draft.nullable = true;
  if (draft.enum?.length === 0) delete draft.enum;
  if (draft.anyOf?.length === 0) delete draft.anyOf;
  if (draft.oneOf?.length === 0) delete draft.oneOf;
  const content = node.text("contentMediaType");
  if (content && !/^text\/|json|xml/.test(content) && !node.text("contentEncoding")) draft.format ??= "binary";
}

function unifyTypeList(draft: SchemaDraft, listed: readonly SchemaType[]): void {
  const types = listed.filter((type) => type !== "null");
  if (types.length < listed.length) draft.nullable = true;
  if (listed.length === 0) delete draft.type;
  else draft.type = types.length > 1 ? types : (types[0] ?? "null");
}

function unifyBound(
  draft: SchemaDraft,
  plain: "minimum" | "maximum",
  strict: `exclusive${"Minimum" | "Maximum"}`,
): void {
  const written: unknown = draft[strict];
  if (typeof written !== "boolean") return;
  delete draft[strict];
  if (!written || draft[plain] === undefined) return;
  draft[strict] = draft[plain];
  delete draft[plain];
}
