import type { Transform } from "node:stream";
import zlib from "node:zlib";

/**
 * Nothing for `identity` and for a coding that is not known. `firstByte` tells the two forms of
 * `deflate` apart.
 */
export function createDecompressor(coding: string, firstByte = 0x78): Transform | undefined {
  switch (coding.trim().toLowerCase()) {
    case "gzip":
    case "x-gzip":
      return zlib.createGunzip();
    case "deflate":
      // Some servers leave out the zlib header that the name promises.
      return (firstByte & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw();
    case "br":
      return zlib.createBrotliDecompress();
    case "zstd":
      // Node has it from version 22 on.
      return zlib.createZstdDecompress?.();
    default:
      return undefined;
  }
}
