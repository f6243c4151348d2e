import { printable } from "../../../data/escapes.ts";
import { printYaml } from "../../../output/suite-writer/text/print-yaml.ts";
import type { ApiDocument } from "../../../spec/document.ts";
import { AMENDMENTS, type Amendment, type SchemaAmendment } from "../../checks/amendment.ts";
import type { RunReport } from "../../report/run-report.ts";
import { nameApi } from "../shared-words.ts";
import { amendResponse } from "./amend-responses.ts";
import { amendSchemas, type Described } from "./amend-schemas.ts";
import { Draft } from "./draft.ts";
import { requireInput } from "./require-inputs.ts";
import { WrittenDocument } from "./written-document.ts";

/** An Overlay must have an action. */
const NO_CHANGE = { target: "$.info", description: "There is nothing to mend.", update: {} };

const isOfSchema = (one: Described<Amendment>): one is Described<SchemaAmendment> =>
  one.amendment.kind === "type" || one.amendment.kind === "keyword";

export function buildOverlay(report: RunReport, document: ApiDocument): string {
  const original = new WrittenDocument(document.written);
  const draft = new Draft(original);
  const excusing = listExcusingStatuses(report, document);
  const wanted = report.findings
    .flatMap(({ title, [AMENDMENTS]: amendments = [] }) =>
      amendments.map((amendment) => ({ amendment, description: title })),
    )
    .filter(
      ({ amendment: one }) =>
        one.kind !== "status" || !excusing.has(`${one.status} ${one.operation}`),
    );

  const made = amendSchemas(wanted.filter(isOfSchema), original, draft);
  for (const { amendment, description } of wanted) {
    const isOfResponse = amendment.kind !== "type" && amendment.kind !== "keyword";
    if (isOfResponse && amendResponse(amendment, draft, description)) {
      made.add(amendment);
    }
  }
  const operations = new Map(document.operations.map((operation) => [operation.name, operation]));
  for (const { operationName, requiredInputs = [] } of report.operations) {
    const operation = operations.get(operationName);
    for (const input of requiredInputs) {
      if (operation !== undefined) {
        requireInput(input, operation, draft);
      }
    }
  }

  const overlay = {
    overlay: "1.0.0",
    info: { title: `${nameApi(report)}, as its server answers`, version: "1.0.0" },
    actions: draft.actions.length > 0 ? draft.actions : [NO_CHANGE],
  };
  return printLeftOver(report, made) + printYaml(overlay);
}

/** A status that an operation lists is a fair refusal, so to list one of these would hide a finding. */
function listExcusingStatuses(report: RunReport, document: ApiDocument): Set<string> {
  const pointers = new Map(document.operations.map(({ name, pointer }) => [name, pointer]));
  return new Set(
    report.operations.flatMap(({ operationName, cases }) =>
      cases
        .filter(({ cause }) => cause === "unexpected-status")
        .map(({ response }) => `${response?.status} ${pointers.get(operationName)}`),
    ),
  );
}

function printLeftOver({ findings }: RunReport, made: ReadonlySet<unknown>): string {
  const lines = findings
    .filter(({ category }) => category === "document")
    .filter(({ [AMENDMENTS]: all = [] }) => all.length === 0 || !all.every((one) => made.has(one)))
    .map(({ title }) => `# - ${printable(title).replace(/[\s\u2028\u2029\ufffe\uffff]+/g, " ")}\n`);
  return lines.length === 0 ? "" : `# Not mended, or not everywhere:\n${lines.join("")}`;
}
