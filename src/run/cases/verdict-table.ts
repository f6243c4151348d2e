import {
  isAboutCredentials,
  isListedRefusal,
  listRefusalStatuses,
} from "../../generation/refusal-statuses.ts";
import { headerIn } from "../../http/headers.ts";
import {
  isRedirect,
  isSuccessStatus,
  leadsToLogin,
  NO_ACCESS,
  NO_ITEM,
} from "../../policy/statuses.ts";
import { isParameter } from "../../proof/element.ts";
import { isThrottled } from "../execute/pauses.ts";
import type { CausesByVerdict } from "../report/run-report.ts";
import { CREDENTIAL_ADVICE } from "./obstacles.ts";
import {
  expectsSuccess,
  failed,
  inconclusive,
  isSuccess,
  isTurnedAwayByRedirect,
  isValidAccepted,
  isValidRefused,
  type Judgement,
  passed,
  type Trial,
} from "./trial.ts";

interface Row {
  readonly when: (trial: Trial, status: number) => boolean;
  readonly verdict: (trial: Trial, status: number) => Judgement;
}

/** Without a valid request to compare with, these say nothing about the fault of a case. */
const STOPS_ANY_REQUEST = [401, 403, 404, 405, 406, 410];

/**
 * The verdict on an answer is that of the first row that fits. docs/run.md has the same table in
 * words.
 */
const VERDICTS: readonly Row[] = [
  {
    when: (trial, status) => expectsSuccess(trial) && isWantedSuccess(trial, status),
    verdict: () => passed("confirmed"),
  },
  {
    when: ({ response, testCase }) =>
      isThrottled(response) && response.status !== testCase.expectedStatusCode,
    verdict: (_, status) =>
      inconclusive(
        "rate-limited",
        `The server kept answering ${status}. Set --rate-limit, or a lower --concurrency.`,
      ),
  },
  {
    when: (trial, status) => status === 501 && !isRefusal(trial, status),
    verdict: () => inconclusive("not-reached", "The server does not implement it: 501."),
  },
  {
    when: (trial, status) =>
      status >= 500 && status === trial.valid?.status && !expectsValidAnswer(trial),
    verdict: blameValidRequest,
  },
  {
    when: (trial, status) => status >= 500 && !isRefusal(trial, status),
    verdict: (trial) => fail(trial, "server-error", "The server failed"),
  },
  {
    when: (trial) => isTurnedAwayByRedirect(trial) && !trial.isStrict,
    verdict: pass,
  },
  {
    when: (trial, status) =>
      isSuccess(trial.response, trial.operation) && !isRedirectBack(trial, status),
    verdict: (trial) =>
      expectsSuccess(trial)
        ? fail(trial, "unexpected-status", "Another status")
        : fail(trial, "accepted", "The invalid request was accepted"),
  },

  {
    when: (trial, status) =>
      trial.hasCredentialDied &&
      !isAboutCredentials(trial) &&
      (NO_ACCESS.includes(status) || isRedirect(status)),
    verdict: (_, status) =>
      inconclusive("not-reached", `It got ${status}, since the credential has stopped working.`),
  },
  {
    when: (trial, status) => isValidRefused(trial) && !hasValidPassedCredentialCheck(trial, status),
    verdict: blameValidRequest,
  },
  {
    when: (_, status) => isRedirect(status),
    verdict: ({ response }, status) =>
      inconclusive(
        "not-reached",
        `It was redirected (${status}) to ${headerIn(response.headers, "location") ?? "no address"} before its input was checked.`,
      ),
  },
  {
    when: isStoppedBeforeValidation,
    verdict: (trial, status) =>
      inconclusive(
        "not-reached",
        `It got ${status} before its input was checked. ${explainEarlyStop(trial, status)}`,
      ),
  },
  { when: isRefusal, verdict: pass },
  {
    when: expectsSuccess,
    verdict: (trial) => fail(trial, "rejected", "The valid request was refused"),
  },
];

export function judge(trial: Trial): Judgement {
  const { status } = trial.response;
  const row = VERDICTS.find(({ when }) => when(trial, status));
  return row?.verdict(trial, status) ?? fail(trial, "unexpected-status", "Another status");
}

/** Whether the case is the valid request itself. */
const expectsValidAnswer = ({ response, valid }: Trial): boolean => response === valid;

