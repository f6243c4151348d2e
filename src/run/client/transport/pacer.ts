import { setTimeout as sleep } from "node:timers/promises";

/** Spaces requests by the rate limit, and holds them all back while the server asks for a pause. */
export class Pacer {
  private nextStart = 0;

  constructor(private readonly perSecond: number | undefined) {}

  /** Returns when a request may start, or at the signal. */
  async waitForTurn(signal: AbortSignal | undefined): Promise<void> {
    while (performance.now() < this.nextStart && !signal?.aborted) {
      await sleep(this.nextStart - performance.now(), undefined, { signal }).catch(() => {});
    }
    if (this.perSecond !== undefined && !signal?.aborted) {
      this.pause(1 / this.perSecond);
    }
  }

  pause(seconds: number): void {
    this.nextStart = Math.max(this.nextStart, performance.now() + seconds * 1000);
  }
}
