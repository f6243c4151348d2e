import { Buffer, isUtf8 } from "node:buffer";
import { lazy } from "../../../data/collections.ts";
import { InputError } from "../../../model/errors.ts";
import { decodeText } from "../../../parsing/decode.ts";
import { DEFAULT_LIMITS } from "../../../parsing/limits.ts";
import { describePosition } from "../../../parsing/lines.ts";
import {
  type ParsedText,
  parseWithPlaces,
  startsAsJson,
  withLineFeeds,
} from "../../../parsing/parse-text.ts";
import { type Bytes, FileBytes } from "../../file-bytes.ts";
import type { DescribePlace } from "../suite-format.ts";
import type { FileStyle } from "../text/print.ts";
import { CodePage } from "./code-page.ts";

/** A larger file is read and parsed part by part. */
export const LARGEST_FILE_READ_WHOLE = 32 << 20;
/** This is a little less than the longest string that every runtime allows. */
const LARGEST_TEXT = 500 << 20;
/** An example that is as deep as a document allows lies deeper still in a suite. */
const LIMITS = { ...DEFAULT_LIMITS, yamlNestingDepthLimit: 1000 };

/** A suite file as it is on the disk, in UTF-8 whichever way it was saved. */
export class SavedFile {
  readonly style: FileStyle;
  readonly hasCarriageReturns: boolean;
  /** Parses the whole file, once. */
  readonly whole: () => ParsedText = lazy(() => this.parse(this.text()));

  constructor(
    readonly path: string,
    readonly bytes: Bytes,
    readonly warn: (message: string) => void,
    private readonly codePage?: CodePage,
  ) {
    const start = bytes.subarray(0, 1 << 16).toString();
    const format = startsAsJson(start) ? "JSON" : "YAML";
    this.style = { format, indent: /\n([ \t]{1,10})"/.exec(start)?.[1] ?? "" };
    this.hasCarriageReturns = /^[^\n]*\r\n/.test(start);
  }

  /** Opens a file for as long as `use` takes. */
  static read<T>(path: string, warn: (message: string) => void, use: (file: SavedFile) => T): T {
    const file = new FileBytes(path);
    try {
      const { bytes, codePage } = convertToUtf8(file, path, warn);
      return use(new SavedFile(path, bytes, warn, codePage));
    } finally {
      file.close();
    }
  }

  /** Reads a part of the text, with plain line feeds. */
  text(start: number = 0, end: number = this.bytes.length): string {
    if (end - start > LARGEST_TEXT) {
      throw tooLarge(this.path, "it is broken, or not laid out as it was written");
    }
    const part = this.bytes.subarray(start, end);
    if (!isUtf8(part)) {
      throw tooLarge(this.path, "it is not UTF-8");
    }
    return withLineFeeds(part.toString());
  }

  /** Prepares new text for the disk, with the line ends and the code page that the file has. */
  *encode(pieces: Iterable<string>): Iterable<string | Uint8Array> {
    for (const piece of pieces) {
      const text = this.hasCarriageReturns ? piece.replaceAll("\n", "\r\n") : piece;
      yield this.codePage?.encode(text) ?? text;
    }
  }

  parse(text: string): ParsedText {
    return parseWithPlaces(text, this.path, LIMITS);
  }

  describePlacesIn(parsed: () => ParsedText): DescribePlace {
    return (pointer) => describePosition(this.path, parsed().locate(pointer));
  }

  /** Passes on the warnings of a parsed text, and gives its value. */
  takeValue({ value, warnings }: ParsedText, place: DescribePlace): unknown {
    for (const { message, pointer } of warnings) {
      this.warn(`${place(pointer)}: ${message}`);
    }
    return value;
  }
}

function convertToUtf8(
  file: FileBytes,
  path: string,
  warn: (message: string) => void,
): { bytes: Bytes; codePage?: CodePage } {
  const start = file.subarray(0, 4);
  const isUtf16Or32 = start.includes(0) || (start[0] ?? 0) >= 0xfe;
  if (!isUtf16Or32 && file.length > LARGEST_FILE_READ_WHOLE) {
    return { bytes: file };
  }
  if (file.length > LARGEST_TEXT) {
    throw tooLarge(path, "it is not UTF-8");
  }

  const original = file.subarray(0, file.length);
  const isInCodePage = !isUtf16Or32 && !isUtf8(original);
  if (!isUtf16Or32 && !isInCodePage && !hasBareReturns(original)) {
    return { bytes: original };
  }

  const text = decodeText(original, path, warn).replace(/\r(?!\n)/g, "\n");
  const codePage = isInCodePage ? new CodePage(path, original, text) : undefined;
  return { bytes: Buffer.from(text), codePage };
}

function hasBareReturns(bytes: Buffer): boolean {
  return /\r[^\n]/.test(bytes.toString("latin1", 0, 1 << 12));
}

function tooLarge(path: string, problem: string): InputError {
  return new InputError(`Cannot read ${path}: ${problem}, and it is too large to be read whole.`);
}
