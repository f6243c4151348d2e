import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { wellFormed } from "../../data/escapes.ts";
import { NAME } from "../../model/product.ts";
import type { DocumentLocation, Finding, FindingPlace } from "../findings/findings-report.ts";
import type { RunReport } from "../report/run-report.ts";
import { classifyFinding, listFindingDetails } from "./finding-details.ts";
import { listReachLines } from "./reach-details.ts";
import type { Reporter } from "./reporter.ts";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";
const LEVELS = { failed: "error", noted: "warning", accepted: "note" };
const MOST_OTHER_PLACES = 5;
/** GitHub shows this many. */
const MOST_RELATED_LOCATIONS = 100;
const LONGEST_DETAIL = 1000;

/** SARIF 2.1.0, for code scanning: a result for each finding, at its line of the document. */
export class SarifReporter implements Reporter {
  readonly id = "sarif";

  render(report: RunReport): string {
    const checks = [...new Set(report.findings.map(({ check }) => check))].sort();
    const rules = checks.map((id) => ({
      id,
      shortDescription: { text: `A finding of the check ${id}` },
    }));
    const run = {
      tool: { driver: { name: NAME, version: report.version, rules } },
      invocations: [buildInvocation(report)],
      results: report.findings.map((finding) =>
        buildResult(finding, checks.indexOf(finding.check)),
      ),
    };
    return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, null, 2)}\n`;
  }
}

function buildInvocation(report: RunReport): object {
  const problems = report.errors.map(({ operation, message }) => `${operation}: ${message}`);
  if (report.stopped !== null) {
    problems.push(report.stopped);
  }
  return {
    executionSuccessful: problems.length === 0,
    startTimeUtc: report.startedAt,
    toolExecutionNotifications: [
      ...listReachLines(report).map((line) => ({ level: "note", message: buildMessage(line) })),
      ...problems.map((line) => ({ level: "error", message: buildMessage(line) })),
    ],
  };
}

function buildResult(finding: Finding, ruleIndex: number): object {
  const { check, title, fingerprint, accepted, category, operations, location, places } = finding;
  const details = listFindingDetails(finding, MOST_OTHER_PLACES)
    .filter(([label, text]) => label !== "at" && text.length <= LONGEST_DETAIL)
    .map(([label, text]) => `${label}: ${text}`);
  return {
    ruleId: check,
    ruleIndex,
    level: LEVELS[classifyFinding(finding)],
    message: buildMessage([`${title}.`, ...details].join("\n")),
    locations: [buildLocation(location)],
    relatedLocations: listOtherLocations(places, location),
    partialFingerprints: { "finding/v1": fingerprint },
    suppressions: accepted ? [{ kind: "external" }] : [],
    properties: { category, operations },
  };
}

function listOtherLocations(places: readonly FindingPlace[], shown: DocumentLocation): object[] {
  const byPointer = new Map(places.map((place) => [place.location.pointer, place]));
  byPointer.delete(shown.pointer);
  return [...byPointer.values()].slice(0, MOST_RELATED_LOCATIONS).map(({ name, location }, id) => ({
    id,
    ...buildLocation(location),
    message: buildMessage(name),
  }));
}

function buildLocation({ file, line, column, pointer }: DocumentLocation): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: toUri(file) },
      region: { startLine: line ?? 1, startColumn: column ?? 1 },
    },
    logicalLocations: [{ fullyQualifiedName: pointer }],
  };
}

/**
 * Code scanning finds a file by its path from the root of the repository, which is where a job
 * runs.
 */
function toUri(file: string): string {
  if (/^https?:\/\//.test(file)) {
    return file;
  }
  const path = relative(".", file);
  const steps = path.split(sep);
  if (isAbsolute(path) || steps[0] === "..") {
    return pathToFileURL(file).href;
  }
  return steps.map((step) => encodeURIComponent(wellFormed(step))).join("/");
}

/** In the text of a message, square brackets would make a link. */
function buildMessage(text: string): object {
  return { text: text.replaceAll("](", "\\](") };
}
