import type { Bytes } from "../../file-bytes.ts";

/**
 * Where one entry of a file's map is written, with the comments before it. The offsets count bytes.
 */
export interface MapEntry {
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

/** The parts of a file's map, found without parsing them. */
export interface MapEntries {
  readonly entries: readonly MapEntry[];
  /** Where the text before the first entry ends. */
  readonly headEnd: number;
  /** Where the text after the last entry starts. */
  readonly tailStart: number;
}

/** How many bytes are looked at for a key. */
export const LONGEST_KEY = 4096;

export function measureByteOrderMark(bytes: Bytes): number {
  return bytes.subarray(0, 3).toString() === "\uFEFF" ? 3 : 0;
}
