import type { Numeric, Schema } from "../spec/schema.ts";
import { add, commonMultiple, multiply, roundToMultiple } from "./decimal.ts";
import { wantsInteger } from "./types.ts";

/** A direction on the number line: 1 is toward larger numbers, and -1 toward smaller ones. */
export type Sign = 1 | -1;

export interface Bound {
  readonly value: Numeric;
  readonly isExclusive: boolean;
}

/** The tighter of the plain and the exclusive bound at one end. */
export function findBound(schema: Schema, end: Sign): Bound | undefined {
  const plain = end === 1 ? schema.maximum : schema.minimum;
  const strict = end === 1 ? schema.exclusiveMaximum : schema.exclusiveMinimum;
  const isStrictTighter =
    strict !== undefined &&
    (plain === undefined || (end === 1 ? strict <= plain : strict >= plain));
  if (isStrictTighter) {
    return { value: strict, isExclusive: true };
  }
  return plain === undefined ? undefined : { value: plain, isExclusive: false };
}

/** The distance between neighbouring valid numbers, where there is a least one. */
export function computeStep(schema: Schema): Numeric | undefined {
  return wantsInteger(schema) ? commonMultiple(schema.multipleOf ?? 1, 1) : schema.multipleOf;
}

/** The first multiple of `step` from `start` on, or after it. */
export function nextMultiple(
  start: Numeric,
  step: Numeric,
  direction: Sign,
  skipsStart: boolean,
): Numeric {
  const multiple = roundToMultiple(start, step, direction);
  const isStart = multiple <= start && multiple >= start;
  return skipsStart && isStart ? add(multiple, multiply(step, direction)) : multiple;
}

const MOST_STEPS_TO_EXACT = 20;

/**
 * Many validators divide in binary, where 0.58 is no multiple of 0.01. So this first gives a nearby
 * multiple that they accept too, if there is one, and then `first` itself.
 */
export function* multiplesFrom(first: Numeric, step: Numeric, direction: Sign): Iterable<Numeric> {
  for (let i = 0; i < MOST_STEPS_TO_EXACT; i++) {
    const multiple = add(first, multiply(step, i * direction));
    if (!Number.isInteger(Number(multiple) / Number(step))) {
      continue;
    }
    yield multiple;
    break;
  }
  yield first;
}
