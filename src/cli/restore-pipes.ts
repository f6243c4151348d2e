/** What a stream that writes to a pipe has, though its type does not declare it. */
interface PipeStream {
  readonly _handle?: { setBlocking?(isBlocking: boolean): unknown };
}

/**
 * Bun makes a pipe non-blocking when it writes to it, and leaves it so. In a CI job the next
 * command shares that pipe, and would lose its output with "Resource temporarily unavailable".
 */
export function restorePipesOnExit(): void {
  if (!("Bun" in globalThis)) {
    return;
  }
  process.once("exit", () => {
    for (const stream of [process.stdout, process.stderr]) {
      (stream as PipeStream)._handle?.setBlocking?.(true);
    }
  });
}
