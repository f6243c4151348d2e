import { childPointer } from "../data/pointer.ts";
import { merge } from "../schema/merge.ts";
import { compilePattern } from "../schema/pattern/pattern.ts";
import { unlessUnresolved } from "../spec/references.ts";
import type { Schema } from "../spec/schema.ts";
import { checkSchemaExamples } from "./check-examples.ts";
import { findContradiction } from "./contradictions.ts";
import type { ReportProblem } from "./document-problem.ts";

/** Merging each link of a longer chain of `allOf` would take quadratic time. */
const MOST_MEMBERS = 200;

/** Checks these schemas and all below them, each once. */
export function checkSchemas(roots: readonly Schema[], report: ReportProblem): void {
  const schemas = new Set(roots);
  for (const schema of schemas) {
    for (const subschema of listSubschemas(schema)) {
      schemas.add(subschema);
    }
    if (schema.$pointer === undefined) {
      continue;
    }
    checkPatterns(schema, schema.$pointer, report);
    checkSchemaExamples(schema, schema.$pointer, report);
    if (!hasTooManyMembers(schema)) {
      checkSatisfiable(schema, schema.$pointer, report);
    }
  }
}

function listSubschemas(schema: Schema): Schema[] {
  const maps = [schema.properties, schema.patternProperties, schema.dependentSchemas];
  return [
    ...[schema.allOf, schema.anyOf, schema.oneOf, schema.prefixItems].flat(),
    ...maps.flatMap((map) => Object.values(map ?? {})),
    ...[schema.items, schema.unevaluatedItems, schema.contains, schema.$advisory],
    ...[schema.additionalProperties, schema.unevaluatedProperties, schema.propertyNames],
    ...[schema.not, schema.if, schema.then, schema.else],
  ].filter((subschema) => typeof subschema === "object");
}

function checkPatterns(
  { pattern, patternProperties = {} }: Schema,
  pointer: string,
  report: ReportProblem,
): void {
  const checkPattern = (source: string, place: string): void => {
    if (compilePattern(source).root !== undefined) {
      return;
    }
    report("warning", "This pattern cannot be read, so it is neither met nor tested.", place);
  };
  if (pattern !== undefined) {
    checkPattern(pattern, `${pointer}/pattern`);
  }
  for (const key of Object.keys(patternProperties)) {
    checkPattern(key, childPointer(`${pointer}/patternProperties`, key));
  }
}

function hasTooManyMembers(schema: Schema): boolean {
  const members = new Set([schema]);
  for (const { allOf = [] } of members) {
    for (const member of allOf) {
      members.add(member);
    }
    if (members.size > MOST_MEMBERS) {
      return true;
    }
  }
  return false;
}

function checkSatisfiable(schema: Schema, pointer: string, report: ReportProblem): void {
  const findCause = (one: Schema): string | undefined =>
    unlessUnresolved(() => findContradiction(merge(one)));
  const cause = findCause(schema);
  // A fault of one member is reported there, and not again at each schema that takes the member in.
  if (cause === undefined || schema.allOf?.some((member) => findCause(member) !== undefined)) {
    return;
  }
  report("error", `No value can satisfy this schema: ${cause}.`, pointer);
}
