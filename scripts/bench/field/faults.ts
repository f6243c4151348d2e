import { createReadStream } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Finding, RunReport } from "../../../src/index.ts";

export const FAULT_KINDS = [
  "Access control",
  "Crash",
  "Bad input accepted",
  "Response schema",
  "Media type",
  "Undocumented status",
] as const;

export type FaultKind = (typeof FAULT_KINDS)[number];

/**
 * One kind of fault at one operation. The tools group faults in different ways, but both name the
 * operation.
 */
interface Fault {
  readonly kind: FaultKind;
  readonly operation: string;
}

/** What a tool says that it found. */
export interface ToolResult {
  readonly faults: readonly Fault[];
  /** Invalid requests whose answer says something about the server's validation. */
  readonly conclusiveCases: number;
}

const KIND_BY_CHECK: Readonly<Record<string, FaultKind>> = {
  "server-error": "Crash",
  "accepted-invalid": "Bad input accepted",
  "response-schema": "Response schema",
  "content-type": "Media type",
  "undocumented-status": "Undocumented status",
};

/**
 * A refused valid request and a 404 in place of a 405 are left out, since a correct server gives
 * both.
 */
const KIND_BY_FAILURE: Readonly<Record<string, FaultKind>> = {
  IgnoredAuth: "Access control",
  ServerError: "Crash",
  ContentTypeServerError: "Crash",
  AcceptedNegativeData: "Bad input accepted",
  JsonSchemaError: "Response schema",
  MalformedJson: "Media type",
  MissingContentType: "Media type",
  UndefinedContentType: "Media type",
  UndefinedStatusCode: "Undocumented status",
};

/** The statuses of a request that was turned away before its input was looked at. */
const EARLY_STATUSES = [401, 403, 404, 405];

export async function readOwnResult(folder: string): Promise<ToolResult> {
  const { findings, summary }: RunReport = await Bun.file(join(folder, "report.json")).json();
  const faults = findings.flatMap((finding) => {
    const kind = classifyFinding(finding);
    return kind === undefined
      ? []
      : finding.places.map(({ name }) => ({ kind, operation: name.split(", ")[0] ?? "" }));
  });
  return { faults, conclusiveCases: summary.passed + summary.failed };
}

/**
 * A `writeOnly` property in an answer ranks as access control here, but Schemathesis counts it as a
 * violation of the schema.
 */
function classifyFinding({ check, category }: Finding): FaultKind | undefined {
  const isAboutAccess = category === "access-control" && check !== "response-schema";
  return isAboutAccess ? "Access control" : KIND_BY_CHECK[check];
}

/**
 * The parts of a scenario in Schemathesis's NDJSON report that are read here, each by the id of a
 * case.
 */
interface Recorder {
  readonly cases?: Record<string, { value: { meta?: { generation: { mode: string } } } }>;
  readonly checks?: Record<
    string,
    { failure_info?: { failure: { type: string; operation: string } } }[]
  >;
  readonly interactions?: Record<string, { response?: { status_code: number } }>;
}

export async function readSchemathesisResult(folder: string): Promise<ToolResult> {
  const faults: Fault[] = [];
  let conclusiveCases = 0;
  for await (const line of createInterface({
    input: createReadStream(join(folder, "events.ndjson")),
  })) {
    const recorder: Recorder = JSON.parse(line).ScenarioFinished?.recorder ?? {};
    faults.push(...listFaults(recorder));
    conclusiveCases += countConclusiveCases(recorder);
  }
  return { faults, conclusiveCases };
}

function listFaults({ checks = {} }: Recorder): Fault[] {
  const failures = Object.values(checks).flatMap((results) =>
    results.flatMap(({ failure_info }) => failure_info?.failure ?? []),
  );
  return failures.flatMap(({ type, operation }) => {
    const kind = KIND_BY_FAILURE[type];
    return kind === undefined ? [] : [{ kind, operation }];
  });
}

function countConclusiveCases({ cases = {}, interactions = {} }: Recorder): number {
  return Object.entries(cases).filter(([id, { value }]) => {
    const status = interactions[id]?.response?.status_code;
    return (
      value.meta?.generation.mode === "negative" &&
      status !== undefined &&
      !EARLY_STATUSES.includes(status)
    );
  }).length;
}
