import { narrowInteger } from "../../data/json.ts";
import { admits } from "../../schema/types.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { isScalar, type Scalar } from "../records.ts";

const LONGEST_ID = 2000;
/**
 * Only the fields whose names fit best may break the schema. After them, the schema is the better
 * guide.
 */
const TRUSTED_FIELDS = 2;

/** A value from an answer, and the field that held it. */
export interface FieldValue {
  readonly field: string;
  readonly value: Scalar;
}

/** The values of the candidate fields that an input can take, best first and each once. */
export function listFieldValues(
  fields: readonly string[],
  read: (field: string) => unknown,
  schema: Schema,
): FieldValue[] {
  const valid: FieldValue[] = [];
  const invalid: FieldValue[] = [];
  const seen = new Set<string>();
  for (const [rank, field] of fields.entries()) {
    const found = read(field);
    if (!isScalar(found) || String(found).length > LONGEST_ID || seen.has(String(found))) {
      continue;
    }
    seen.add(String(found));
    const value = convertForSchema(found, schema);
    if (isValid(schema, value)) {
      valid.push({ field, value });
    } else if (rank < TRUSTED_FIELDS) {
      invalid.push({ field, value });
    }
  }
  return [...valid, ...invalid];
}

/** Documents often type an id as a string in one place and as an integer in another. */
export function convertForSchema(value: Scalar, schema: Schema): Scalar {
  const plain = toPlainSchema(schema);
  if (typeof value !== "string") {
    return admits(plain, "number") ? value : String(value);
  }
  return !admits(plain, "string") && /^(0|-?[1-9]\d*)$/.test(value)
    ? narrowInteger(BigInt(value))
    : value;
}
