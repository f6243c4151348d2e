import { setTimeout as sleep } from "node:timers/promises";
import type { Exchange } from "../exchange.ts";
import type { OwnResource } from "../probe-context.ts";

/** A cache or a replica may lag a little behind a write. */
const PAUSES_MS = [200, 800];

/**
 * Reads a resource again while the answer looks wrong. Gives the last exchange if it never stops
 * looking so.
 */
export async function readWhileWrong(
  resource: OwnResource,
  looksWrong: (exchange: Exchange) => boolean,
): Promise<Exchange | undefined> {
  let exchange = await resource.read();
  for (const pause of PAUSES_MS) {
    if (exchange === undefined || !looksWrong(exchange)) {
      return undefined;
    }
    await sleep(pause);
    exchange = await resource.read();
  }
  return exchange && looksWrong(exchange) ? exchange : undefined;
}
