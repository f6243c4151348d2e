import { groupBy } from "../../../data/collections.ts";
import { capitalised, counted } from "../../../data/words.ts";
import type { ApiDocument } from "../../../spec/document.ts";
import type { Finding } from "../../findings/findings-report.ts";
import type { RunReport } from "../../report/run-report.ts";
import {
  adviseOnNoted,
  CATEGORY_NAMES,
  classifyFinding,
  describeSpread,
  listFindingDetails,
  summariseFindings,
} from "../finding-details.ts";
import {
  describeCases,
  describeCleanUp,
  describeLeftBehind,
  describeReach,
  listRepairs,
} from "../reach-details.ts";
import { explainStanding, isCommand, listSideLists, nameApi } from "../shared-words.ts";

/** The page has the whole answer and all the places, in the place of these lines. */
const SHOWN_IN_FULL = ["got", "also"];
const LABELS: Readonly<Record<string, string>> = { in: "Example", at: "Document" };

/** What the page shows at once. Its sentences are those of the other formats. */
export function buildOverview(report: RunReport, document: ApiDocument | undefined): object {
  const { baseUrl, startedAt, version, summary, reach, stopped, errors, probes } = report;
  const tags = new Map(document?.operations.map(({ name, tags = [] }) => [name, tags]));
  return {
    title: nameApi(report),
    baseUrl,
    startedAt,
    version,
    summary,
    reach,
    size: `${describeCases(report)}; ${counted(probes.length, "probe")}`,
    alerts: [
      stopped ?? [],
      errors.map(({ operation, message }) => `${operation}: ${message}`),
    ].flat(),
    reachSummary: describeReach(report),
    repairs: listRepairs(report),
    cleanUpSummary: describeCleanUp(report).join(" "),
    leftBehind: report.cleanUp.leftBehind.map((left) => [describeLeftBehind(left), left.curl]),
    findingsSummary: [summariseFindings(report), ...adviseOnNoted(report)].join(" "),
    findings: report.findings.map(presentFinding),
    sideLists: listSideLists(report),
    tags: [...tags].filter(([, names]) => names.length > 0),
  };
}

function presentFinding(finding: Finding, index: number): object {
  const { check, category, title, fingerprint, count, places, example } = finding;
  const details = listFindingDetails(finding, 0).filter(
    ([label]) => !SHOWN_IN_FULL.includes(label),
  );
  return {
    number: index + 1,
    check,
    category,
    categoryName: capitalised(CATEGORY_NAMES[category]),
    title,
    fingerprint,
    count,
    standing: classifyFinding(finding),
    reason: explainStanding(finding),
    spread: describeSpread(finding),
    facts: details
      .filter((detail) => !isCommand(detail))
      .map(([label, text]) => [LABELS[label] ?? capitalised(label), text]),
    commands: details
      .filter(isCommand)
      .map(([, text]) => text)
      .join("\n"),
    request: example.request,
    response: example.response,
    places: places.map(({ location, ...place }) => ({
      ...place,
      line: location.line,
      standing: classifyFinding(place),
    })),
  };
}

/** The cases and the probes, which are most of the report. */
export function listOperations({ operations, probes }: RunReport): object[] {
  const byName = groupBy(probes, ({ operationName }) => operationName);
  return operations.map((operation) => ({
    ...operation,
    probes: byName.get(operation.operationName) ?? [],
  }));
}
