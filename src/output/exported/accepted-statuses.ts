import {
  isAboutCredentials,
  listRefusalStatuses,
  type WrongRequest,
} from "../../generation/refusal-statuses.ts";
import type { StatusPattern } from "./model.ts";

/** These say that the request was turned away before its input was looked at. */
const EARLY_REFUSALS = [401, 429];
/** With made-up values, the valid request would get these too. */
const REFUSALS_OF_MADE_UP_VALUES = [403, 404, 409, 410];

/**
 * Lists the statuses on which a test passes with `strictStatus=false`, which are those that `run`
 * takes.
 */
export function listAcceptedStatuses(
  request: WrongRequest,
  hasRealValues: boolean,
): StatusPattern[] {
  const { testCase, operation } = request;
  const listed = operation.statuses.map(Number);
  if (testCase.expectedStatusCode < 400) {
    const redirects = [testCase.expectedStatusCode, ...listed].filter(
      (status) => status >= 300 && status < 400,
    );
    return ["2xx", ...new Set(redirects)];
  }
  const refusals = listRefusalStatuses(request);
  if (isAboutCredentials(request)) {
    return refusals;
  }

  const doubtful = hasRealValues
    ? EARLY_REFUSALS
    : [...EARLY_REFUSALS, ...REFUSALS_OF_MADE_UP_VALUES];
  const documented = listed.filter(
    (status) => status >= 400 && status < 500 && !doubtful.includes(status),
  );
  const listsEveryRefusal =
    hasRealValues && operation.statuses.some((status) => status.toUpperCase() === "4XX");
  // The wrong part of a body may collide with what is stored, and a run does not fail on that.
  const breaksBody =
    operation.requestBody !== undefined && request.evidence?.element === operation.requestBody;
  const collisions = hasRealValues && breaksBody ? [409] : [];
  return listsEveryRefusal
    ? ["4xx"]
    : [...new Set([...refusals, ...documented, ...collisions])].sort();
}

export function takes403(statuses: readonly StatusPattern[]): boolean {
  return statuses.includes(403) || statuses.includes("4xx");
}
