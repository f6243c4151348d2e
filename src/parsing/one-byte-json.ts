import { Buffer } from "node:buffer";

const WIDE_CHARACTER = /[\u0100-\uffff]/g;
const ESCAPE_LENGTH = "\\u0000".length;
/** A text in another script would grow severalfold, and its strings would be wide all the same. */
const LARGEST_WIDE_SHARE = 0.01;

/**
 * Gives JSON text with the same meaning that the runtime stores at one byte a character. A single
 * curly quote makes it store the whole text at two, and with it every string that is parsed from
 * it, and every file that is built from those.
 */
export function toOneByteJson(text: string): string {
  const offsets: number[] = [];
  for (const { index } of text.matchAll(WIDE_CHARACTER)) {
    // After a lone backslash the character is an error, which an escape would turn into something
    // valid.
    if (text[index - 1] === "\\" || offsets.length > text.length * LARGEST_WIDE_SHARE) {
      return text;
    }
    offsets.push(index);
  }
  if (offsets.length === 0) {
    return text;
  }

  const bytes = Buffer.allocUnsafe(text.length + offsets.length * (ESCAPE_LENGTH - 1));
  let length = 0;
  let start = 0;
  for (const offset of offsets) {
    length += bytes.write(text.slice(start, offset), length, "latin1");
    length += bytes.write(
      `\\u${text.charCodeAt(offset).toString(16).padStart(4, "0")}`,
      length,
      "latin1",
    );
    start = offset + 1;
  }
  bytes.write(text.slice(start), length, "latin1");
  return bytes.toString("latin1");
}
