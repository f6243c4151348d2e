import { identityOf } from "../data/values.ts";
import { ofKind, relaxed } from "../schema/derive.ts";
import { kindOf } from "../schema/types.ts";
import type { Schema } from "../spec/schema.ts";
import type { TestGenerationContext } from "./context.ts";

const MOST_VARIATIONS = 300;

/** Values that only a list of allowed values rules out. One that differs only in letter case may be taken for a listed one. */
export function* valuesOutside(
  schema: Schema,
  keyword: "enum" | "const",
  listed: readonly unknown[],
  { values }: TestGenerationContext,
): Iterable<unknown> {
  const nameOf = (value: unknown): string => (typeof value === "string" ? value : identityOf(value)).toLowerCase();
  const taken = new Set(listed.map(nameOf));
  const sample = listed.find((value) => value !== null);
  const open = relaxed(schema, keyword);
  const wanted = schema.type === undefined && sample !== undefined ? ofKind(open, kindOf(sample)) : open;
  for (
    let variation = 0, found = 0;
    variation <= Math.min(listed.length * 2 + 2, MOST_VARIATIONS) && found < 3;
    variation++
  ) {
    const value = values.valid(wanted, variation);
    if (value === undefined || taken.has(nameOf(value))) continue;
    found++;
    yield value;
  }
}
