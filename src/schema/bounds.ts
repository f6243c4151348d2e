import type { Numeric, Schema } from "../spec/schema.ts";
import { add, commonMultiple, multiply, roundToMultiple } from "./decimal.ts";
import { wantsInteger } from "./types.ts";

/** 1 is toward larger numbers. */
export type Direction = 1 | -1;

export interface Bound {
  readonly value: Numeric;
  readonly isExclusive: boolean;
}

/** The tighter of the plain and the exclusive bound at one end. */
export function boundOf(schema: Schema, end: Direction): Bound | undefined {
  const plain = end === 1 ? schema.maximum : schema.minimum;
  const strict = end === 1 ? schema.exclusiveMaximum : schema.exclusiveMinimum;
  const isStrictTighter =
    strict !== undefined && (plain === undefined || (end === 1 ? strict <= plain : strict >= plain));
  if (isStrictTighter) return { value: strict, isExclusive: true };
  return plain === undefined ? undefined : { value: plain, isExclusive: false };
}

/** The distance between neighbouring valid numbers, where there is a least one. */
export function stepOf(schema: Schema): Numeric | undefined {
  return wantsInteger(schema) ? commonMultiple(schema.multipleOf ?? 1, 1) : schema.multipleOf;
}

/** The first multiple of `step` from `start` on, or after it. */
export function nextMultiple(start: Numeric, step: Numeric, direction: Direction, skipsStart: boolean): Numeric {
  const multiple = roundToMultiple(start, step, direction);
  const isStart = multiple <= start && multiple >= start;
  return skipsStart && isStart ? add(multiple, multiply(step, direction)) : multiple;
}

const MOST_STEPS_TO_EXACT = 20;

/** Many validators divide in binary, where 0.58 is no multiple of 0.01. These come first if they all agree. */
export function* multiplesFrom(first: Numeric, step: Numeric, direction: Direction): Iterable<Numeric> {
  for (let i = 0; i < MOST_STEPS_TO_EXACT; i++) {
    const multiple = add(first, multiply(step, i * direction));
    if (!Number.isInteger(Number(multiple) / Number(step))) continue;
    yield multiple;
    break;
  }
  yield first;
}
