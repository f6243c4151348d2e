import type { Exchange } from "../checks/exchange.ts";
import { describeSetUp } from "../describe-set-up.ts";
import type { Attempt } from "../provision/prepared-request.ts";
import type { ProvisionContext } from "../provision/provision-context.ts";
import { toExchange } from "../to-exchange.ts";

/**
 * Nothing for a request that was held back, or that the end of the run or a lost connection kept
 * from the server.
 */
export function toProbeExchange(
  attempt: Attempt,
  { client }: ProvisionContext,
): Exchange | undefined {
  const { result, prepared } = attempt;
  if (result.kind === "unanswered" && (!result.wasSent || client.stopped !== undefined)) {
    return undefined;
  }
  const exchange = toExchange("probe", attempt);
  return exchange && { ...exchange, describeSetUp: () => describeSetUp(prepared, client) };
}
