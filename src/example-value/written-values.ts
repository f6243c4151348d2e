import { tryParseJson } from "../data/json.ts";
import { isContainer, isNumeric, isObject, own, setOwn } from "../data/values.ts";
import { isReadOnly } from "../schema/conjunction.ts";
import { listFamily } from "../schema/types.ts";
import type { Schema } from "../spec/schema.ts";

/** An example as a request carries it: without the properties that only responses have. */
export function withoutReadOnly(schemas: readonly Schema[], value: unknown): unknown {
  if (!isContainer(value) || schemas.length === 0) {
    return value;
  }
  const family = schemas.flatMap(listFamily);
  if (!isObject(value)) {
    const items = family.flatMap((member) => member.items || []);
    return value.map((item) => withoutReadOnly(items, item));
  }
  const kept = {};
  for (const [name, item] of Object.entries(value)) {
    const declared = family.flatMap((member) => own(member.properties, name) ?? []);
    if (!declared.some(isReadOnly)) {
      setOwn<unknown>(kept, name, withoutReadOnly(declared, item));
    }
  }
  return kept;
}

/**
 * What a user may mean by a value. A flag can only give text, and YAML reads an id such as 123 as a
 * number.
 */
export function listInterpretations(given: unknown): unknown[] {
  if (given === undefined) {
    return [];
  }
  if (typeof given === "string") {
    return [given, tryParseJson(given)];
  }
  return isNumeric(given) || typeof given === "boolean" ? [given, String(given)] : [given];
}
