import type { TestCase } from "../model/test-case.ts";
import { describeElement } from "../proof/element.ts";
import type { Evidence } from "../proof/ledger.ts";
import { shortId } from "../rules/rule-ids.ts";

interface JudgedCase {
  readonly testCase: TestCase;
  readonly evidence?: Evidence | undefined;
}

/** The checks that group the failed cases. Such a case has always failed the run. */
export const CHECKS_OF_CASES = [
  "accepted-invalid",
  "rejected-valid",
  "server-error",
  "unexpected-status",
  "no-answer",
];

/** The part of the request that a case changes, such as `request body /lines/0`. */
export function describeCasePart({ evidence, testCase }: JudgedCase): string | undefined {
  if (evidence?.element !== undefined) {
    return `${describeElement(evidence.element)} ${evidence.place ?? ""}`.trim();
  }
  return testCase.rule === null && testCase.expectedStatusCode < 400 ? undefined : testCase.name;
}

/** The rule that made a case, by the short id that ignore lists use too. */
export function findCaseRule({ evidence, testCase }: JudgedCase): string {
  const id = evidence?.rule ?? testCase.rule;
  if (id !== null) {
    return shortId(id);
  }
  return testCase.expectedStatusCode < 400 ? "valid-request" : "saved-case";
}
