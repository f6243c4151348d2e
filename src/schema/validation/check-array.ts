import { toCanonicalText } from "../../data/values.ts";
import type { Schema } from "../../spec/schema.ts";
import type { Evaluation } from "./evaluation.ts";
import { CERTAIN, DOUBTFUL, findHighestCertainty, isAcceptable } from "./fault.ts";
import { literally } from "./wire-text.ts";

export function checkArray(
  schema: Schema,
  value: readonly unknown[],
  evaluation: Evaluation,
): void {
  const { minItems, maxItems } = schema;
  if (minItems !== undefined && value.length < minItems) {
    evaluation.fail(schema, "minItems");
  }
  if (maxItems !== undefined && value.length > maxItems) {
    evaluation.fail(schema, "maxItems");
  }
  if (schema.uniqueItems && hasDuplicates(value)) {
    evaluation.fail(schema, "uniqueItems");
  }
  if (schema.contains) {
    checkContains(schema, schema.contains, value, evaluation);
  }
  checkItems(schema, value, evaluation);
}

function checkItems(schema: Schema, value: readonly unknown[], evaluation: Evaluation): void {
  const { items, prefixItems } = schema;
  const prefixLength = (prefixItems ?? schema.$advisory?.prefixItems)?.length ?? 0;
  for (let i = 0; i < value.length; i++) {
    const item = i < prefixLength ? prefixItems?.[i] : items;
    if (item === false) {
      evaluation.failKey(schema, "items", i);
    } else if (item) {
      evaluation.descend(item, value[i], i);
    }
  }
}

function hasDuplicates(value: readonly unknown[]): boolean {
  return (
    value.length > 1 &&
    new Set(value.map((item) => toCanonicalText(literally(item)))).size < value.length
  );
}

function checkContains(
  schema: Schema,
  wanted: Schema,
  value: readonly unknown[],
  evaluation: Evaluation,
): void {
  const results = value.map((item, i) => evaluation.probe(wanted, item, i));
  const sure = results.filter((faults) => faults.length === 0).length;
  const likely = results.filter(isAcceptable).length;
  const possible = results.filter((faults) => findHighestCertainty(faults) < CERTAIN).length;
  const { minContains = 1, maxContains = Infinity } = schema;
  if (likely < minContains) {
    const keyword = schema.minContains === undefined || possible === 0 ? "contains" : "minContains";
    evaluation.fail(schema, keyword, possible < minContains ? CERTAIN : DOUBTFUL);
  }
  if (possible > maxContains) {
    evaluation.fail(schema, "maxContains", sure > maxContains ? CERTAIN : DOUBTFUL);
  }
}
