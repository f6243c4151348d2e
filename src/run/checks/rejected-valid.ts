import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { describeCasePart, findCaseRule, nameCaseValue } from "./support/describe-place.ts";

/** Groups the valid requests that the server refused. */
export class RejectedValidCheck implements Check {
  readonly id = "rejected-valid";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const { operation, evidence, testCase, judgement } = exchange;
    if (judgement?.cause !== "rejected") {
      return;
    }
    const pointer = evidence?.constraints[0]?.pointer;
    yield {
      title: `The server refuses a valid request for ${nameCaseValue(exchange)}`,
      cause: pointer ?? `${operation.name} ${testCase.name}`,
      rule: findCaseRule(exchange),
      part: describeCasePart(exchange),
      pointer,
      detail: judgement.message,
    };
  }
}
