import { pointerSteps } from "../data/pointer.ts";
import { own } from "../data/values.ts";
import { merge } from "../schema/merge.ts";
import { CERTAIN, type Fault } from "../schema/validation/fault.ts";
import { validate } from "../schema/validation/validate.ts";
import type { MediaType, Parameter } from "../spec/document.ts";
import { classifyMediaType } from "../spec/media-types.ts";
import { unlessUnresolved } from "../spec/references.ts";
import type { Schema } from "../spec/schema.ts";
import type { ReportProblem } from "./document-problem.ts";

export function checkSchemaExamples(schema: Schema, pointer: string, report: ReportProblem): void {
  if (schema.example !== undefined) {
    checkValue(schema, schema.example, "example", `${pointer}/example`, report);
  }
  if (schema.default !== undefined) {
    checkValue(schema, schema.default, "default", `${pointer}/default`, report);
  }
  for (const [index, example] of (schema.examples ?? []).entries()) {
    checkValue(schema, example, "example", `${pointer}/examples/${index}`, report);
  }
}

export function checkOwnExamples(holder: Parameter | MediaType, report: ReportProblem): void {
  // For any media type but JSON, an example may be the finished text.
  const mayBeText = "encoding" in holder && classifyMediaType(holder.name) !== "json";
  for (const [index, example] of holder.examples.entries()) {
    if (mayBeText && typeof example === "string") {
      continue;
    }
    checkValue(
      holder.schema,
      example,
      "example",
      holder.examplePointers?.[index] ?? holder.pointer,
      report,
    );
  }
}

function checkValue(
  schema: Schema,
  value: unknown,
  noun: string,
  pointer: string,
  report: ReportProblem,
): void {
  const fault = unlessUnresolved(() => validate(schema, value).find(isCertainFault));
  if (fault === undefined) {
    return;
  }
  const where = fault.path === "" ? "" : ` at ${fault.path}`;
  const owner = fault.schema.$pointer === schema.$pointer ? "" : ` of ${fault.schema.$pointer}`;
  report("warning", `The ${noun} breaks "${fault.keyword}"${owner}${where}.`, pointer);
}

/**
 * The validator judges requests, but an example may be of a response, which lacks write-only
 * properties.
 */
function isCertainFault({ certainty, keyword, schema, path }: Fault): boolean {
  if (certainty !== CERTAIN) {
    return false;
  }
  if (keyword !== "required") {
    return true;
  }
  const missingName = pointerSteps(path).at(-1) ?? "";
  const missingProperty = own(merge(schema).properties, missingName);
  return missingProperty === undefined || !merge(missingProperty).writeOnly;
}
