import { sameValue } from "../../data/values.ts";
import { NO_ITEM } from "../../policy/statuses.ts";
import type { Evidence } from "../../proof/ledger.ts";
import { listInputs, readInput } from "../../resources/requests/inputs.ts";
import { findReference, isIdInput } from "../../resources/requests/references.ts";
import type { SendResult } from "../client/send-result.ts";
import type { Engine } from "../engine.ts";
import type { RunContext } from "../execute/context.ts";
import { isFailure } from "../execute/crash-log.ts";
import type { Attempt } from "../execute/prepared-request.ts";
import type { SentCase } from "./case-sender.ts";
import type { Obstacle } from "./obstacles.ts";
import { failed, inconclusive, type Judgement, skipped } from "./trial.ts";
import { judge } from "./verdict-table.ts";

/** How an operation's valid request fared. */
interface ValidResult {
  readonly valid: Attempt;
  readonly obstacle: Obstacle | undefined;
}

export function judgeCase(
  sent: SentCase,
  evidence: Evidence | undefined,
  { valid, obstacle }: ValidResult,
  { context, executor }: Engine,
): Judgement {
  const { result, prepared, testCase } = sent;
  if (result.kind === "not-sent") {
    return skipped(result.cause, result.message);
  }
  if (result.outage !== undefined && context.client.hasServerDied) {
    return inconclusive("unreachable", "It was under way when the server went away.");
  }
  if (sent.isMerelySlow) {
    return inconclusive(
      "unreachable",
      "It got no answer, but the operation is slow anyway. Raise --timeout.",
    );
  }
  if (result.kind === "unanswered") {
    return judgeUnanswered(result, context);
  }
  if (isFailure(sent) && context.client.stopped !== undefined && !sent.hasComeAgain) {
    return inconclusive("unreachable", "The run stopped before its crash could be confirmed.");
  }
  const { profile, missing, steps, assignments } = prepared;
  const isTargetSpent =
    profile.operation.method === "DELETE" && steps.length > 0 && steps.at(-1)?.isExclusive !== true;
  return judge({
    testCase,
    evidence,
    operation: profile.operation,
    response: result.response,
    valid: valid.result.kind === "answered" ? valid.result.response : undefined,
    advice: describeObstacle(obstacle),
    isStrict: context.run.strictStatus,
    hasCredentialDied: executor.watch.hasDied,
    mayLackItem:
      sent.changesId ||
      isTargetSpent ||
      missing.length > valid.prepared.missing.length ||
      (NO_ITEM.includes(result.response.status) && hasMadeUpId(sent, context)),
    mayCollide:
      testCase.expectedStatusCode < 400 ||
      (profile.effect !== "create-item" &&
        assignments.every(({ binding }) => binding?.source.kind !== "fresh")),
  });
}

function judgeUnanswered(
  { wasSent, fault }: SendResult & { kind: "unanswered" },
  { client }: RunContext,
): Judgement {
  if (!wasSent) {
    return inconclusive("unreachable", `The request was not sent: ${fault}.`);
  }
  return client.stopped === undefined
    ? failed("no-answer", `No answer: ${fault}.`)
    : inconclusive("unreachable", "It was under way when the run stopped.");
}

/** Whether a case names something, outside its path, that its valid request does not name. */
function hasMadeUpId({ testCase, prepared }: Attempt, { document, catalog }: RunContext): boolean {
  const { profile, template } = prepared;
  return listInputs(testCase, profile.operation, document).some((input) => {
    const value = readInput(testCase, input);
    if (value === undefined || sameValue(value, readInput(template.validCase, input))) {
      return false;
    }
    return isIdInput(input) || findReference(input, profile, catalog) !== undefined;
  });
}

/** The verdict on a case that is not worth sending, since the valid request has fared badly. */
export function judgeUnsent({ valid: { result }, obstacle }: ValidResult): Judgement {
  if (result.kind === "answered") {
    return inconclusive(
      "valid-refused",
      `The valid request got ${result.response.status}, so this one was not sent. ${describeObstacle(obstacle)}`,
    );
  }
  if (result.kind === "unanswered" && !result.wasSent) {
    return inconclusive("unreachable", `The request was not sent: ${result.fault}.`);
  }
  const fault = result.kind === "unanswered" ? result.fault : "it was not sent";
  return inconclusive(
    "valid-refused",
    `The valid request got no answer, so this one was not sent: ${fault}.`,
  );
}

function describeObstacle(obstacle: Obstacle | undefined): string {
  if (obstacle === undefined) {
    return "";
  }
  return obstacle.cause === "needs-resource"
    ? `It ${obstacle.predicate[0]}. ${obstacle.advice}`
    : obstacle.advice;
}
