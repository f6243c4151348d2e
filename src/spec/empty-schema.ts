import { isObject } from "../data/values.ts";

const KEYWORDS_ABOUT_FIELDS = [
  "patternProperties",
  "required",
  "minProperties",
  "allOf",
  "anyOf",
  "oneOf",
];

/**
 * Whether a schema, as written or as read, is that of an object which may have no field. Some
 * documents give one to every operation that takes no body. There is nothing to send for it, and so
 * nothing to warn of.
 */
export function allowsNoFields(schema: unknown): boolean {
  if (!isObject(schema) || schema.additionalProperties !== false) {
    return false;
  }
  if (isObject(schema.properties) && Object.keys(schema.properties).length > 0) {
    return false;
  }
  return KEYWORDS_ABOUT_FIELDS.every((keyword) => schema[keyword] === undefined);
}
