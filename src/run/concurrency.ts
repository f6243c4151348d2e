/**
 * Calls `work` for each item, at most `limit` at once. Items are taken only when it is their turn.
 */
export async function forEachLimited<T>(
  items: Iterable<T>,
  limit: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items[Symbol.iterator]();
  const takeTurns = async (): Promise<void> => {
    for (let next = queue.next(); !next.done; next = queue.next()) {
      await work(next.value);
    }
  };
  const workers = await Promise.allSettled(Array.from({ length: limit }, takeTurns));
  // A failure is passed on only once nothing is under way, so that clean-up sees all that was made.
  for (const worker of workers) {
    if (worker.status === "rejected") {
      throw worker.reason;
    }
  }
}

/** Lets a number of callers through at once, in the order in which they came. */
export class Semaphore {
  private readonly waiting: { readonly places: number; readonly admit: () => void }[] = [];
  private free: number;

  constructor(private readonly size: number) {
    this.free = size;
  }

  /**
   * With `isAlone`, the work waits until no other is under way, and holds up all that comes after
   * it.
   */
  async use<T>(work: () => Promise<T>, isAlone = false): Promise<T> {
    const places = isAlone ? this.size : 1;
    await new Promise<void>((admit) => {
      this.waiting.push({ places, admit });
      this.admitWaiting();
    });
    try {
      return await work();
    } finally {
      this.free += places;
      this.admitWaiting();
    }
  }

  private admitWaiting(): void {
    for (
      let next = this.waiting[0];
      next !== undefined && next.places <= this.free;
      next = this.waiting[0]
    ) {
      this.waiting.shift();
      this.free -= next.places;
      next.admit();
    }
  }
}
