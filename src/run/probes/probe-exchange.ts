import type { Exchange } from "../checks/exchange.ts";
import { toExchange } from "../checks/to-exchange.ts";
import type { RunContext } from "../execute/context.ts";
import { isFailure } from "../execute/crash-log.ts";
import type { Attempt, Item } from "../execute/prepared-request.ts";

/**
 * Nothing for a request that was held back, or that the end of the run or a lost connection kept
 * from the server.
 */
export function toProbeExchange(attempt: Attempt, { client }: RunContext): Exchange | undefined {
  const { result } = attempt;
  const isCutOff = isFailure(attempt) && client.stopped !== undefined && !attempt.hasComeAgain;
  return isCutOff || attempt.isMerelySlow || (result.kind === "unanswered" && !result.wasSent)
    ? undefined
    : toExchange("probe", attempt);
}

/** A get-or-create may answer with an item that an earlier request made, and others still use. */
export function listMade({ items, write }: Attempt, { holdings }: RunContext): Item[] {
  return items.filter(({ id }) => holdings.get(id)?.write === write);
}
