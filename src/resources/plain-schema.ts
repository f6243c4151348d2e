import { conjoin } from "../schema/conjunction.ts";
import { preferredKind } from "../schema/derive.ts";
import { type MergedSchema, merge } from "../schema/merge.ts";
import type { Schema } from "../spec/schema.ts";

const DEEPEST_UNION = 4;

/**
 * The schema with each union narrowed to its first branch that is not null, which is enough for a
 * guess.
 */
export function toPlainSchema(schema: Schema): MergedSchema {
  let plain = merge(schema);
  for (let depth = 0; depth < DEEPEST_UNION; depth++) {
    const branch = plain.$unions[0]?.find((candidate) => preferredKind(candidate) !== "null");
    if (branch === undefined) {
      break;
    }
    plain = merge(conjoin(plain.$whole, branch));
  }
  return plain;
}

/** The schema of a list's items, or the schema itself where it is no list. */
export function toMemberSchema(schema: Schema): Schema {
  return toPlainSchema(schema).items || schema;
}

/** A value as an input with this schema takes it: alone, or as a list of one. */
export function wrapForSchema(value: unknown, schema: Schema): unknown {
  return toMemberSchema(schema) === schema ? value : [value];
}
