import { type TestCase, VALID_CASE_NAME } from "../model/test-case.ts";
import type { Evidence } from "../proof/ledger.ts";
import type { Operation } from "../spec/document.ts";
import type { CaseResult, CausesByVerdict, HttpResponse, Verdict } from "./run-report.ts";

export type Answer = HttpResponse | { readonly fault: string; readonly kind: "connect" | "silent" };

export type Judgement = Pick<CaseResult, "verdict" | "cause" | "message">;

/** A case, and what is known when its answer comes. */
export interface Trial {
  readonly testCase: TestCase;
  readonly evidence: Evidence | undefined;
  readonly operation: Operation;
  /** The answer to the valid request, if that was sent. */
  readonly control: Answer | undefined;
  readonly isStrict: boolean;
}

const judged =
  <V extends Verdict>(verdict: V) =>
  (cause: CausesByVerdict[V], message = ""): Judgement => ({ verdict, cause, message });

const passed = judged("passed");
const failed = judged("failed");
export const inconclusive = judged("inconclusive");
export const skipped = judged("skipped");

const BAD_INPUT = [400, 422];
const isAuthStatus = (status: number): boolean => status === 401 || status === 403;

export const expectsSuccess = ({ expectedStatusCode }: TestCase): boolean => expectedStatusCode < 400;

export const isValidCase = (testCase: TestCase): boolean =>
  testCase.name === VALID_CASE_NAME && testCase.rule === null && expectsSuccess(testCase);

export function isAboutAuth({ expectedStatusCode }: TestCase, evidence: Evidence | undefined): boolean {
  return evidence ? evidence.constraints[0]?.keyword === "security" : isAuthStatus(expectedStatusCode);
}

export function judge(answer: Answer, trial: Trial): Judgement {
  if ("fault" in answer) {
    return answer.kind === "connect"
      ? inconclusive("unreachable", `The request was not sent: ${answer.fault}.`)
      : failed("no-answer", `No answer: ${answer.fault}.`);
  }
  const { status } = answer;
  const { testCase, operation, control } = trial;
  const isExpected = isExpectedStatus(status, trial);
  const failure = (cause: CausesByVerdict["failed"], what: string): Judgement =>
    failed(cause, `${what}: ${status}, expected ${expectedWords(trial)}.`);
  if (isExpected && expectsSuccess(testCase)) return passed("confirmed");
  if (!isExpected && status >= 500) return failure("server-error", "The server failed");
  if (isSuccess(status, operation)) {
    return expectsSuccess(testCase)
      ? failure("unexpected-status", "Another status")
      : failure("accepted", "The invalid request was accepted");
  }
  if (!isExpected && status === 429)
    return inconclusive("rate-limited", "The server kept answering 429. Set --rate-limit, or a lower --concurrency.");
  const doubt = doubtOf(trial);
  if (doubt) return doubt;
  if (isExpected) return passed(control ? "confirmed" : "unconfirmed");
  if (isTurnedAwayEarly(status, trial))
    return inconclusive("not-reached", `It got ${status} before its input was checked. ${adviceOn(status, operation)}`);
  return expectsSuccess(testCase)
    ? failure("rejected", "The valid request was refused")
    : failure("unexpected-status", "Another status");
}

/** A redirect is a success only where the document lists it. */
export function isSuccess(status: number, operation: Operation): boolean {
  if (status < 300) return status >= 200;
  return (
    status < 400 && operation.statuses.some((listed) => listed === String(status) || listed.toUpperCase() === "3XX")
  );
}

function isExpectedStatus(status: number, trial: Trial): boolean {
  if (status === trial.testCase.expectedStatusCode) return true;
  const isAnySuccess = expectsSuccess(trial.testCase) && !trial.isStrict;
  return (isAnySuccess && isSuccess(status, trial.operation)) || rejectionsOf(trial).includes(status);
}

function rejectionsOf({ testCase, evidence, operation, isStrict }: Trial): number[] {
  const own = testCase.expectedStatusCode;
  if (isStrict || ![...BAD_INPUT, 415].includes(own)) return [own];
  const { element } = evidence ?? {};
  const isInPath = element !== undefined && "in" in element && element.in === "path";
  const lacksBody = testCase.body === null && operation.requestBody?.required === true;
  const isWrongType = evidence?.constraints[0]?.keyword === "mediaType";
  return [...new Set([own, ...BAD_INPUT, ...(isInPath ? [404] : []), ...(lacksBody || isWrongType ? [415] : [])])];
}

function expectedWords(trial: Trial): string {
  if (expectsSuccess(trial.testCase) && !trial.isStrict) return "2xx";
  return rejectionsOf(trial)
    .join(", ")
    .replace(/, (\d+)$/, " or $1");
}

/** A rejection proves nothing if the valid request is refused too, unless that one got past the check of credentials. */
function doubtOf({ testCase, evidence, operation, control }: Trial): Judgement | undefined {
  if (control === undefined || "fault" in control || isSuccess(control.status, operation)) return undefined;
  const { status } = control;
  if (isAboutAuth(testCase, evidence) && !isAuthStatus(status) && status !== testCase.expectedStatusCode)
    return undefined;
  return inconclusive("valid-refused", `The valid request got ${status}. ${adviceOn(status, operation)}`);
}

/** Credentials and made-up ids fail before validation. A valid request that got through rules that out. */
function isTurnedAwayEarly(status: number, { testCase, evidence, operation, control }: Trial): boolean {
  const isMissing = status === 404 && operation.parameters.some((parameter) => parameter.in === "path");
  if (expectsSuccess(testCase)) return isMissing || status === 409;
  if (control === undefined) return isMissing || (isAuthStatus(status) && !isAboutAuth(testCase, evidence));
  return isMissing && operation.method === "DELETE";
}

function adviceOn(status: number, { name, parameters }: Operation): string {
  if (isAuthStatus(status))
    return "Give credentials that the server takes: validSecurityValues, --header or --token-url.";
  if (status < 400) return "Redirects are not followed: give the final address as --base-url.";
  if (status === 429) return "Set --rate-limit, or a lower --concurrency.";
  const hasIds = parameters.some((parameter) => parameter.in === "path");
  if (status === 404 && hasIds) return `Set ids that exist in validValues for ${name}.`;
  if (status === 404 || status === 405) return "Check that --base-url ends in the API's base path.";
  return `Set values that the server takes in validValues for ${name}.`;
}
