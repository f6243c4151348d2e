import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { sortedBy } from "../../data/collections.ts";
import { wellFormed } from "../../data/escapes.ts";
import { percentDecode } from "../../data/pointer.ts";
import { NAME } from "../../model/product.ts";
import type { DocumentLocation, Finding, FindingPlace } from "../findings/findings-report.ts";
import type { RunReport } from "../report/run-report.ts";
import { summariseCheck } from "./check-summaries.ts";
import { listFindingDetails } from "./finding-details.ts";
import { listReachLines } from "./reach-details.ts";
import type { Reporter } from "./reporter.ts";
import { listSideLines, printDetail } from "./shared-words.ts";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";
const MOST_OTHER_PLACES = 5;
/** GitHub shows this many. */
const MOST_RELATED_LOCATIONS = 100;
const LONGEST_DETAIL = 4000;

/** SARIF 2.1.0, for code scanning: a result for each finding, at its line of the document. */
export class SarifReporter implements Reporter {
  readonly id = "sarif";

  render(report: RunReport): string {
    // GitHub ignores `suppressions`, and would open an alert for each accepted finding.
    const findings = report.findings.filter(({ accepted }) => !accepted);
    const byCheck = new Map(findings.toReversed().map((finding) => [finding.check, finding]));
    const examples = sortedBy(byCheck.values(), ({ check }) => check);
    const run = {
      tool: { driver: { name: NAME, version: report.version, rules: examples.map(buildRule) } },
      invocations: [buildInvocation(report)],
      results: findings.map((finding) =>
        buildResult(
          finding,
          examples.findIndex(({ check }) => check === finding.check),
        ),
      ),
    };
    return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, null, 2)}\n`;
  }
}

function buildRule(finding: Finding): object {
  const { name, what, help } = summariseCheck(finding);
  const steps =
    "The alert has the commands that show it again. To live with it, add it to the file of --accepted.";
  return {
    id: finding.check,
    shortDescription: { text: name },
    fullDescription: { text: `${what}. The check ${finding.check} saw this on a live server.` },
    help: { text: `${help} ${steps}` },
  };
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
      ...[...listReachLines(report), ...listSideLines(report)].map((line) => ({
        level: "note",
        message: buildMessage(line),
      })),
      ...problems.map((line) => ({ level: "error", message: buildMessage(line) })),
    ],
  };
}

function buildResult(finding: Finding, ruleIndex: number): object {
  const { check, title, fingerprint, failsRun, category, operations, location, places } = finding;
  const details = listFindingDetails(finding, MOST_OTHER_PLACES)
    .filter(
      ([label, text]) => (label !== "at" || isUrl(location.file)) && text.length <= LONGEST_DETAIL,
    )
    .map(printDetail);
  return {
    ruleId: check,
    ruleIndex,
    level: failsRun ? "error" : "warning",
    message: buildMessage([title.replace(/\.?$/, "."), ...details].join("\n")),
    locations: [buildLocation(location)],
    relatedLocations: listOtherLocations(
      places.filter(({ accepted }) => !accepted),
      location,
    ),
    // GitHub knows an alert by the second key alone. Its own hash of the line would merge the
    // findings of a document that is written on one line.
    partialFingerprints: { "finding/v1": fingerprint, primaryLocationLineHash: `${fingerprint}:1` },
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

const isUrl = (file: string): boolean => /^https?:\/\//.test(file) && URL.canParse(file);

/**
 * Code scanning finds a file by its path from the root of the repository, which is where a job
 * runs. It refuses a whole log over one URL, so a document that was downloaded goes by its path.
 */
function toUri(file: string): string {
  if (isUrl(file)) {
    const steps = new URL(file).pathname.split("/").filter(Boolean).map(percentDecode);
    return steps.map(encodeURIComponent).join("/") || "openapi";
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
