import { counted } from "../../data/words.ts";
import type {
  DocumentLocation,
  Finding,
  FindingCategory,
  FindingPlace,
} from "../findings/findings-report.ts";
import type { RunReport } from "../report/run-report.ts";
import { type Detail, describeAnswer } from "./case-details.ts";

export const CATEGORY_NAMES: Record<FindingCategory, string> = {
  "access-control": "access control",
  crash: "crash",
  behaviour: "behaviour",
  "accepted-input": "bad input",
  document: "document",
};

/** Whether a finding fails the run, is only reported, or is in the file of accepted findings. */
export type FindingStanding = "failed" | "noted" | "accepted";

export function classifyFinding({
  failsRun,
  accepted,
}: Pick<Finding, "failsRun" | "accepted">): FindingStanding {
  if (failsRun) {
    return "failed";
  }
  return accepted ? "accepted" : "noted";
}

function describeLocation({ file, line, column, pointer }: DocumentLocation): string {
  const position = line === null ? "" : `:${line}:${column}`;
  return `${file}${position} ${pointer.slice(pointer.indexOf("#"))}`;
}

/** The one operation that shows a finding, or how many do. */
export function describeSpread({ operations, example }: Finding): string {
  return operations.length === 1
    ? (example.place.split(", ")[0] ?? "")
    : counted(operations.length, "operation");
}

/**
 * The places that are not accepted, or all where every one is. Several rules may show at one place.
 */
function listPlaceNames({ places, accepted }: Finding): string[] {
  const isShown = (place: FindingPlace): boolean => accepted || !place.accepted;
  return [...new Set(places.filter(isShown).map(({ name }) => name))];
}

/** What a person needs in order to act on a finding, a line each. */
export function listFindingDetails(finding: Finding, mostPlaces: number): Detail[] {
  const { example, location } = finding;
  const others = listPlaceNames(finding).filter((name) => name !== example.place);
  const details: Detail[] = [["in", example.place]];
  if (example.detail !== null) {
    details.push(["note", example.detail]);
  }
  details.push(["got", example.response === null ? "no answer" : describeAnswer(example.response)]);
  details.push(["at", describeLocation(location)]);
  details.push(["again", finding.script ?? example.curl]);
  for (const name of others.slice(0, mostPlaces)) {
    details.push(["also", name]);
  }
  if (others.length > mostPlaces) {
    details.push(["also", counted(others.length - mostPlaces, "more place")]);
  }
  return details;
}

/** Such as `5 findings: 2 fail the run, 2 are only noted, 1 is accepted.` */
export function summariseFindings({ findings }: RunReport): string {
  if (findings.length === 0) {
    return "No findings.";
  }
  const describe = (standing: FindingStanding, one: string, several: string): string[] => {
    const count = findings.filter((finding) => classifyFinding(finding) === standing).length;
    return count === 0 ? [] : [`${count} ${count === 1 ? one : several}`];
  };
  const parts = [
    ...describe("failed", "fails the run", "fail the run"),
    ...describe("noted", "is only noted", "are only noted"),
    ...describe("accepted", "is accepted", "are accepted"),
  ];
  return `${counted(findings.length, "finding")}: ${parts.join(", ")}.`;
}

export function adviseOnNoted({ findings }: RunReport): string[] {
  if (!findings.some((finding) => classifyFinding(finding) === "noted")) {
    return [];
  }
  return [
    "A noted finding fails the run only under --fail-on all, or --fail-on with the id of its check.",
  ];
}

export function describeNoLongerFound({ noLongerFound }: RunReport): string[] {
  return noLongerFound.map(
    ({ check, rule, place }) => `${rule === null ? check : `${check}, ${rule}`}: ${place}`,
  );
}
