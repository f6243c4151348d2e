/** Calls `work` for each item, at most `limit` at once. Items are taken only when it is their turn. */
export async function forEachLimited<T>(
  items: Iterable<T>,
  limit: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items[Symbol.iterator]();
  const takeTurns = async (): Promise<void> => {
    for (let next = queue.next(); !next.done; next = queue.next()) await work(next.value);
  };
  const workers = await Promise.allSettled(Array.from({ length: limit }, takeTurns));
  // A failure is passed on only once nothing is under way, so that clean-up sees all that was made.
  for (const worker of workers) if (worker.status === "rejected") throw worker.reason;
}

/** Lets a number of callers through at once, in the order in which they came. */
export class Semaphore {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async use<T>(work: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next === undefined) this.free++;
      else next();
    }
  }
}
