import { isContainer, isObject } from "../../data/values.ts";
import type { Schema } from "../../spec/schema.ts";
import type { Evaluation } from "./evaluation.ts";
import {
  CERTAIN,
  DOUBTFUL,
  type Fault,
  findHighestCertainty,
  isAcceptable,
  UNKNOWN,
  weakened,
} from "./fault.ts";

export function checkComposition(schema: Schema, value: unknown, evaluation: Evaluation): void {
  const { allOf, anyOf, oneOf, dependentSchemas, $advisory } = schema;
  if (allOf) {
    for (const member of allOf) {
      evaluation.apply(member, value);
    }
  }
  if (anyOf) {
    checkAnyOf(schema, anyOf, value, evaluation);
  }
  if (oneOf) {
    checkOneOf(schema, oneOf, value, evaluation);
  }
  if (schema.not) {
    checkNot(schema, schema.not, value, evaluation);
  }
  if (schema.if) {
    checkCondition(schema, schema.if, value, evaluation);
  }
  if (dependentSchemas && isObject(value)) {
    for (const [name, dependent] of Object.entries(dependentSchemas)) {
      if (Object.hasOwn(value, name)) {
        evaluation.apply(dependent, value);
      }
    }
  }
  if ($advisory) {
    evaluation.record(weakened(evaluation.probe($advisory, value), DOUBTFUL));
  }
}

function checkAnyOf(
  schema: Schema,
  branches: readonly Schema[],
  value: unknown,
  evaluation: Evaluation,
): void {
  const results: (readonly Fault[])[] = [];
  for (const branch of branches) {
    const faults = evaluation.probe(branch, value);
    if (faults.length === 0) {
      return;
    }
    results.push(faults);
  }
  evaluation.failUnion(schema, "anyOf", results);
}

/**
 * Many servers take the first branch that fits, so a value that fits two is never surely refused.
 */
function checkOneOf(
  schema: Schema,
  branches: readonly Schema[],
  value: unknown,
  evaluation: Evaluation,
): void {
  const results = branches.map((branch) => evaluation.probe(branch, value));
  const fitting = results.filter((faults) => faults.length === 0).length;
  if (fitting === 0) {
    evaluation.failUnion(schema, "oneOf", results);
  }
  if (fitting <= 1) {
    return;
  }
  const canBeToldApart =
    schema.discriminator !== undefined || (evaluation.hasSeenText && isContainer(value));
  evaluation.fail(schema, "oneOf", canBeToldApart ? UNKNOWN : DOUBTFUL);
}

function checkNot(schema: Schema, forbidden: Schema, value: unknown, evaluation: Evaluation): void {
  const distance = findHighestCertainty(evaluation.probe(forbidden, value));
  if (distance === 0) {
    evaluation.fail(schema, "not");
  } else if (distance !== CERTAIN) {
    evaluation.fail(schema, "not", distance === DOUBTFUL ? DOUBTFUL : UNKNOWN);
  }
}

function checkCondition(
  schema: Schema,
  condition: Schema,
  value: unknown,
  evaluation: Evaluation,
): void {
  const faults = evaluation.probe(condition, value);
  const consequence = isAcceptable(faults) ? schema.then : schema.else;
  if (consequence === undefined) {
    return;
  }
  const isSettled = faults.length === 0 || findHighestCertainty(faults) === CERTAIN;
  evaluation.record(weakened(evaluation.probe(consequence, value), isSettled ? CERTAIN : DOUBTFUL));
}
