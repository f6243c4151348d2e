import { Buffer } from "node:buffer";
import { lazy } from "../../../data/collections.ts";
import { unicodeEscapes } from "../../../data/escapes.ts";
import { InputError } from "../../../model/errors.ts";

const NOT_ASCII = /\P{ASCII}+/gu;
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

/**
 * Writes text back into a file that is in some 8-bit code page. The bytes do not tell which one it
 * is, so each stretch of text outside ASCII gets the very bytes that it was read from.
 */
export class CodePage {
  private readonly bytesByText = lazy(() => this.pairTextWithBytes());

  constructor(
    private readonly path: string,
    private readonly original: Buffer,
    private readonly decoded: string,
  ) {}

  /**
   * New text outside ASCII is always inside double quotes, where both JSON and YAML take an escape
   * for it.
   */
  encode(text: string): Uint8Array {
    const known = this.bytesByText();
    const bytes = text.replace(
      NOT_ASCII,
      (stretch) => known.get(stretch) ?? unicodeEscapes(stretch),
    );
    return Buffer.from(bytes, "latin1");
  }

  private pairTextWithBytes(): Map<string, string> {
    const written =
      this.original.toString("latin1").replace(BYTE_ORDER_MARK, "").match(NOT_ASCII) ?? [];
    const read = this.decoded.match(NOT_ASCII) ?? [];
    const pairs = new Map<string, string>();
    for (const [index, text] of read.entries()) {
      const bytes = written[index] ?? "";
      if ((pairs.get(text) ?? bytes) !== bytes) {
        throw new InputError(
          `${this.path} mixes UTF-8 with another encoding, so a merge would garble it. Save it as UTF-8.`,
        );
      }
      pairs.set(text, bytes);
    }
    return pairs;
  }
}
