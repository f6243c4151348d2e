import type { CaseResult, HttpResponse } from "../report/run-report.ts";

const LONGEST_ANSWER = 200;

export type Detail = readonly [label: string, text: string];

/** What a person needs in order to act on a case, a line each. */
export function listCaseDetails({ constraints, sent, response, curl }: CaseResult): Detail[] {
  const details = constraints.flatMap(({ text, place, pointer }): Detail[] => [
    ["broke", text],
    ["at", place ?? pointer],
  ]);
  if (sent !== null) {
    details.push(["sent", sent]);
  }
  if (response !== null) {
    details.push(["got", describeAnswer(response)]);
  }
  if (curl !== null) {
    details.push(["again", curl]);
  }
  return details;
}

export function describeAnswer({ status, body, truncated }: HttpResponse): string {
  const text = body.replace(/\s+/g, " ").trim();
  return `${status} ${text.slice(0, LONGEST_ANSWER)}${truncated || text.length > LONGEST_ANSWER ? "…" : ""}`.trim();
}
