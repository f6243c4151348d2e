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
