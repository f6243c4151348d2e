import { describeRoute } from "../../model/test-case.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { describeCasePart, findCaseRule } from "./support/describe-place.ts";

/** Groups the requests that the server dropped or let time out, while it answered others. */
export class NoAnswerCheck implements Check {
  readonly id = "no-answer";
  readonly category = "crash";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const { kind, operation, evidence, response, judgement } = exchange;
    const isDroppedProbe = kind === "probe" && response === undefined;
    if (judgement?.cause !== "no-answer" && !isDroppedProbe) {
      return;
    }
    const rule = findCaseRule(exchange);
    yield {
      title: `${describeRoute(operation)} gives no answer to some requests`,
      rule,
      part: describeCasePart(exchange),
      pointer: evidence?.constraints[0]?.pointer,
      detail: judgement?.message,
      habits: [{ title: `The server gives no answer to the requests of ${rule}`, fewestCauses: 3 }],
    };
  }
}
