import { Buffer, isUtf8 } from "node:buffer";
import { lazy } from "../../../data/collections.ts";
import { InputError } from "../../../model/errors.ts";
import { decodeText } from "../../../parsing/decode.ts";
import { DEFAULT_LIMITS } from "../../../parsing/limits.ts";
import { describePosition } from "../../../parsing/lines.ts";
import { type ParsedText, parseWithPlaces, startsAsJson, withLineFeeds } from "../../../parsing/parse-text.ts";
import { type Bytes, FileBytes } from "../../file-bytes.ts";
import type { Place } from "../suite-format.ts";
import type { Layout } from "../text/layout.ts";

/** A larger file is read and parsed part by part. */
export const LARGEST_HELD = 32 << 20;
/** A little less than the longest string of any runtime. */
const LARGEST_TEXT = 500 << 20;
/** An example that is as deep as a document allows lies deeper still in a suite. */
const LIMITS = { ...DEFAULT_LIMITS, yamlNestingDepthLimit: 1000 };

/** A suite file as it is on the disk, in UTF-8 whichever way it was saved. */
export class SavedFile {
  readonly layout: Layout;
  readonly hasCarriageReturns: boolean;
  /** The content of the whole file. */
  readonly whole: () => ParsedText = lazy(() => this.parse(this.text()));

  constructor(
    readonly path: string,
    readonly bytes: Bytes,
    readonly warn: (message: string) => void,
  ) {
    const start = bytes.subarray(0, 1 << 16).toString();
    const format = startsAsJson(start) ? "JSON" : "YAML";
    this.layout = { format, indent: /\n([ \t]{1,10})"/.exec(start)?.[1] ?? "" };
    this.hasCarriageReturns = /^[^\n]*\r\n/.test(start);
  }

  /** Opens a file for as long as `use` takes. */
  static read<T>(path: string, warn: (message: string) => void, use: (file: SavedFile) => T): T {
    const file = new FileBytes(path);
    try {
      return use(new SavedFile(path, inUtf8(file, path, warn), warn));
    } finally {
      file.close();
    }
  }

  /** A part of the text, with plain line feeds. */
  text(start: number = 0, end: number = this.bytes.length): string {
    if (end - start > LARGEST_TEXT) throw tooLarge(this.path, "it is broken, or not laid out as it was written");
    const part = this.bytes.subarray(start, end);
    if (!isUtf8(part)) throw tooLarge(this.path, "it is not UTF-8");
    return withLineFeeds(part.toString());
  }

  /** New text, with the line ends that the file has. */
  styled(text: string): string {
    return this.hasCarriageReturns ? text.replaceAll("\n", "\r\n") : text;
  }

  parse(text: string): ParsedText {
    return parseWithPlaces(text, this.path, LIMITS);
  }

  placesIn(parsed: () => ParsedText): Place {
    return (pointer) => describePosition(this.path, parsed().locate(pointer));
  }

  /** The value of a text, once its warnings are passed on. */
  take({ value, warnings }: ParsedText, place: Place): unknown {
    for (const { message, pointer } of warnings) this.warn(`${place(pointer)}: ${message}`);
    return value;
  }
}

function inUtf8(file: FileBytes, path: string, warn: (message: string) => void): Bytes {
  const start = file.subarray(0, 4);
  const isWide = start.includes(0) || (start[0] ?? 0) >= 0xfe;
  if (!isWide && file.length > LARGEST_HELD) return file;
  if (file.length > LARGEST_TEXT) throw tooLarge(path, "it is not UTF-8");
  const bytes = file.subarray(0, file.length);
  const isPlain = !isWide && isUtf8(bytes) && !hasBareReturns(bytes);
  return isPlain ? bytes : Buffer.from(decodeText(bytes, path, warn).replace(/\r(?!\n)/g, "\n"));
}

function hasBareReturns(bytes: Buffer): boolean {
  return /\r[^\n]/.test(bytes.toString("latin1", 0, 1 << 12));
}

function tooLarge(path: string, fault: string): InputError {
  return new InputError(`Cannot read ${path}: ${fault}, and it is too large to be read whole.`);
}
