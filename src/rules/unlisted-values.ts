import { toCanonicalText } from "../data/values.ts";
import { ofKind, relaxed } from "../schema/derive.ts";
import { classifyValue } from "../schema/types.ts";
import type { Schema } from "../spec/schema.ts";
import type { TestGenerationContext } from "./context.ts";

const MOST_VARIATIONS = 300;
const MOST_VALUES = 3;

/**
 * Values that are valid but for the `enum` or `const`. None differs from a listed one by letter
 * case alone.
 */
export function* valuesOutside(
  schema: Schema,
  keyword: "enum" | "const",
  listed: readonly unknown[],
  { values }: TestGenerationContext,
): Iterable<unknown> {
  const foldCase = (value: unknown): string =>
    (typeof value === "string" ? value : toCanonicalText(value)).toLowerCase();
  const taken = new Set(listed.map(foldCase));
  const sample = listed.find((value) => value !== null);
  const open = relaxed(schema, keyword);
  const wanted =
    schema.type === undefined && sample !== undefined ? ofKind(open, classifyValue(sample)) : open;
  const lastVariation = Math.min(listed.length * 2 + 2, MOST_VARIATIONS);
  let found = 0;
  for (let variation = 0; variation <= lastVariation && found < MOST_VALUES; variation++) {
    const value = values.valid(wanted, variation);
    if (value === undefined || taken.has(foldCase(value))) {
      continue;
    }
    found++;
    yield value;
  }
}
