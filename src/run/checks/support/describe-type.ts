import { isObject } from "../../../data/values.ts";

/** The JSON type of a value, with its article. */
export function describeType(value: unknown): string {
  if (value === null) {
    return "null";
  }
  if (Array.isArray(value)) {
    return "an array";
  }
  if (isObject(value)) {
    return "an object";
  }
  if (typeof value === "bigint" || Number.isInteger(value)) {
    return "an integer";
  }
  return typeof value === "number" ? "a fraction" : `a ${typeof value}`;
}
