import { setTimeout as sleep } from "node:timers/promises";

/** Spaces requests by the rate limit, and holds them all back while the server asks for a pause. */
export class Pacer {
  private nextStart = 0;

  constructor(
    private readonly perSecond: number | undefined,
    private readonly signal: AbortSignal,
  ) {}

  /** Returns when a request may start, or when the run is stopped. */
  async turn(): Promise<void> {
    const { signal, perSecond } = this;
    while (performance.now() < this.nextStart && !signal.aborted) {
      await sleep(this.nextStart - performance.now(), undefined, { signal }).catch(() => {});
    }
    if (perSecond !== undefined) this.pause(1 / perSecond);
  }

  pause(seconds: number): void {
    this.nextStart = Math.max(this.nextStart, performance.now() + seconds * 1000);
  }
}
