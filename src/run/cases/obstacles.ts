import { headerIn } from "../../http/headers.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { HeldBack } from "../../policy/authorize.ts";
import { findDanger } from "../../policy/dangers.ts";
import { isRedirect, isRefusalStatus, leadsToLogin, MAYBE_NO_ITEM } from "../../policy/statuses.ts";
import type { Resource } from "../../resources/model.ts";
import { nameOne, withArticle } from "../../resources/words.ts";
import type { HttpResponse } from "../client/http-messages.ts";
import { summariseRefusal } from "../discover/describe-refusal.ts";
import type { Engine } from "../engine.ts";
import type { RunContext } from "../execute/context.ts";
import type { Attempt } from "../execute/prepared-request.ts";
import { readStatus } from "../execute/prepared-request.ts";
import type { UnreachedCause } from "../report/reach-report.ts";
import type { Suggestion } from "./suggestions.ts";
import { describeTries, suggestId, suggestValues } from "./suggestions.ts";
import { isSuccess } from "./trial.ts";

/** Why an operation was not reached. Operations with the same words are reported together. */
export interface Obstacle {
  readonly cause: UnreachedCause;
  /** What follows "1 operation" and "2 operations". */
  readonly predicate: readonly [singular: string, plural: string];
  /** The one thing to set, in a sentence. */
  readonly advice: string;
  /** The config that would mend it. */
  readonly settings?: readonly Suggestion[];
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

const NOT_SENT = {
  "no-credential": obstacle("no-credential", "needs|need", "a credential", CREDENTIAL_ADVICE),
  unsendable: obstacle(
    "no-valid-request",
    "has|have",
    "a valid request that HTTP cannot carry",
    "Give other values in validValues.",
  ),
  stopped: obstacle(
    "stopped",
    "was|were",
    "not tried, since the run stopped",
    "Mend the cause of the stop.",
  ),
};

/** Nothing where the server accepted the valid request. */
export function findObstacle(attempt: Attempt, engine: Engine): Obstacle | undefined {
  const { result, prepared } = attempt;
  const { context } = engine;
  if (result.kind === "not-sent") {
    return "heldBack" in result
      ? explainHeldBack(result.heldBack, attempt, context)
      : NOT_SENT[result.cause];
  }
  if (result.kind === "unanswered") {
    return obstacle(
      "no-answer",
      "got",
      "no answer",
      "Check that the server is up, or raise --timeout.",
    );
  }
  const { response } = result;
  if (isSuccess(response, prepared.profile.operation) && !leadsToLogin(response)) {
    return undefined;
  }
  const [missing] = prepared.missing;
  if (missing === undefined || !MAYBE_NO_ITEM.includes(response.status)) {
    return explainStatus(response, attempt, engine);
  }
  return prepared.forgone
    ? explainHeldBack(prepared.forgone, attempt, context)
    : explainMissing(missing, attempt, engine);
}

function explainHeldBack(
  { remedy, reason }: HeldBack,
  { prepared }: Attempt,
  { run }: RunContext,
): Obstacle {
  if (remedy === "writes") {
    return obstacle(
      "writes-not-allowed",
      "writes|write",
      "data",
      "--allow-writes sends valid writes, with real ids.",
    );
  }
  if (remedy === "id") {
    const why = "held back, since any id in the path could be somebody's";
    return obstacle(
      "held-back",
      "was|were",
      why,
      "Give the id of an item that may be changed or removed in validValues, under the operation.",
    );
  }
  const all = run.allowDestructive ? "" : ", and --allow-destructive all of them, last of all";
  const advice = `--allow SELECTOR sends those that it names${all}.`;
  return findDanger(prepared.profile) === null
    ? obstacle("held-back", "was|were", `held back, each since ${reason}`, advice)
    : obstacle("held-back", "was|were", "held back as destructive", advice);
}

function readHeldBack({ result }: Attempt): HeldBack | undefined {
  return "heldBack" in result ? result.heldBack : undefined;
}

function explainMissing(resource: Resource, attempt: Attempt, engine: Engine): Obstacle {
  const problem = engine.recipes.findProblem(resource);
  const forgone =
    problem?.attempt && (problem.attempt.prepared.forgone ?? readHeldBack(problem.attempt));
  if (problem?.attempt && forgone?.remedy === "consent") {
    const route = describeRoute(problem.attempt.prepared.profile.operation);
    const why = `held back for want of ${withArticle(nameOne(resource))}: ${route} would make one, but ${forgone.reason}`;
    return obstacle("held-back", "was|were", why, `--allow '${route}' sends it.`);
  }
  // A child is missing because its parent is, and one value mends both.
  const [outer] = problem?.attempt?.prepared.missing ?? [];
  if (
    outer !== undefined &&
    problem?.attempt &&
    outer.id !== resource.id &&
    outer.id.length < resource.id.length
  ) {
    return explainMissing(outer, problem.attempt, engine);
  }
  return adviseOnMissing(resource, attempt, engine);
}

function adviseOnMissing(resource: Resource, { prepared }: Attempt, engine: Engine): Obstacle {
  const { context, recipes } = engine;
  const problem = recipes.findProblem(resource);
  const known =
    resource.recipes.length === 0
      ? "the document shows no way to get one"
      : "none was made or found";
  const needs = `${withArticle(nameOne(resource))}: ${problem?.text ?? known}`;
  if (resource.recipes.some(({ kind }) => kind === "make") && !context.run.allowWrites) {
    return obstacle("needs-resource", "needs|need", needs, "--allow-writes makes one.");
  }
  const refusal =
    problem?.attempt && isRefusalStatus(readStatus(problem.attempt)) ? problem.attempt : undefined;
  const values = refusal ? suggestValues(refusal, engine) : [];
  if (refusal !== undefined && values.length > 0) {
    const advice = `${describeTries(refusal, engine)}Give values that the server takes in validValues.`;
    return { ...obstacle("needs-resource", "needs|need", needs, advice), settings: values };
  }
  const advice = `Give an id in validValues, or set resources.recipes for ${resource.id}.`;
  return {
    ...obstacle("needs-resource", "needs|need", needs, advice),
    settings: suggestId(resource, prepared, engine),
  };
}

/** What a status of a valid request usually means, and what to do about it. */
const REMEDIES: ReadonlyMap<number, readonly [UnreachedCause, string]> = new Map([
  [401, ["not-authorised", CREDENTIAL_ADVICE]],
  [
    403,
    ["not-authorised", "Give a credential with more rights, or --exclude what it may not use."],
  ],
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

function explainStatus(response: HttpResponse, attempt: Attempt, engine: Engine): Obstacle {
  const remedy = chooseRemedy(response, attempt, engine);
  if (remedy !== undefined) {
    return obstacle(remedy[0], "got", String(response.status), remedy[1]);
  }
  const refusal = summariseRefusal(attempt.result).replace(/^got /, "");
  const advice = `${describeTries(attempt, engine)}Set values that the server takes in validValues.`;
  return {
    ...obstacle("refused", "got", refusal, advice),
    settings: suggestValues(attempt, engine),
  };
}

function chooseRemedy(
  response: HttpResponse,
  { prepared }: Attempt,
  { validRequests }: Engine,
): readonly [UnreachedCause, string] | undefined {
  const { status } = response;
  if (leadsToLogin(response)) {
    return ["not-authorised", CREDENTIAL_ADVICE];
  }
  const isAddressRight = [...validRequests.discoveries.values()].some(
    ({ acceptedPlan }) => acceptedPlan,
  );
  if (isRedirect(status)) {
    return ["redirected", adviseOnRedirect(response, isAddressRight)];
  }
  const hasRealItem = prepared.steps.some(({ item }) => item !== undefined);
  if ((status === 404 && prepared.steps.length > 0) || (status === 405 && hasRealItem)) {
    return ["not-found", "Give the id of an item in the right state in validValues."];
  }
  if (status === 404 || status === 405) {
    const address = isAddressRight ? "" : "that --base-url ends in the API's base path, and ";
    return ["not-found", `Check ${address}that the server has this feature on.`];
  }
  return (
    REMEDIES.get(status) ??
    (status >= 500
      ? ["server-error", "The server fails on a valid request: see its log."]
      : undefined)
  );
}

function adviseOnRedirect({ headers }: HttpResponse, isAddressRight: boolean): string {
  const isOtherAddress = /^\w+:/.test(headerIn(headers, "location") ?? "") && !isAddressRight;
  const remedy = isOtherAddress
    ? "give the final address as --base-url"
    : "list the status in the document";
  return `Redirects are not followed: ${remedy}.`;
}
