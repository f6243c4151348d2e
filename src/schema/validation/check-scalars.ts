import type { Numeric, Schema } from "../../spec/schema.ts";
import { isMultiple } from "../decimal.ts";
import { integerRange, stringFormat } from "../formats.ts";
import { compilePattern, type Match } from "../pattern/pattern.ts";
import type { Evaluation } from "./evaluation.ts";
import { CERTAIN, type Certainty, DOUBTFUL, UNKNOWN } from "./fault.ts";

const MISMATCH: Record<Exclude<Match, "yes">, Certainty> = {
  no: CERTAIN,
  disputed: DOUBTFUL,
  unknown: UNKNOWN,
};

export function checkNumber(schema: Schema, value: Numeric, evaluation: Evaluation): void {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = schema;
  if (minimum !== undefined && value < minimum) {
    evaluation.fail(schema, "minimum");
  }
  if (maximum !== undefined && value > maximum) {
    evaluation.fail(schema, "maximum");
  }
  if (exclusiveMinimum !== undefined && value <= exclusiveMinimum) {
    evaluation.fail(schema, "exclusiveMinimum");
  }
  if (exclusiveMaximum !== undefined && value >= exclusiveMaximum) {
    evaluation.fail(schema, "exclusiveMaximum");
  }
  if (multipleOf !== undefined && !isMultiple(value, multipleOf)) {
    evaluation.fail(schema, "multipleOf");
  }
  const range = integerRange(schema.format);
  if (range && (value < range[0] || value > range[1])) {
    evaluation.fail(schema, "format");
  }
}

function countCodePoints(text: string): number {
  return /[\ud800-\udbff]/.test(text) ? [...text].length : text.length;
}

export function checkString(schema: Schema, value: string, evaluation: Evaluation): void {
  const { minLength, maxLength, pattern } = schema;
  if (minLength !== undefined && countCodePoints(value) < minLength) {
    evaluation.fail(schema, "minLength");
  }
  if (maxLength !== undefined && countCodePoints(value) > maxLength) {
    evaluation.fail(schema, "maxLength");
  }
  const match = pattern === undefined ? "yes" : compilePattern(pattern).match(value);
  if (match !== "yes") {
    evaluation.fail(schema, "pattern", MISMATCH[match]);
  }
  const format = stringFormat(schema.format);
  if (format && !format.strict(value)) {
    evaluation.fail(schema, "format", format.lenient?.(value) === false ? CERTAIN : DOUBTFUL);
  }
}
