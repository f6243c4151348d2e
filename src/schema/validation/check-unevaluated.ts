import { type JsonObject, own } from "../../data/values.ts";
import type { Schema } from "../../spec/schema.ts";
import { mayMatchPattern } from "./check-object.ts";
import type { Evaluation } from "./evaluation.ts";
import { CERTAIN, findHighestCertainty } from "./fault.ts";

export function checkUnevaluated(
  schema: Schema,
  value: JsonObject | unknown[],
  evaluation: Evaluation,
): void {
  const keyword = Array.isArray(value) ? "unevaluatedItems" : "unevaluatedProperties";
  const rest = schema[keyword];
  if (rest === undefined) {
    return;
  }
  const applied = appliedSchemas(schema, value, evaluation);
  if (applied.some((member) => member !== schema && member[keyword] !== undefined)) {
    return;
  }
  for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    if (applied.some((member) => evaluates(member, key, item, evaluation))) {
      continue;
    }
    if (rest) {
      evaluation.descend(rest, item, key);
    } else {
      evaluation.failKey(schema, keyword, key);
    }
  }
}

function evaluates(
  schema: Schema,
  key: string | number,
  item: unknown,
  evaluation: Evaluation,
): boolean {
  if (typeof key === "string") {
    return (
      schema.additionalProperties !== undefined ||
      own(schema.properties, key) !== undefined ||
      mayMatchPattern(schema, key)
    );
  }
  if (schema.items !== undefined || key < (schema.prefixItems?.length ?? 0)) {
    return true;
  }
  return (
    schema.contains !== undefined &&
    findHighestCertainty(evaluation.probe(schema.contains, item, key)) < CERTAIN
  );
}

/**
 * A member that fails is counted too where the value has to fit it: its own fault is the one to
 * report.
 */
function appliedSchemas(schema: Schema, value: object, evaluation: Evaluation): Schema[] {
  const fits = (member: Schema): boolean =>
    findHighestCertainty(evaluation.probe(member, value)) < CERTAIN;
  const fitting = (branches: readonly Schema[] = []): readonly Schema[] =>
    branches.some(fits) ? branches.filter(fits) : branches;
  const applied = new Set([schema]);
  for (const node of applied) {
    const conditional = node.if && (fits(node.if) ? [node.if, node.then] : [node.else]);
    const dependent = Object.keys(value).map((key) => own(node.dependentSchemas, key));
    for (const member of [
      node.allOf,
      fitting(node.anyOf),
      fitting(node.oneOf),
      conditional,
      dependent,
      node.$advisory,
    ].flat()) {
      if (member) {
        applied.add(member);
      }
    }
  }
  return [...applied];
}
