import { lazy } from "../data/collections.ts";

/** A place in a text. Both numbers start at 1. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

/** Turns offsets into positions. The lines are counted once, on first use. */
export function positionsIn(text: string): (offset: number) => TextPosition {
  const lineStarts = lazy(() => {
    const starts = [0];
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) {
      starts.push(end + 1);
    }
    return starts;
  });
  return (offset) => {
    const starts = lineStarts();
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}

export function describePosition(source: string, position: TextPosition | undefined): string {
  return position ? `${source}:${position.line}:${position.column}` : source;
}
