import { Buffer } from "node:buffer";
import { type Bytes, readBlocks } from "./file-bytes.ts";

/** What a file holds, whole or in pieces. */
export type OutputContent = string | Iterable<string | Uint8Array>;

const BUFFERED_CHARS = 1 << 16;

/**
 * Joins small pieces of text, so that they take few system calls. It gives at least one block, and
 * each is only good until the next is asked for.
 */
export function* encodeInBlocks(content: OutputContent): Iterable<Uint8Array> {
  const encode = createBlockEncoder();
  let pendingText = "";
  for (const piece of typeof content === "string" ? [content] : content) {
    if (typeof piece === "string") {
      pendingText += piece;
      if (pendingText.length < BUFFERED_CHARS) {
        continue;
      }
    }
    yield encode(pendingText);
    pendingText = "";
    if (typeof piece !== "string") {
      yield piece;
    }
  }
  yield encode(pendingText);
}

/** Encodes each text over the one before, since a large file would else leave as much garbage. */
function createBlockEncoder(): (text: string) => Uint8Array {
  let buffer = Buffer.alloc(0);
  return (text) => {
    const length = Buffer.byteLength(text);
    if (length > buffer.length) {
      buffer = Buffer.allocUnsafe(length);
    }
    return buffer.subarray(0, buffer.write(text));
  };
}

/**
 * Gives no block if the content equals the old file, and else the whole content, without holding it
 * in memory.
 */
export function* skipIfUnchanged(
  blocks: Iterable<Uint8Array>,
  old: Bytes | undefined,
): Iterable<Uint8Array> {
  if (old === undefined) {
    return yield* blocks;
  }
  let equalLength = 0;
  let differs = false;
  for (const block of blocks) {
    if (!differs && old.subarray(equalLength, equalLength + block.length).equals(block)) {
      equalLength += block.length;
      continue;
    }
    if (!differs) {
      yield* readBlocks(old, equalLength);
    }
    differs = true;
    yield block;
  }
  if (differs || equalLength === old.length) {
    return;
  }
  // The new content is the start of the old, or is empty.
  yield* readBlocks(old, equalLength);
  yield Buffer.alloc(0);
}
