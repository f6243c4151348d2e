import { setImmediate as nextTurn } from "node:timers/promises";

/** Enough turns of the event loop for a request that is a step or two behind to catch up. */
const TURNS = 4;

/**
 * Lets the answers that arrive at about the same time go on together. Otherwise each would be
 * judged, and its successor built and sent, before the next is read. With a fast server that takes
 * half as long again, since the system calls in between drive our code out of the processor's
 * caches. A turn never blocks, so a slow answer holds up no other.
 */
export class AnswerBatch {
  private completion: Promise<void> | undefined;

  join(): Promise<void> {
    this.completion ??= this.gather();
    return this.completion;
  }

  private async gather(): Promise<void> {
    for (let turn = 0; turn < TURNS; turn++) {
      await nextTurn();
    }
    this.completion = undefined;
  }
}
