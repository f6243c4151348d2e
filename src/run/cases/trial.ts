import { isAboutCredentials, type WrongRequest } from "../../generation/refusal-statuses.ts";
import { isRedirect, isSuccessStatus, leadsToLogin } from "../../policy/statuses.ts";
import type { Operation } from "../../spec/document.ts";
import { isErrorInSuccess } from "../execute/error-in-success.ts";
import type { CaseResult, CausesByVerdict, HttpResponse, Verdict } from "../report/run-report.ts";

export type Judgement = Pick<CaseResult, "verdict" | "cause" | "message">;

/** A case with its answer, and all else that bears on its verdict. */
export interface Trial extends WrongRequest {
  readonly response: HttpResponse;
  /** The answer to the valid request, if that was sent. */
  readonly valid: HttpResponse | undefined;
  /** What to do about a valid request that was refused, or about ids that are made up. */
  readonly advice: string;
  readonly isStrict: boolean;
  readonly hasCredentialDied: boolean;
  /**
   * Whether the request may name something that does not exist, though the valid request did not.
   */
  readonly mayLackItem: boolean;
  /** Whether it may make something whose name is taken, since no fresh value fitted. */
  readonly mayCollide: boolean;
}

const toVerdict =
  <V extends Verdict>(verdict: V) =>
  (cause: CausesByVerdict[V], message = ""): Judgement => ({ verdict, cause, message });

export const passed = toVerdict("passed");
export const failed = toVerdict("failed");
export const inconclusive = toVerdict("inconclusive");
export const skipped = toVerdict("skipped");

export const expectsSuccess = ({ testCase }: Pick<Trial, "testCase">): boolean =>
  testCase.expectedStatusCode < 400;

/** A redirect is a success only where the document lists it. */
export function isSuccess(response: HttpResponse, operation: Operation): boolean {
  const { status } = response;
  if (!isRedirect(status)) {
    return isSuccessStatus(status) && !isErrorInSuccess(response, operation);
  }
  return operation.statuses.some(
    (listed) => listed === String(status) || listed.toUpperCase() === "3XX",
  );
}

export function isValidAccepted({ valid, operation }: Trial): boolean {
  return valid !== undefined && isSuccess(valid, operation);
}

export function isValidRefused(trial: Trial): boolean {
  return trial.valid !== undefined && !isValidAccepted(trial);
}

/**
 * A credential case is sent to a login, or to some other place than an accepted valid request is.
 */
export function isTurnedAwayByRedirect(trial: Trial): boolean {
  const { response, valid } = trial;
  if (!isAboutCredentials(trial) || !isRedirect(response.status) || leadsToLogin(valid)) {
    return false;
  }
  return (
    leadsToLogin(response) || (valid !== undefined && valid.status < 300 && response.status !== 304)
  );
}
