import { asList, type JsonObject, own, sameValue, without } from "../../../data/values.ts";
import type { SchemaType } from "../../../spec/schema.ts";
import type { Version } from "./written-document.ts";

/** What is said about a value whatever its type, and so stays outside a union. */
const ANNOTATION = /^(title|description|readOnly|writeOnly|deprecated|x-.*)$/;
const COMPOSITIONS = ["$ref", "allOf", "anyOf", "oneOf", "not", "if", "const"];

/** The schema without one keyword, or with one member less of `required` or more of `enum`. */
export function loosenKeyword(schema: JsonObject, keyword: string, member: unknown): JsonObject {
  if (keyword === "enum") {
    return addToEnum(schema, member);
  }
  if (keyword === "required") {
    const required = asList(schema.required).filter((name) => String(name) !== member);
    return required.length === 0 ? without(schema, keyword) : { ...schema, required };
  }
  // Before OpenAPI 3.1, an exclusive bound is a flag beside the plain one.
  const [, bound] = /^(?:exclusiveM|m)(inimum|aximum)$/.exec(keyword) ?? [];
  const isFlagged = typeof own(schema, `exclusiveM${bound}`) === "boolean";
  return (isFlagged ? [`m${bound}`, `exclusiveM${bound}`] : [keyword]).reduce(without, schema);
}

function addToEnum(schema: JsonObject, member: unknown): JsonObject {
  const members = schema.enum;
  return Array.isArray(members) && !members.some((known) => sameValue(known, member))
    ? { ...schema, enum: [...members, member] }
    : schema;
}

/** The schema that also allows a type. The server may send the documented one at other times. */
export function allowType(schema: JsonObject, type: SchemaType, version: Version): JsonObject {
  const isPlain = COMPOSITIONS.every((keyword) => own(schema, keyword) === undefined);
  if (type === "null" && version !== "3.1") {
    return markNullable(schema, version);
  }
  if (isPlain && type === "number" && schema.type === "integer") {
    return { ...without(schema, "format"), type };
  }
  if (isPlain && version === "3.1" && (type === "null" || schema.enum === undefined)) {
    const types =
      schema.type === undefined ? {} : { type: [...new Set([...asList(schema.type), type])] };
    return { ...addToEnum(schema, null), ...types };
  }
  return version === "2.0" ? allowAnyType(schema, isPlain) : addBranch(schema, type);
}

function markNullable(schema: JsonObject, version: Version): JsonObject {
  const flag = { [version === "2.0" ? "x-nullable" : "nullable"]: true };
  // What stands beside a reference is ignored.
  if (schema.$ref !== undefined) {
    return { ...without(schema, "$ref"), allOf: [{ $ref: schema.$ref }], ...flag };
  }
  return { ...(version === "2.0" ? schema : addToEnum(schema, null)), ...flag };
}

function split(schema: JsonObject): [annotations: JsonObject, constraints: JsonObject] {
  const pick = (isAnnotation: boolean): JsonObject =>
    Object.fromEntries(
      Object.entries(schema).filter(([key]) => ANNOTATION.test(key) === isAnnotation),
    );
  return [pick(true), pick(false)];
}

/** Without `type`, what the schema says about properties or items still holds for those. */
function allowAnyType(schema: JsonObject, isPlain: boolean): JsonObject {
  return isPlain ? ["type", "enum"].reduce(without, schema) : split(schema)[0];
}

function addBranch(schema: JsonObject, type: SchemaType): JsonObject {
  const [annotations, constraints] = split(schema);
  const branch = type === "array" ? { type, items: {} } : { type };
  const isUnion = Object.keys(constraints).join() === "anyOf";
  const branches = isUnion ? asList(constraints.anyOf) : [constraints];
  return branches.some((known) => sameValue(known, branch))
    ? schema
    : { ...annotations, anyOf: [...branches, branch] };
}
