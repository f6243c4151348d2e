import { setImmediate as nextTurn } from "node:timers/promises";

/** Several answers of this size at once take much memory. */
export const LARGE_ANSWER = 1024 * 1024;
const BYTES_BETWEEN_COLLECTIONS = 8 * LARGE_ANSWER;

/** Lets large answers go on one at a time, since each takes several times its size once it is parsed. */
export class LargeAnswers {
  private last: Promise<void> = Promise.resolve();
  private uncollectedBytes = 0;

  /** By the next turn of the event loop, the answer before this one has been dealt with. */
  admit(bytes: number): Promise<void> {
    this.last = this.last.then(() => nextTurn()).then(() => this.collectGarbage(bytes));
    return this.last;
  }

  /** Bun would let hundreds of megabytes pile up first. */
  private collectGarbage(bytes: number): void {
    this.uncollectedBytes += bytes;
    if (this.uncollectedBytes > BYTES_BETWEEN_COLLECTIONS) {
      this.uncollectedBytes = 0;
      (globalThis as { Bun?: { gc(isFull: boolean): void } }).Bun?.gc(true);
    }
  }
}
