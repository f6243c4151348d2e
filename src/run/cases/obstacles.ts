import { headerIn } from "../../http/headers.ts";
import type { Resource } from "../../resources/model.ts";
import { withArticle } from "../../resources/words.ts";
import type { Attempt } from "../provision/prepared-request.ts";
import type { RecipeRunner } from "../provision/recipe-runner.ts";
import type { UnreachedCause } from "../report/reach-report.ts";
import type { HttpResponse } from "../report/run-report.ts";
import { isRedirect, isSuccess, leadsToLogin } from "./trial.ts";

/** Why an operation was not reached. Operations with the same words are reported together. */
export interface Obstacle {
  readonly cause: UnreachedCause;
  /** What follows "1 operation" and "2 operations". */
  readonly predicate: readonly [singular: string, plural: string];
  /** The one thing to set, in a sentence. */
  readonly advice: string;
}

const obstacle = (cause: UnreachedCause, verbs: string, rest: string, advice: string): Obstacle => {
  const [singular = "", plural = singular] = verbs.split("|");
  return { cause, predicate: [`${singular} ${rest}`, `${plural} ${rest}`], advice };
};

export const CREDENTIAL_ADVICE =
  "Give a credential that the server takes: --header, --user, run.login, --token-url or validSecurityValues.";

export const NO_VALID_REQUEST = obstacle(
  "no-valid-request",
  "has|have",
  "no valid request",
  "Give the values that the warnings name in validValues.",
);
const STOPPED = obstacle(
  "stopped",
  "was|were",
  "not tried, since the run stopped",
  "Mend the cause of the stop.",
);
const WRITES_NOT_ALLOWED = obstacle(
  "writes-not-allowed",
  "writes|write",
  "data",
  "--allow-writes sends valid writes, with real ids.",
);

/** Nothing where the server accepted the valid request. */
export function findObstacle(attempt: Attempt, recipes: RecipeRunner): Obstacle | undefined {
  const { result, prepared } = attempt;
  if (
    result.kind === "answered" &&
    isSuccess(result.response.status, prepared.profile.operation) &&
    !leadsToLogin(result.response)
  ) {
    return undefined;
  }
  if (result.kind === "not-sent") {
    return explainNotSent(attempt, result.cause);
  }
  if (result.kind === "unanswered") {
    return obstacle(
      "no-answer",
      "got",
      "no answer",
      "Check that the server is up, or raise --timeout.",
    );
  }
  const [missing] = prepared.missing;
  const { status } = result.response;
  const mayBeForMissingItem = [400, 403, 404, 409, 410, 422, 500].includes(status);
  return missing !== undefined && mayBeForMissingItem
    ? explainMissing(missing, recipes)
    : explainStatus(result.response, attempt);
}

function explainNotSent(
  { prepared }: Attempt,
  cause: Extract<Attempt["result"], { kind: "not-sent" }>["cause"],
): Obstacle {
  switch (cause) {
    case "held-back":
      return prepared.heldBack === prepared.profile.danger
        ? obstacle(
            cause,
            "was|were",
            "held back as destructive",
            "--allow-destructive sends them, last of all.",
          )
        : obstacle(
            cause,
            "was|were",
            "held back, since any id in the path could be somebody's",
            "Give an id in validValues.",
          );
    case "no-credential":
      return obstacle(cause, "needs|need", "a credential", CREDENTIAL_ADVICE);
    case "unsendable":
      return obstacle(
        "no-valid-request",
        "has|have",
        "a valid request that HTTP cannot carry",
        "Give other values in validValues.",
      );
    case "writes-not-allowed":
      return WRITES_NOT_ALLOWED;
    case "stopped":
      return STOPPED;
  }
}

function explainMissing(resource: Resource, recipes: RecipeRunner): Obstacle {
  const problem = recipes.findProblem(resource);
  const canBeMade = resource.recipes.some(({ kind }) => kind === "make");
  const known =
    resource.recipes.length === 0
      ? "the document shows no way to get one"
      : "none was made or found";
  const advice =
    canBeMade && !recipes.mayMake
      ? "--allow-writes makes one."
      : `Give an id in validValues, or set resources.recipes for ${resource.id}.`;
  return obstacle(
    "needs-resource",
    "needs|need",
    `${withArticle(resource.noun)}: ${problem ?? known}`,
    advice,
  );
}

const WRONG_ADDRESS =
  "Check that --base-url ends in the API's base path, and that the server has this feature on.";

/** What a status of a valid request usually means, and what to do about it. */
const REMEDIES: ReadonlyMap<number, readonly [UnreachedCause, string]> = new Map([
  [401, ["not-authorised", CREDENTIAL_ADVICE]],
  [
    403,
    ["not-authorised", "Give a credential with more rights, or --exclude what it may not use."],
  ],
  [404, ["not-found", WRONG_ADDRESS]],
  [405, ["not-found", WRONG_ADDRESS]],
  [
    406,
    [
      "refused",
      "The server has none of the media types that the responses list. Set Accept with --header.",
    ],
  ],
  [
    415,
    [
      "refused",
      "The server does not take the media type that the document lists. Correct the document.",
    ],
  ],
  [429, ["refused", "Set --rate-limit, or a lower --concurrency."]],
  [501, ["not-implemented", "--exclude what the server does not implement."]],
]);

function explainStatus(response: HttpResponse, attempt: Attempt): Obstacle {
  const [cause, advice] = chooseRemedy(response, attempt);
  return obstacle(cause, "got", String(response.status), advice);
}

function chooseRemedy(
  response: HttpResponse,
  { prepared }: Attempt,
): readonly [UnreachedCause, string] {
  const { status, headers } = response;
  if (leadsToLogin(response)) {
    return ["not-authorised", CREDENTIAL_ADVICE];
  }
  if (isRedirect(status)) {
    const isAbsolute = /^\w+:/.test(headerIn(headers, "location") ?? "");
    if (!isAbsolute) {
      return ["redirected", "Redirects are not followed: list the status in the document."];
    }
    return ["redirected", "Redirects are not followed: give the final address as --base-url."];
  }
  const hasRealItem = prepared.steps.some(({ instance }) => instance !== undefined);
  if ((status === 404 && prepared.steps.length > 0) || (status === 405 && hasRealItem)) {
    return ["not-found", "Give the id of an item in the right state in validValues."];
  }
  const remedy = REMEDIES.get(status);
  if (remedy !== undefined) {
    return remedy;
  }
  if (status >= 500) {
    return ["server-error", "The server fails on a valid request: see its log."];
  }
  return ["refused", "Set values that the server takes in validValues."];
}
