import {
  computeStep,
  findBound,
  multiplesFrom,
  nextMultiple,
  type Sign,
} from "../schema/bounds.ts";
import { add } from "../schema/decimal.ts";
import { integerRange } from "../schema/formats.ts";
import { admits, wantsInteger } from "../schema/types.ts";
import type { Numeric, Schema } from "../spec/schema.ts";

/** Numbers just outside the bound at one end, which are still multiples of what they have to be. */
export function* numbersBeyond(schema: Schema, end: Sign): Iterable<Numeric> {
  const bound = findBound(schema, end);
  if (bound === undefined || !admits(schema, "number")) {
    return;
  }
  const { value, isExclusive } = bound;
  const size = Math.abs(Number(value));
  // A server that reads a float would round a step of 1 back onto a bound this large.
  const isCoarse = wantsInteger(schema)
    ? wasRounded(value)
    : size >= (schema.format === "float" ? 2 ** 24 : 2 ** 53);
  const start = isCoarse && !isExclusive ? Number(value) + (end * size) / 2 : value;
  if (!Number.isFinite(Number(start))) {
    return;
  }
  const step = computeStep(schema);
  if (step !== undefined) {
    yield* multiplesFrom(nextMultiple(start, step, end, !isExclusive), step, end);
  } else {
    yield isExclusive || isCoarse ? start : add(start, end);
  }
}

/**
 * Whether an integer is spelled as a rounded float, like 9223372036854776000 for 2^63. Its server
 * likely rounds too.
 */
function wasRounded(bound: Numeric): boolean {
  const float = Number(bound);
  return typeof bound === "bigint" && String(float) === String(bound) && BigInt(float) !== bound;
}

/** The number just outside the range of an integer format. */
export function numbersPastRange(schema: Schema, end: Sign): Numeric[] {
  const limit = integerRange(schema.format)?.[end === 1 ? 1 : 0];
  return limit === undefined ? [] : [nextMultiple(limit, computeStep(schema) ?? 1, end, true)];
}

/** OpenAPI itself defines these two, and each has rules of its own. */
export function isCoreIntegerFormat(format: string | undefined): boolean {
  return format === "int32" || format === "int64";
}
