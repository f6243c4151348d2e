import { setTimeout as sleep } from "node:timers/promises";
import type { Item } from "./prepared-request.ts";

/** A return is waited for so many times as long as a creation takes. */
const PATIENCE = 3;

/** Lets those who want an item that takes seconds to make wait their turn, and for one that is out. */
export class SlowSupply {
  private readonly lent = new Set<Item>();
  private queue: Promise<unknown> = Promise.resolve();
  private onReturn: (() => void) | undefined;

  constructor(private readonly creationMs: number) {}

  enqueue(take: () => Promise<Item | undefined>): Promise<Item | undefined> {
    const taken = this.queue.then(take, take);
    this.queue = taken;
    return taken;
  }

  noteLent(item: Item): void {
    this.lent.add(item);
  }

  noteReturned(item: Item): void {
    this.lent.delete(item);
    this.onReturn?.();
  }

  /** Those that take too long are not waited for again. `lease` has the asker's own items. */
  async awaitReturn(lease: ReadonlySet<Item> | undefined): Promise<void> {
    const awaited = [...this.lent].filter((item) => !lease?.has(item));
    if (awaited.length === 0) {
      return;
    }
    const returned = new AbortController();
    this.onReturn = () => returned.abort();
    await sleep(this.creationMs * PATIENCE, undefined, { signal: returned.signal }).catch(() => {});
    for (const item of returned.signal.aborted ? [] : awaited) {
      this.lent.delete(item);
    }
  }
}
