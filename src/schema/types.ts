import { asList, isNumeric } from "../data/values.ts";
import type { Schema, SchemaType } from "../spec/schema.ts";
import { isInteger } from "./decimal.ts";
import { isNumberFormat } from "./formats.ts";
import { memoizeOnSchema } from "./memoize-on-schema.ts";

/** A JSON type. Integers are numbers. */
export type Kind = Exclude<SchemaType, "integer">;

const KEYWORDS_OF_KIND = {
  object: [
    "properties",
    "required",
    "additionalProperties",
    "patternProperties",
    "unevaluatedProperties",
    "propertyNames",
    "minProperties",
    "maxProperties",
    "dependentRequired",
    "dependentSchemas",
  ],
  array: [
    "items",
    "prefixItems",
    "unevaluatedItems",
    "minItems",
    "maxItems",
    "uniqueItems",
    "contains",
    "minContains",
    "maxContains",
  ],
  string: ["minLength", "maxLength", "pattern"],
  number: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
} as const satisfies Partial<Record<Kind, readonly (keyof Schema)[]>>;

export const KIND_OF_KEYWORD = new Map<string, Kind>(
  Object.entries(KEYWORDS_OF_KIND).flatMap(([kind, keywords]) =>
    keywords.map((keyword) => [keyword, kind as Kind] as const),
  ),
);

export function classifyValue(value: unknown): Kind {
  if (value === null) {
    return "null";
  }
  if (Array.isArray(value)) {
    return "array";
  }
  return isNumeric(value) ? "number" : (typeof value as Kind);
}

const classifyType = (type: SchemaType): Kind => (type === "integer" ? "number" : type);

export function hasType(value: unknown, type: SchemaType | readonly SchemaType[]): boolean {
  if (typeof type !== "string") {
    return type.some((one) => hasType(value, one));
  }
  return type === "integer" ? isInteger(value) : classifyValue(value) === type;
}

/** Whether `type` lets values of this kind through. */
export function admits({ type }: Schema, kind: Kind): boolean {
  if (type === undefined) {
    return true;
  }
  return typeof type === "string"
    ? classifyType(type) === kind
    : type.some((one) => classifyType(one) === kind);
}

/** Whether the only numbers that `type` lets through are integers. */
export function wantsInteger(schema: Schema): boolean {
  const types = asList(schema.type);
  return types.includes("integer") && !types.includes("number");
}

/**
 * The kinds that one node is about: those it names, else those of its listed values, else those of
 * its keywords.
 */
export function ownKinds(schema: Schema): Kind[] {
  if (schema.type !== undefined) {
    return asList(schema.type).map(classifyType);
  }
  if (schema.const !== undefined) {
    return [classifyValue(schema.const)];
  }
  const kinds = schema.enum?.map(classifyValue) ?? listKindsOfKeywords(schema);
  return [...new Set(kinds)];
}

/** .NET gives a number no `type`, and a `pattern` for the digits that it also takes as a string. */
function listKindsOfKeywords(schema: Schema): Kind[] {
  const kinds = Object.keys(schema).flatMap((key) => KIND_OF_KEYWORD.get(key) ?? []);
  return isNumberFormat(schema.format) ? ["number", ...kinds] : kinds;
}

/** A schema and every schema that may apply to the same value. */
export const listFamily = memoizeOnSchema((schema: Schema): readonly Schema[] => {
  if (!isComposed(schema)) {
    return [schema];
  }
  const family = new Set([schema]);
  // The loop also comes to the members that it adds.
  for (const member of family) {
    if (!isComposed(member) && !member.then && !member.else) {
      continue;
    }
    for (const inner of listMembers(member)) {
      family.add(inner);
    }
  }
  return [...family];
});

function isComposed({
  allOf,
  anyOf,
  oneOf,
  if: condition,
  dependentSchemas,
  $advisory,
}: Schema): boolean {
  return (allOf ?? anyOf ?? oneOf ?? condition ?? dependentSchemas ?? $advisory) !== undefined;
}

function listMembers(schema: Schema): Schema[] {
  const { allOf = [], anyOf = [], oneOf = [], dependentSchemas = {} } = schema;
  const single = [schema.then, schema.else, schema.$advisory].filter(
    (member) => member !== undefined,
  );
  return [...allOf, ...anyOf, ...oneOf, ...single, ...Object.values(dependentSchemas)];
}

/** The kinds that a schema or any of its branches is about. */
export const collectKinds = memoizeOnSchema((schema: Schema): ReadonlySet<Kind> => {
  const kinds = new Set<Kind>();
  for (const member of listFamily(schema)) {
    for (const kind of ownKinds(member)) {
      kinds.add(kind);
    }
    if (member.nullable) {
      kinds.add("null");
    }
  }
  return kinds;
});
