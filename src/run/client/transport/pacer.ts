import { setTimeout as sleep } from "node:timers/promises";

/** Spaces requests by the rate limit. */
export class Pacer {
  private nextStart = 0;

  constructor(private readonly perSecond: number | undefined) {}

  /** Returns when a request may start, or at the signal. */
  async waitForTurn(signal: AbortSignal | undefined): Promise<void> {
    while (performance.now() < this.nextStart && !signal?.aborted) {
      await sleep(this.nextStart - performance.now(), undefined, { signal }).catch(() => {});
    }
    if (this.perSecond !== undefined && !signal?.aborted) {
      this.nextStart = performance.now() + 1000 / this.perSecond;
    }
  }
}
