/** Below this much memory, the runtime's own pace is good enough. */
const LARGE_PROCESS_BYTES = 250e6;
const OPERATIONS_BETWEEN_QUICK_COLLECTIONS = 300;
const OPERATIONS_BETWEEN_FULL_COLLECTIONS = 12_000;

/**
 * Gives a function to call after each operation. Bun lets its heap grow to about twice what is in
 * use, which with a huge document in memory is hundreds of megabytes of garbage. So the function
 * asks for collections sooner.
 */
export async function createGarbageCollector(): Promise<() => void> {
  if (!("Bun" in globalThis) || process.memoryUsage.rss() < LARGE_PROCESS_BYTES) {
    return () => {};
  }
  const { edenGC, gcAndSweep } = await import("bun:jsc");
  let operationCount = 0;
  return () => {
    if (operationCount % OPERATIONS_BETWEEN_FULL_COLLECTIONS === 0) {
      gcAndSweep();
    } else if (operationCount % OPERATIONS_BETWEEN_QUICK_COLLECTIONS === 0) {
      edenGC();
    }
    operationCount++;
  };
}
