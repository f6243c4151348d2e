import { groupBy } from "../../data/collections.ts";
import { counted } from "../../data/words.ts";
import type { Finding } from "../findings/findings-report.ts";
import type { RunReport } from "../report/run-report.ts";
import type { Detail } from "./case-details.ts";
import { classifyFinding, describeNoLongerFound } from "./finding-details.ts";
import { listUnsteady } from "./reach-details.ts";

/** A list that stands beside the findings, and fails nothing. */
export interface SideList {
  readonly heading: string;
  readonly items: readonly string[];
}

/** Each format shows these, so a new one needs only its line here. */
export function listSideLists(report: RunReport): SideList[] {
  const lists = [
    { heading: "Accepted, but no longer found", items: describeNoLongerFound(report) },
    { heading: "Unsteady, so no finding", items: listUnsteady(report) },
    { heading: "Could be judged", items: listJudged(report) },
  ];
  return lists.filter(({ items }) => items.length > 0);
}

export function listJudged({ judged }: RunReport): string[] {
  return [...groupBy(judged, ({ check }) => check)].map(([check, counts]) => {
    const parts = counts.map((one) => `${one.judged} of ${counted(one.total, one.unit)}`);
    return `${check}, ${parts.join(", ")}`;
  });
}

/** For a format that has no layout of its own. */
export function listSideLines(report: RunReport): string[] {
  return listSideLists(report).flatMap(({ heading, items }) =>
    items.map((item) => `${heading}: ${item}`),
  );
}

export function nameApi({ title, baseUrl }: RunReport): string {
  return title.trim() === "" ? `The API at ${baseUrl}` : title;
}

/** Whether a detail is something to paste into a shell. Any other may hold a server's text. */
export const isCommand = ([label]: Detail): boolean => label === "first" || label === "again";

/** A text of several lines starts on its own line, so that it can be copied as it is. */
export const printDetail = ([label, text]: Detail): string =>
  `${label}:${text.includes("\n") ? "\n" : " "}${text}`;

/** Why a finding fails the run, or does not. */
export function explainStanding(finding: Finding): string {
  const { check, places } = finding;
  const isCrash = check === "server-error" || check === "no-answer";
  const standing = classifyFinding(finding);
  if (standing === "accepted") {
    return "It fails nothing, since the file of accepted findings has all its places.";
  }
  if (standing === "noted") {
    const reason = isCrash
      ? "no case got this answer, but only a probe or the valid request"
      : "it makes no case fail";
    return `It is only noted, since ${reason}. Under --fail-on ${check} it fails the run.`;
  }
  const cases = places.filter(({ failsRun }) => failsRun).flatMap((place) => place.cases).length;
  if (cases === 0) {
    return `It fails the run, as each finding of ${check} does that is not accepted.`;
  }
  const expected = isCrash ? "a 5xx or no answer" : "another answer than the document demands";
  return `It fails the run, since ${counted(cases, "case")} got ${expected}.`;
}
