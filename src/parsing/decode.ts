import { Buffer } from "node:buffer";
import { InputError } from "../model/errors.ts";
import { describePosition, positionsIn } from "./lines.ts";

/**
 * The characters of bytes 0x80 to 0x9f. Some versions of Node decode this code page as Latin-1,
 * which lacks them.
 */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const UTF8_SEQUENCE_OR_STRAY_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/**
 * Bytes as text: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
 */
export function decodeText(
  bytes: Uint8Array,
  source: string,
  warn?: (message: string) => void,
): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const text = decodeUtf16Or32(buffer) ?? decodeUtf8OrWindows1252(buffer, source, warn);
  if (text.slice(0, 1000).includes("\0")) {
    throw new InputError(
      `Cannot read ${source}: it is not text. If it is compressed, unpack it first.`,
    );
  }
  return text;
}

/**
 * The first character of JSON or YAML is ASCII, so its zero bytes show the encoding where there is
 * no mark.
 */
function decodeUtf16Or32(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|..000000)/.test(start)) {
    return decodeUtf32(bytes, (offset) => bytes.readUInt32LE(offset));
  }
  if (/^(0000feff|000000..)/.test(start)) {
    return decodeUtf32(bytes, (offset) => bytes.readUInt32BE(offset));
  }
  const whole = bytes.subarray(0, bytes.length - (bytes.length % 2));
  if (/^(fffe|..00)/.test(start)) {
    return stripByteOrderMark(whole.toString("utf16le"));
  }
  if (/^(feff|00..)/.test(start)) {
    return stripByteOrderMark(Buffer.from(whole).swap16().toString("utf16le"));
  }
  return undefined;
}

function decodeUtf32(bytes: Buffer, codeAt: (offset: number) => number): string {
  const units = Buffer.alloc(bytes.length);
  let length = 0;
  for (let offset = 0; offset + 4 <= bytes.length; offset += 4) {
    const code = codeAt(offset);
    length += units.write(code > 0x10ffff ? "\0" : String.fromCodePoint(code), length, "utf16le");
  }
  return stripByteOrderMark(units.toString("utf16le", 0, length));
}

function stripByteOrderMark(text: string): string {
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}

/** A file that was edited in two code pages keeps whatever in it is good UTF-8. */
function decodeUtf8OrWindows1252(
  bytes: Buffer,
  source: string,
  warn?: (message: string) => void,
): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const latin = bytes.toString("latin1");
    if (latin.slice(0, 1000).includes("\0")) {
      return latin;
    }
    let firstStray: number | undefined;
    const text = latin.replace(UTF8_SEQUENCE_OR_STRAY_BYTE, (found, offset: number) => {
      if (found.length > 1) {
        return Buffer.from(found, "latin1").toString("utf8");
      }
      firstStray ??= offset;
      return WINDOWS_1252[found.charCodeAt(0) - 0x80] ?? found;
    });
    const place = describePosition(source, positionsIn(latin)(firstStray ?? 0));
    warn?.(
      `${place}: This is not UTF-8, and is read as Windows-1252. If that is wrong, save the file as UTF-8.`,
    );
    return stripByteOrderMark(text);
  }
}
