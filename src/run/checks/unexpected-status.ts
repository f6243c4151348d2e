import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { describeCasePart, findCaseRule } from "./support/describe-place.ts";

const CAUSES_OF_OTHER_CHECKS = new Set(["accepted", "rejected", "server-error", "no-answer"]);

/**
 * Groups the failed cases that no other check does, by the status that they got and the one that
 * they expect.
 */
export class UnexpectedStatusCheck implements Check {
  readonly id = "unexpected-status";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const { testCase, evidence, response, judgement } = exchange;
    if (judgement?.verdict !== "failed" || CAUSES_OF_OTHER_CHECKS.has(judgement.cause)) {
      return;
    }
    yield {
      title: `The server answers ${response?.status} where ${testCase.expectedStatusCode} is expected`,
      rule: findCaseRule(exchange),
      part: describeCasePart(exchange),
      pointer: evidence?.constraints[0]?.pointer,
      detail: judgement.message,
    };
  }
}
