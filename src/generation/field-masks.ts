import { isObject, own, without } from "../data/values.ts";
import { FIELD_MASK_FORMATS, MADE_UP_MASK } from "../example-value/format-strings.ts";
import { merge } from "../schema/merge.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { TestTarget } from "../search/test-target.ts";
import type { Schema } from "../spec/schema.ts";

export const isFieldMask = (schema: Schema): boolean =>
  FIELD_MASK_FORMATS.includes(merge(schema).format ?? "");

/** The mask of an update names the fields that it sets, or else one that it could set. */
export function buildMask(
  update: unknown,
  schema: Schema,
  values: TestTarget["values"],
): string | undefined {
  const sent = isObject(update) ? Object.keys(update) : [];
  return sent.length > 0 ? sent.join(",") : values.propertyNames(schema)[0];
}

/** A mask in a body is about the one object beside it, or else about its neighbours themselves. */
export function withFittingMask(body: unknown, { schema, values }: TestTarget): unknown {
  const { properties = {} } = merge(schema);
  const fields = isObject(body) ? body : {};
  const key = Object.keys(fields).find((one) => isFieldMask(own(properties, one) ?? {}));
  const mask = key === undefined ? undefined : own(properties, key);
  if (
    key === undefined ||
    mask === undefined ||
    fields[key] !== MADE_UP_MASK ||
    merge(mask).example
  ) {
    return body;
  }
  const rest = without(fields, key);
  const [only = "", ...others] = Object.keys(rest).filter((one) => isObject(rest[one]));
  const inner = others.length === 0 ? own(properties, only) : undefined;
  const text = inner ? buildMask(rest[only], inner, values) : Object.keys(rest).join(",");
  return text && isValid(mask, text) ? { ...fields, [key]: text } : body;
}
