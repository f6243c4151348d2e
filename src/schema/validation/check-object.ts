import { type JsonObject, own } from "../../data/values.ts";
import type { Schema } from "../../spec/schema.ts";
import { findWriteOnly } from "../conjunction.ts";
import { compilePattern } from "../pattern/pattern.ts";
import type { Evaluation } from "./evaluation.ts";
import { CERTAIN, type Certainty, DOUBTFUL, findHighestCertainty, UNKNOWN } from "./fault.ts";

export function checkObject(schema: Schema, value: JsonObject, evaluation: Evaluation): void {
  const keys = Object.keys(value);
  const { minProperties, maxProperties, required, dependentRequired } = schema;
  if (minProperties !== undefined && keys.length < minProperties) {
    evaluation.fail(schema, "minProperties");
  }
  if (maxProperties !== undefined && keys.length > maxProperties) {
    evaluation.fail(schema, "maxProperties");
  }
  for (const name of required ?? []) {
    if (!Object.hasOwn(value, name) && !evaluation.mayBeAbsent(name)) {
      evaluation.failKey(schema, "required", name, name);
    }
  }
  for (const key of keys) {
    checkProperty(schema, key, value[key], evaluation);
    if (dependentRequired) {
      checkDependents(schema, key, value, evaluation);
    }
  }
}

function checkDependents(
  schema: Schema,
  key: string,
  object: JsonObject,
  evaluation: Evaluation,
): void {
  for (const needed of own(schema.dependentRequired, key) ?? []) {
    if (!Object.hasOwn(object, needed)) {
      evaluation.failKey(schema, "dependentRequired", needed, key);
    }
  }
}

function checkProperty(schema: Schema, key: string, value: unknown, evaluation: Evaluation): void {
  const { propertyNames, patternProperties, additionalProperties } = schema;
  const badName = propertyNames
    ? findHighestCertainty(evaluation.probe(propertyNames, key, key))
    : 0;
  if (badName) {
    evaluation.failKey(schema, "propertyNames", key, undefined, badName as Certainty);
  }
  const declared = own(schema.properties, key);
  if (declared) {
    evaluation.descend(declared, value, key);
  }
  if (declared && evaluation.direction === "response") {
    checkWriteOnly(declared, key, value, evaluation);
  }
  if (patternProperties) {
    checkPatterns(schema, key, value, evaluation);
  }
  if (declared || additionalProperties === undefined || mayMatchPattern(schema, key)) {
    return;
  }
  if (additionalProperties) {
    evaluation.descend(additionalProperties, value, key);
  } else {
    evaluation.failKey(schema, "additionalProperties", key);
  }
}

function checkWriteOnly(
  property: Schema,
  key: string,
  value: unknown,
  evaluation: Evaluation,
): void {
  const marked = findWriteOnly(property);
  if (marked === undefined) {
    return;
  }
  // Many serializers blank such a property where they cannot leave it out.
  const isBlanked = value === null || value === "";
  evaluation.failKey(marked, "writeOnly", key, undefined, isBlanked ? DOUBTFUL : CERTAIN);
}

function checkPatterns(schema: Schema, key: string, value: unknown, evaluation: Evaluation): void {
  for (const [source, matching] of Object.entries(schema.patternProperties ?? {})) {
    const match = compilePattern(source).match(key);
    if (match === "yes") {
      evaluation.descend(matching, value, key);
    } else if (match !== "no") {
      evaluation.failKey(schema, "patternProperties", key, undefined, UNKNOWN);
    }
  }
}

export function mayMatchPattern(schema: Schema, key: string): boolean {
  const patterns = schema.patternProperties ?? schema.$advisory?.patternProperties;
  return (
    patterns !== undefined &&
    Object.keys(patterns).some((source) => compilePattern(source).match(key) !== "no")
  );
}
