import { Buffer } from "node:buffer";
import type { Transform } from "node:stream";
import { createDecompressor } from "../../../network/decompressors.ts";

export interface Body {
  readonly bytes: Buffer;
  /** Whether the server had more to send. */
  readonly isCut: boolean;
}

/**
 * Undoes each coding of `Content-Encoding`, and stops at `maxBytes`, since a few bytes can unpack
 * to gigabytes.
 */
export async function decompress(
  body: Body,
  contentEncoding: string,
  maxBytes: number,
): Promise<Body> {
  let unpacked = body;
  for (const coding of contentEncoding.split(",").reverse()) {
    const decompressor = createDecompressor(coding, unpacked.bytes[0]);
    if (decompressor !== undefined) {
      unpacked = await unpack(unpacked, decompressor, maxBytes);
    }
  }
  return unpacked;
}

function unpack(packed: Body, decompressor: Transform, maxBytes: number): Promise<Body> {
  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve) => {
    const finish = (isCut: boolean): void => resolve({ bytes: Buffer.concat(chunks), isCut });
    decompressor.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= maxBytes) {
        return;
      }
      decompressor.destroy();
      finish(true);
    });
    decompressor.on("end", () => finish(packed.isCut));
    // A body that is not what its header says is shown as it came.
    decompressor.on("error", () => (size > 0 ? finish(true) : resolve(packed)));
    decompressor.end(packed.bytes);
  });
}

/**
 * Reads a body in the charset that it declares, else as UTF-8. Half a character at a cut is
 * dropped.
 */
export function decodeText({ bytes, isCut }: Body, contentType: string): string {
  if (bytes.length === 0) {
    return "";
  }
  return createDecoder(findCharset(bytes, contentType)).decode(bytes, { stream: isCut });
}

function findCharset(bytes: Buffer, contentType: string): string {
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return "utf-16be";
  }
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    return "utf-16le";
  }
  const inHeader = /;\s*charset="?([\w:.-]+)/i.exec(contentType)?.[1];
  return (
    inHeader ??
    /^<\?xml[^>]* encoding=["']([\w:.-]+)/.exec(bytes.toString("latin1", 0, 100))?.[1] ??
    "utf-8"
  );
}

function createDecoder(charset: string) {
  try {
    return new TextDecoder(charset as "utf-8");
  } catch {
    return new TextDecoder();
  }
}

/**
 * The parser gives each byte as one character, which is right for Latin-1. Most servers mean UTF-8.
 */
export function decodeHeaderValue(value: string): string {
  if (!/[\x80-\xff]/.test(value)) {
    return value;
  }
  const asUtf8 = Buffer.from(value, "latin1").toString();
  return asUtf8.includes("\ufffd") ? value : asUtf8;
}
