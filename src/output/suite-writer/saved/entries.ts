import type { Bytes } from "../../file-bytes.ts";

/** Where one entry of a file's map is written, with the comments before it. The offsets count bytes. */
export interface Entry {
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

/** The parts of a file's map, found without parsing them. */
export interface Entries {
  readonly entries: readonly Entry[];
  readonly headEnd: number;
  readonly tailStart: number;
}

/** How many bytes are looked at for a key. */
export const LONGEST_KEY = 4096;

/** The length of the byte-order mark, if there is one. */
export function markLength(bytes: Bytes): number {
  return bytes.subarray(0, 3).toString() === "\uFEFF" ? 3 : 0;
}
