import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError } from "../model/errors.ts";
import { describeFileError } from "../parsing/read-text.ts";

/**
 * Bytes that are read part by part, since a file of suites can be larger than any string. A
 * `Buffer` is one.
 */
export interface Bytes {
  readonly length: number;
  subarray(start: number, end: number): Buffer;
}

const BLOCK_BYTES = 1 << 20;

export function* readBlocks(bytes: Bytes, length: number = bytes.length): Iterable<Buffer> {
  for (let start = 0; start < length; start += BLOCK_BYTES) {
    yield bytes.subarray(start, Math.min(length, start + BLOCK_BYTES));
  }
}

export class FileBytes implements Bytes {
  readonly length: number;
  readonly mode: number;
  private readonly file: number;

  constructor(private readonly path: string) {
    this.file = this.attempt(() => openSync(path, "r"));
    const stats = fstatSync(this.file);
    this.length = stats.size;
    this.mode = stats.mode;
  }

  subarray(start: number, end: number): Buffer {
    const part = Buffer.allocUnsafe(Math.max(0, Math.min(end, this.length) - start));
    for (let filled = 0; filled < part.length; ) {
      const count = this.attempt(() =>
        readSync(this.file, part, filled, part.length - filled, start + filled),
      );
      if (count === 0) {
        throw new InputError(`Cannot read ${this.path}: it was changed during the run.`);
      }
      filled += count;
    }
    return part;
  }

  close(): void {
    closeSync(this.file);
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (thrown) {
      throw new InputError(`Cannot read ${this.path}: ${describeFileError(thrown)}.`);
    }
  }
}
