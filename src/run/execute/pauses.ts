import { setTimeout as sleep } from "node:timers/promises";
import { headerIn } from "../../http/headers.ts";
import { WRONG_STATE } from "../../policy/statuses.ts";
import type { Operation } from "../../spec/document.ts";
import type { ApiClient } from "../client/api-client.ts";
import type { HttpResponse } from "../client/http-messages.ts";
import type { Attempt } from "./prepared-request.ts";
import { readResponse } from "./prepared-request.ts";

const MOST_RETRIES = 4;
const LONGEST_PAUSE_SECONDS = 120;
const MOST_THROTTLED_IN_A_ROW = 10;
const ASKS_FOR_PATIENCE = /\b(try again|retry) (later|shortly|soon|in )|\bnot (yet )?ready\b/i;
const PAUSES_FOR_AN_ITEM = [0.1, 0.2, 0.4, 0.8, 1.6, 3.2];
/** A server that ends every refusal with "try again later" must not make the run crawl. */
const MOST_OPERATIONS_WAITED_FOR_IN_VAIN = 3;

/** Whether an answer says that the request came too soon, and not that it is wrong. */
export function isThrottled({ status, headers }: HttpResponse): boolean {
  return status === 429 || (status === 503 && headerIn(headers, "retry-after") !== undefined);
}

/** In seconds. The header holds either those or a date. */
function readRetryAfter({ headers }: Pick<HttpResponse, "headers">): number | undefined {
  const text = headerIn(headers, "retry-after") ?? "";
  const seconds = /^\d+(\.\d+)?$/.test(text)
    ? Number(text)
    : (Date.parse(text) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

/** Decides which refused requests are sent again, and holds them back until then. */
export class Pauses {
  private readonly ends = new Map<Operation, number>();
  private endForAll = 0;
  private throttledInARow = 0;
  private readonly waitedInVain = new Set<Operation>();

  /** Is told which operation has to wait, or nothing where all do. */
  onPause: (operation: Operation | undefined, seconds: number) => void = () => {};

  constructor(private readonly client: ApiClient) {}

  /** Nothing where there is no pause, which spares most requests a turn of the event loop. */
  waitFor(operation: Operation, isCleanUp: boolean): Promise<void> | undefined {
    const left = Math.max(this.endForAll, this.ends.get(operation) ?? 0) - performance.now();
    if (left <= 0 || (this.client.stopped !== undefined && !isCleanUp)) {
      return undefined;
    }
    return sleep(Math.min(left, 100)).then(() => this.waitFor(operation, isCleanUp));
  }

  /** Whether a request that was refused `retries` times before is worth another try. */
  async shouldRetry(attempt: Attempt, retries: number, isCleanUp: boolean): Promise<boolean> {
    const response = readResponse(attempt);
    if (response === undefined || response.status === attempt.testCase.expectedStatusCode) {
      return false;
    }
    const { operation } = attempt.prepared.profile;
    if (isThrottled(response) || (isCleanUp && response.status === 503)) {
      return this.backOff(operation, readRetryAfter(response) ?? 2 ** retries / 2, retries);
    }
    this.throttledInARow = 0;
    return isBusy(response) && this.waitForItem(operation, retries);
  }

  /** A limit that two operations meet at once is the whole server's. */
  private backOff(operation: Operation, seconds: number, retries: number): boolean {
    if (seconds > LONGEST_PAUSE_SECONDS) {
      this.client.stop(`The server asks for a pause of ${Math.ceil(seconds)} s.`);
      return false;
    }
    if (retries >= MOST_RETRIES) {
      if (++this.throttledInARow >= MOST_THROTTLED_IN_A_ROW) {
        this.client.stop("The server answers only 429.");
      }
      return false;
    }
    const now = performance.now();
    const end = now + seconds * 1000;
    const isForAll = [...this.ends].some(([other, until]) => other !== operation && until > now);
    this.ends.set(operation, Math.max(end, this.ends.get(operation) ?? 0));
    this.endForAll = isForAll ? Math.max(end, this.endForAll) : this.endForAll;
    this.onPause(isForAll ? undefined : operation, seconds);
    return true;
  }

  /**
   * A server is often still working on an item just after making it. Without a wait, chance would
   * decide whether an operation is reached, and its findings would come and go.
   */
  private async waitForItem(operation: Operation, retries: number): Promise<boolean> {
    const seconds = PAUSES_FOR_AN_ITEM[retries];
    if (seconds === undefined) {
      this.waitedInVain.add(operation);
    }
    if (
      this.waitedInVain.has(operation) ||
      this.waitedInVain.size >= MOST_OPERATIONS_WAITED_FOR_IN_VAIN
    ) {
      return false;
    }
    await sleep((seconds ?? 0) * 1000);
    return true;
  }
}

function isBusy({ status, headers, body }: HttpResponse): boolean {
  return (
    WRONG_STATE.includes(status) &&
    (status === 425 ||
      headerIn(headers, "retry-after") !== undefined ||
      ASKS_FOR_PATIENCE.test(body))
  );
}