/** A form answers with a redirect either way, and a refused one leads back to where it came from. */
function isRedirectBack(trial: Trial, status: number): boolean {
  const isSentToLogin = leadsToLogin(trial.response) && !leadsToLogin(trial.valid);
  return isRedirect(status) && (isValidRefused(trial) || isSentToLogin);
}

function isWantedSuccess(
  { testCase, operation, isStrict, response }: Trial,
  status: number,
): boolean {
  const isError = isSuccessStatus(status) && !isSuccess(response, operation);
  return (
    !isError &&
    (status === testCase.expectedStatusCode || (!isStrict && isSuccess(response, operation)))
  );
}

function isRefusal(trial: Trial, status: number): boolean {
  if (expectsSuccess(trial)) {
    return false;
  }
  const isExpected = status === trial.testCase.expectedStatusCode;
  if (isExpected || trial.isStrict) {
    return isExpected;
  }
  // A success comes this far only with an error in its body.
  if (listRefusalStatuses(trial).includes(status) || isSuccessStatus(status)) {
    return true;
  }
  // A case that the user wrote for another status, such as 409, means that status.
  const takesAnyRefusal = trial.evidence !== undefined || listRefusalStatuses(trial).length > 1;
  return takesAnyRefusal && isListedRefusal(status, trial.operation);
}

/**
 * A valid request that is refused for its input or its id still shows that the real credential gets
 * further than a bad one.
 */
function hasValidPassedCredentialCheck(trial: Trial, status: number): boolean {
  const validStatus = trial.valid?.status;
  if (!isAboutCredentials(trial) || status === validStatus || validStatus === 401) {
    return false;
  }
  return validStatus === 403 ? status === 401 : NO_ACCESS.includes(status);
}

function isStoppedBeforeValidation(trial: Trial, status: number): boolean {
  const { testCase, mayLackItem, mayCollide } = trial;
  if (status === testCase.expectedStatusCode) {
    return false;
  }
  if (status === 409 && (mayCollide || !isValidAccepted(trial))) {
    return true;
  }
  if (isAboutCredentials(trial)) {
    return !NO_ACCESS.includes(status) && (mayLackItem || !isValidAccepted(trial));
  }
  if (breaksPath(trial)) {
    return isWrongPathStopped(trial, status);
  }
  if (mayLackItem && NO_ITEM.includes(status)) {
    return true;
  }
  return trial.valid === undefined && STOPS_ANY_REQUEST.includes(status);
}

function breaksPath({ evidence }: Trial): boolean {
  return (
    evidence?.element !== undefined &&
    isParameter(evidence.element) &&
    evidence.element.in === "path"
  );
}

/**
 * A router refuses a wrong path with 404 or 405. A 403 or a 410 says that the server looked for the
 * item.
 */
function isWrongPathStopped(trial: Trial, status: number): boolean {
  if (status === 405 || (status === 404 && !expectsSuccess(trial))) {
    return false;
  }
  if (NO_ITEM.includes(status) && (trial.mayLackItem || !isRefusal(trial, status))) {
    return true;
  }
  return trial.valid === undefined && STOPS_ANY_REQUEST.includes(status);
}

function explainEarlyStop({ advice, valid, mayLackItem }: Trial, status: number): string {
  if (status === 409) {
    return "Something with the same values exists already.";
  }
  if (status === 401) {
    return CREDENTIAL_ADVICE;
  }
  if (valid === undefined) {
    return advice;
  }
  return mayLackItem
    ? "It names an item that does not exist, or no longer does."
    : "Its wrong id names no item.";
}

function blameValidRequest({ valid, advice }: Trial): Judgement {
  return inconclusive("valid-refused", `The valid request got ${valid?.status}. ${advice}`);
}

function pass({ valid }: Trial): Judgement {
  return passed(valid === undefined ? "unconfirmed" : "confirmed");
}

function fail(trial: Trial, cause: CausesByVerdict["failed"], what: string): Judgement {
  return failed(cause, `${what}: ${trial.response.status}, expected ${describeExpected(trial)}.`);
}

function describeExpected(trial: Trial): string {
  if (trial.isStrict) {
    return String(trial.testCase.expectedStatusCode);
  }
  if (expectsSuccess(trial)) {
    return "2xx";
  }
  return listRefusalStatuses(trial)
    .join(", ")
    .replace(/, (\d+)$/, " or $1");
}
