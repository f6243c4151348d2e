import { toCanonicalText } from "../data/values.ts";
import { conjoin } from "../schema/conjunction.ts";
import { negated } from "../schema/derive.ts";
import { itemSchema, type MergedSchema } from "../schema/merge.ts";
import type { Schema } from "../spec/schema.ts";
import type { ValueContext } from "./value-context.ts";

const MOST_MISSES = 12;

export interface ArrayRequest {
  readonly length: number;
  /** How many items, the last ones, fit `contains`. */
  readonly matches?: number;
  readonly variation?: number;
}

export function leastMatches(view: Schema): number {
  return view.contains ? (view.minContains ?? 1) : 0;
}

/** The length of a view's plainest array: short, and not empty where that is allowed. */
export function plainLength(view: Schema): number {
  const least = Math.max(view.minItems ?? 0, view.prefixItems?.length ?? 0, leastMatches(view), 1);
  return Math.min(least, view.maxItems ?? Infinity);
}

/**
 * Valid items, distinct where the view asks for that and there are enough; `undefined` where an
 * item has no value.
 */
export function buildArray(
  view: MergedSchema,
  request: ArrayRequest,
  context: ValueContext,
): unknown[] | undefined {
  const { length, matches = leastMatches(view), variation = 0 } = request;
  if (length > context.limits.maxItems) {
    return undefined;
  }
  const items: unknown[] = [];
  const distinct = new DistinctValues(context, variation);
  for (let i = 0; i < length; i++) {
    const choices = schemasAt(view, i, i >= length - matches);
    const schema = choices.find((choice) => context.valid(choice) !== undefined);
    if (schema === undefined) {
      return undefined;
    }
    const varied = view.uniqueItems ? distinct.next(schema) : context.valid(schema, variation);
    items.push(varied === undefined ? context.valid(schema) : varied);
  }
  return items;
}

function schemasAt(view: MergedSchema, index: number, mustMatch: boolean): Schema[] {
  const item = itemSchema(view, index);
  if (!item || !view.contains) {
    return item ? [item] : [];
  }
  const matching = conjoin(item, view.contains);
  return mustMatch ? [matching] : [conjoin(item, negated(view.contains)), matching];
}

class DistinctValues {
  private readonly taken = new Set<string>();
  private readonly nextVariation = new Map<Schema, number>();

  constructor(
    private readonly context: ValueContext,
    private readonly firstVariation: number,
  ) {}

  next(schema: Schema): unknown {
    const first = this.nextVariation.get(schema) ?? this.firstVariation;
    for (let variation = first; variation < first + MOST_MISSES; variation++) {
      const value = this.context.valid(schema, variation);
      if (value === undefined || this.taken.has(toCanonicalText(value))) {
        continue;
      }
      this.taken.add(toCanonicalText(value));
      this.nextVariation.set(schema, variation + 1);
      return value;
    }
    return undefined;
  }
}
