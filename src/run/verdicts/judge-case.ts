import type { Evidence } from "../../proof/ledger.ts";
import type { SentCase } from "../case-sender.ts";
import type { Attempt } from "../provision/prepared-request.ts";
import type { Provisioner } from "../provision/provisioner.ts";
import type { Obstacle } from "./obstacles.ts";
import { failed, inconclusive, type Judgement, skipped } from "./trial.ts";
import { judge } from "./verdict-table.ts";

/** How an operation's valid request fared. */
interface ValidOutcome {
  readonly valid: Attempt;
  readonly obstacle: Obstacle | undefined;
}

export function judgeCase(
  sent: SentCase,
  evidence: Evidence | undefined,
  { valid, obstacle }: ValidOutcome,
  { context }: Provisioner,
): Judgement {
  const { result, prepared, testCase } = sent;
  if (result.kind === "not-sent") return skipped(result.cause, result.message);
  if (result.kind === "unanswered") {
    if (!result.wasSent) return inconclusive("unreachable", `The request was not sent: ${result.fault}.`);
    if (context.client.stopped !== undefined)
      return inconclusive("unreachable", "It was under way when the run stopped.");
    return failed("no-answer", `No answer: ${result.fault}.`);
  }
  const { profile, missing, steps, freshValues } = prepared;
  const isTargetSpent = profile.operation.method === "DELETE" && steps.length > 0 && steps.at(-1)?.isExclusive !== true;
  return judge({
    testCase,
    evidence,
    operation: profile.operation,
    response: result.response,
    valid: valid.result.kind === "answered" ? valid.result.response : undefined,
    advice: describeObstacle(obstacle),
    isStrict: context.run.strictStatus,
    hasCredentialDied: context.dispatcher.watch.hasDied,
    mayLackItem: sent.changesId || isTargetSpent || missing.length > valid.prepared.missing.length,
    mayCollide: freshValues.length === 0 || testCase.expectedStatusCode < 400,
  });
}

/** The verdict on a case that is not worth sending, since the valid request has fared badly. */
export function judgeUnsent({ valid: { result }, obstacle }: ValidOutcome): Judgement {
  if (result.kind === "answered") {
    return inconclusive(
      "valid-refused",
      `The valid request got ${result.response.status}, so this one was not sent. ${describeObstacle(obstacle)}`,
    );
  }
  if (result.kind === "unanswered" && !result.wasSent)
    return inconclusive("unreachable", `The request was not sent: ${result.fault}.`);
  const fault = result.kind === "unanswered" ? result.fault : "it was not sent";
  return inconclusive("valid-refused", `The valid request got no answer, so this one was not sent: ${fault}.`);
}

function describeObstacle(obstacle: Obstacle | undefined): string {
  if (obstacle === undefined) return "";
  return obstacle.cause === "needs-resource" ? `It ${obstacle.predicate[0]}. ${obstacle.advice}` : obstacle.advice;
}
