import { findResponseKey } from "../../spec/read-responses.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { findBodyType } from "./support/body-type.ts";
import { findAnswerToJudge } from "./support/documented-answer.ts";

/** Finds a status that the operation does not list. */
export class UndocumentedStatusCheck implements Check {
  readonly id = "undocumented-status";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const { operation } = exchange;
    const response = findAnswerToJudge(exchange);
    // OpenAPI 3.1 lets an operation say nothing about its responses.
    if (response === undefined || operation.statuses.length === 0) {
      return;
    }
    const { status } = response;
    if (findResponseKey(operation, status) !== undefined) {
      return;
    }
    const request = exchange.kind === "valid" ? "The valid request" : `"${exchange.testCase.name}"`;
    const mediaType = findBodyType(response);
    yield {
      title: `The document does not list the status ${status}`,
      rule: String(status),
      detail: `${request} got ${status}, and the operation lists ${operation.statuses.join(", ")}.`,
      pointer: `${operation.pointer}/responses`,
      amendments: [{ kind: "status", operation: operation.pointer, status, mediaType }],
    };
  }
}
