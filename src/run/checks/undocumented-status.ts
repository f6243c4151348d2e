import { findResponseKey } from "../../spec/read-responses.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { findAnswerToJudge } from "./support/documented-answer.ts";

/** Finds a status that the operation does not list. */
export class UndocumentedStatusCheck implements Check {
  readonly id = "undocumented-status";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const { operation } = exchange;
    const status = findAnswerToJudge(exchange)?.status;
    // OpenAPI 3.1 lets an operation say nothing about its responses.
    if (status === undefined || operation.statuses.length === 0) {
      return;
    }
    if (findResponseKey(operation, status) !== undefined) {
      return;
    }
    yield {
      title: `The document does not list the status ${status}`,
      rule: String(status),
      detail: exchange.kind === "valid" ? undefined : `The case is "${exchange.testCase.name}".`,
      pointer: `${operation.pointer}/responses`,
    };
  }
}
