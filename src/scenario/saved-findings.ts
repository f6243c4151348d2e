import * as v from "valibot";
import { FRESH_FORMATS } from "../config/resource-settings.ts";
import { tryParseJson } from "../data/json.ts";
import { valueUnder } from "../data/pointer.ts";
import { isObject } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";
import { VERSION } from "../model/product.ts";
import { readText } from "../parsing/read-text.ts";
import type { Scenario } from "./scenario.ts";
import { SCENARIO_VERSION } from "./scenario.ts";

/** A finding of a JSON report, with what it takes to show it again. */
export interface SavedFinding {
  readonly check: string;
  readonly title: string;
  readonly fingerprint: string;
  readonly scenario: Scenario;
  readonly places: readonly { readonly name: string; readonly rule: string }[];
}

export interface SavedReport {
  readonly findings: readonly SavedFinding[];
  /** The snapshot of the document that the run had. */
  readonly document: string | undefined;
}

const variables = [
  v.object({ kind: v.literal("fresh"), name: v.string(), format: v.picklist(FRESH_FORMATS) }),
  v.object({
    kind: v.literal("taken"),
    step: v.string(),
    from: v.string(),
    isLastSegment: v.optional(v.boolean()),
    parameter: v.optional(v.string()),
  }),
] as const;

const input = v.variant("kind", [
  ...variables,
  v.object({
    kind: v.literal("literal"),
    json: v.pipe(
      v.string(),
      v.check((json) => tryParseJson(json) !== undefined, "no JSON"),
    ),
  }),
  v.object({
    kind: v.literal("joined"),
    parts: v.array(v.union([v.string(), ...variables])),
    isNumber: v.optional(v.boolean()),
  }),
]);

const step = v.object({
  id: v.string(),
  operation: v.string(),
  method: v.string(),
  name: v.string(),
  expectedStatus: v.number(),
  caller: v.optional(v.picklist(["other", "anonymous"])),
  mediaType: v.nullable(v.string()),
  isBodyText: v.optional(v.boolean()),
  waitSeconds: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(60))),
  inputs: v.record(v.string(), input),
});

const symptom = v.variant("kind", [
  v.object({ kind: v.literal("failure") }),
  v.object({ kind: v.literal("success") }),
  v.object({ kind: v.literal("status"), status: v.number() }),
  v.object({
    kind: v.literal("content"),
    shows: v.array(input),
    lacks: v.array(input),
    refused: v.optional(v.string()),
  }),
  v.object({
    kind: v.literal("stored"),
    write: v.string(),
    field: v.string(),
    isStored: v.boolean(),
    isRefused: v.optional(v.boolean()),
  }),
  v.object({ kind: v.literal("changed"), since: v.string(), pointer: v.string() }),
  v.object({
    kind: v.literal("listed"),
    from: v.string(),
    shows: v.array(v.string()),
    lacks: v.array(v.string()),
    isOrdered: v.optional(v.boolean()),
  }),
  v.object({ kind: v.literal("longer"), than: v.number() }),
  v.object({ kind: v.literal("pages"), whole: v.string(), isLinked: v.boolean() }),
  v.object({ kind: v.literal("field"), pointer: v.string(), value: input, isEqual: v.boolean() }),
  v.object({ kind: v.literal("inspection"), rule: v.string(), part: v.optional(v.string()) }),
]);

const reportSchema = v.object({
  document: v.optional(v.string()),
  findings: v.array(
    v.object({
      check: v.string(),
      title: v.string(),
      fingerprint: v.string(),
      places: v.array(v.object({ name: v.string(), rule: v.string() })),
      scenario: v.object({
        version: v.number(),
        setUp: v.array(step),
        steps: v.array(step),
        symptom,
      }),
    }),
  ),
});

export function readSavedReport(path: string): SavedReport {
  const report = tryParseJson(readText(path));
  if (!isObject(report) || !Array.isArray(report.findings)) {
    throw new UsageError(`${path} is not a report of a run. --report json=FILE writes one.`);
  }
  const versions = report.findings.map((finding) => valueUnder(finding, ["scenario", "version"]));
  if (versions.includes(undefined)) {
    throw new UsageError(
      `${path} has no scenarios, since a release before 1.2.0 wrote it. Run again with --report json=FILE.`,
    );
  }
  if (versions.some((version) => Number(version) > SCENARIO_VERSION)) {
    throw new UsageError(`${path} has scenarios of a later release than this one, ${VERSION}.`);
  }
  const { success, output, issues } = v.safeParse(reportSchema, report);
  if (!success) {
    throw new UsageError(`${path}: ${v.getDotPath(issues[0])}: ${issues[0].message}`);
  }
  return { findings: output.findings, document: output.document };
}
