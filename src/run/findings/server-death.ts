import { describeRoute } from "../../model/test-case.ts";
import type { Exchange } from "../checks/exchange.ts";
import { toExchange } from "../checks/to-exchange.ts";
import type { Engine } from "../engine.ts";
import type { Inspection } from "./inspection.ts";

const MOST_NAMED = 8;

/** The worst finding there is. A dead server cannot be asked again, so all the suspects are named. */
export function noteServerDeath({ context, executor }: Engine, inspection: Inspection): void {
  const check = inspection.settings.checks.find(({ id }) => id === "server-error");
  const { suspects, recent } = executor;
  const attempts = suspects.length > 0 ? suspects : recent.toReversed();
  const exchanges = attempts
    .flatMap((attempt) => toExchange("probe", attempt) ?? [])
    .slice(0, MOST_NAMED);
  const [first] = exchanges;
  if (!context.client.hasServerDied || check === undefined || first === undefined) {
    return;
  }
  const describe = ({ request, testCase }: Exchange): string =>
    `${request.method} ${request.url.slice(context.client.baseUrl.length).slice(0, 200)} ("${testCase.name}")`;
  const isOne = exchanges.length === 1;
  const when = suspects.length > 0 ? `${isOne ? "was" : "were"} under way` : "got the last answers";
  inspection.sightings.add(
    check,
    {
      title: isOne
        ? `${describeRoute(first.operation)} brings the server down`
        : `One of ${exchanges.length} requests brings the server down`,
      cause: "server down",
      rule: "server-down",
      detail: `The server has not answered since ${exchanges.map(describe).join(", ")} ${when}.${isOne ? "" : " --concurrency 1 narrows that down."}`,
      after: exchanges.slice(1),
      symptom: { kind: "failure" },
      isFatal: true,
    },
    first,
  );
}
