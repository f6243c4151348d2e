import { findIn } from "../../data/collections.ts";
import {
  computeStep,
  findBound,
  multiplesFrom,
  nextMultiple,
  type Sign,
} from "../../schema/bounds.ts";
import { add, commonMultiple, multiply } from "../../schema/decimal.ts";
import { preferredKind } from "../../schema/derive.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Numeric, Schema } from "../../spec/schema.ts";
import type { SchemaValueProvider } from "../schema-value-provider.ts";

const FRACTIONS = [0.5, 0.125, 0.01, 0.001, 1e-6, 1e-9, 1e-15];

/**
 * Counts up from 1 or the lower bound, and then down. Whole numbers come first: every server reads
 * them alike.
 */
export class NumberValueProvider implements SchemaValueProvider {
  readonly id = "number";

  provide(schema: Schema, variation: number): unknown {
    if (preferredKind(schema) !== "number") {
      return undefined;
    }
    const least = computeStep(schema);
    for (const step of least === undefined
      ? [1, ...FRACTIONS]
      : [commonMultiple(least, 1), least]) {
      const value = numberAt(schema, step, variation);
      if (value === undefined) {
        continue;
      }
      return variation > 0
        ? value
        : (findIn(multiplesFrom(value, step, 1), (n) => isValid(schema, n)) ?? value);
    }
    return variation === 0 ? schema.minimum : undefined;
  }
}

function numberAt(schema: Schema, step: Numeric, index: number): Numeric | undefined {
  const edge = (end: Sign): Numeric | undefined => {
    const bound = findBound(schema, end);
    return bound && nextMultiple(bound.value, step, end === 1 ? -1 : 1, bound.isExclusive);
  };
  const [lowest = -Infinity, highest = Infinity] = [edge(-1), edge(1)];
  if (lowest > highest) {
    return undefined;
  }
  const start = clampNumber(step, lowest, highest);
  const above = add(start, multiply(step, index));
  if (above <= highest) {
    return above;
  }
  const below = add(highest, multiply(step, -index));
  return below >= lowest ? below : undefined;
}

function clampNumber(value: Numeric, lowest: Numeric, highest: Numeric): Numeric {
  if (value < lowest) {
    return lowest;
  }
  return value > highest ? highest : value;
}
