import { lazy } from "../../../data/collections.ts";
import { isObject, own } from "../../../data/values.ts";
import { InputError } from "../../../model/errors.ts";
import type { ParsedText } from "../../../parsing/parse-text.ts";
import { readBlocks } from "../../file-bytes.ts";
import type { DescribePlace } from "../suite-format.ts";
import type { MapFrame } from "../text/print.ts";
import type { MapEntries, MapEntry } from "./entries.ts";
import { findJsonEntries } from "./json-entries.ts";
import { LARGEST_FILE_READ_WHOLE, type SavedFile } from "./saved-file.ts";
import { findYamlEntries } from "./yaml-entries.ts";

/** A file that maps names to suites, read one entry at a time. */
export class SavedMap {
  readonly entries: readonly MapEntry[];

  private constructor(
    readonly file: SavedFile,
    private readonly found: MapEntries,
  ) {
    this.entries = found.entries;
  }

  /**
   * Finds the entries of a file. It gives nothing if they cannot be told apart without parsing the
   * whole file.
   */
  static scan(file: SavedFile): SavedMap | undefined {
    const found =
      file.style.format === "JSON" ? findJsonEntries(file.bytes) : findYamlEntries(file.bytes);
    return found && new SavedMap(file, found);
  }

  readFrame(): MapFrame {
    const head = this.file.text(0, this.found.headEnd);
    return { head: this.withFinalLineFeed(head), tail: this.file.text(this.found.tailStart) };
  }

  /** Reads an entry as it is written. */
  readText({ start, end }: MapEntry): string {
    return this.withFinalLineFeed(this.file.text(start, end));
  }

  /** Makes the text of an entry a document that can be parsed alone. */
  toDocument(text: string): string {
    return this.file.style.format === "JSON" ? `{${text}}` : text;
  }

  read(entry: MapEntry): { value: unknown; place: DescribePlace } {
    const { file } = this;
    const text = this.toDocument(this.readText(entry));
    const isSmall = file.bytes.length <= LARGEST_FILE_READ_WHOLE;
    // In a large file, empty lines stand in for the entries before it, so that messages name the
    // right line.
    const inPlace = isSmall
      ? file.whole
      : lazy(() => file.parse("\n".repeat(this.countLinesBefore(entry)) + text));
    const place = file.describePlacesIn(inPlace);
    const content = file.takeValue(this.parseAlone(text) ?? inPlace(), place);
    return { value: isObject(content) ? own(content, entry.key) : undefined, place };
  }

  /** An entry that is broken, or has an alias of another, is read again in its place. */
  private parseAlone(text: string): ParsedText | undefined {
    try {
      return this.file.parse(text);
    } catch (thrown) {
      if (thrown instanceof InputError) {
        return undefined;
      }
      throw thrown;
    }
  }

  private countLinesBefore({ start }: MapEntry): number {
    let lines = 0;
    for (const block of readBlocks(this.file.bytes, start)) {
      for (let at = block.indexOf("\n"); at >= 0; at = block.indexOf("\n", at + 1)) {
        lines++;
      }
    }
    return lines;
  }

  private withFinalLineFeed(text: string): string {
    const lacksEnd = this.file.style.format === "YAML" && !/^[\n\uFEFF]?$/.test(text.slice(-1));
    return lacksEnd ? `${text}\n` : text;
  }
}
