import { setTimeout as sleep } from "node:timers/promises";
import { headerIn } from "../../http/headers.ts";
import type { Operation } from "../../spec/document.ts";
import type { Attempt } from "./prepared-request.ts";

/** Servers give these where an item's state forbids a request, and have then not acted on it. */
const STATUSES_OF_STATE = [405, 409, 423, 425];
const ASKS_FOR_PATIENCE = /\b(try again|retry) (later|shortly|soon|in )|\bnot (yet )?ready\b/i;
const PAUSES_MS = [100, 200, 400, 800, 1600, 3200];
/** A server that ends every refusal with "try again later" must not make the run crawl. */
const MOST_OPERATIONS_WAITED_FOR_IN_VAIN = 3;

/**
 * Waits for an item that the server is still working on, as it often is just after making it.
 * Otherwise chance would decide whether an operation is reached, and its findings would come and go.
 */
export class BusyItems {
  private readonly waitedInVain = new Set<Operation>();

  async sendWhenReady(send: () => Promise<Attempt>): Promise<Attempt> {
    let attempt = await send();
    for (const pause of PAUSES_MS) {
      if (!this.isWorthWaiting(attempt)) {
        return attempt;
      }
      await sleep(pause);
      attempt = await send();
    }
    if (isBusy(attempt)) {
      this.waitedInVain.add(attempt.prepared.profile.operation);
    }
    return attempt;
  }

  private isWorthWaiting(attempt: Attempt): boolean {
    return (
      isBusy(attempt) &&
      !this.waitedInVain.has(attempt.prepared.profile.operation) &&
      this.waitedInVain.size < MOST_OPERATIONS_WAITED_FOR_IN_VAIN
    );
  }
}

function isBusy({ result, testCase }: Attempt): boolean {
  if (result.kind !== "answered") {
    return false;
  }
  const { status, headers, body } = result.response;
  if (!STATUSES_OF_STATE.includes(status) || status === testCase.expectedStatusCode) {
    return false;
  }
  return (
    status === 425 || headerIn(headers, "retry-after") !== undefined || ASKS_FOR_PATIENCE.test(body)
  );
}
