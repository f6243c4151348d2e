import { lazy } from "../../../data/collections.ts";
import { isObject, own } from "../../../data/values.ts";
import { InputError } from "../../../model/errors.ts";
import type { ParsedText } from "../../../parsing/parse-text.ts";
import { readBlocks } from "../../file-bytes.ts";
import type { DescribePlace } from "../suite-format.ts";
import type { Frame } from "../text/print.ts";
import type { Entries, Entry } from "./entries.ts";
import { findJsonEntries } from "./json-entries.ts";
import { LARGEST_FILE_READ_WHOLE, type SavedFile } from "./saved-file.ts";
import { findYamlEntries } from "./yaml-entries.ts";

/** A file that maps names to suites, read one entry at a time. */
export class SavedMap {
  readonly entries: readonly Entry[];

  private constructor(
    readonly file: SavedFile,
    private readonly found: Entries,
  ) {
    this.entries = found.entries;
  }

  /** Finds the entries of a file. It gives nothing if they cannot be told apart without parsing the whole file. */
  static scan(file: SavedFile): SavedMap | undefined {
    const found = file.style.format === "JSON" ? findJsonEntries(file.bytes) : findYamlEntries(file.bytes);
    return found && new SavedMap(file, found);
  }

  frame(): Frame {
    const [head, tail] = [this.file.text(0, this.found.headEnd), this.file.text(this.found.tailStart)];
    return { head: this.ended(head), tail };
  }

  /** The entry as it is written. */
  readText({ start, end }: Entry): string {
    return this.ended(this.file.text(start, end));
  }

  /** The text of an entry as a document of its own. */
  standalone(text: string): string {
    return this.file.style.format === "JSON" ? `{${text}}` : text;
  }

  read(entry: Entry): { value: unknown; place: DescribePlace } {
    const { file } = this;
    const text = this.standalone(this.readText(entry));
    const isSmall = file.bytes.length <= LARGEST_FILE_READ_WHOLE;
    const inPlace = isSmall ? file.whole : lazy(() => file.parse("\n".repeat(this.linesBefore(entry)) + text));
    const place = file.describePlacesIn(inPlace);
    const content = file.take(this.parseAlone(text) ?? inPlace(), place);
    return { value: isObject(content) ? own(content, entry.key) : undefined, place };
  }

  /** An entry that is broken, or has an alias of another, is read again in its place. */
  private parseAlone(text: string): ParsedText | undefined {
    try {
      return this.file.parse(text);
    } catch (thrown) {
      if (thrown instanceof InputError) return undefined;
      throw thrown;
    }
  }

  private linesBefore({ start }: Entry): number {
    let lines = 0;
    for (const block of readBlocks(this.file.bytes, start))
      for (let i = 0; i < block.length; i++) lines += Number(block[i] === 0x0a);
    return lines;
  }

  private ended(text: string): string {
    const lacksEnd = this.file.style.format === "YAML" && !/^[\n\uFEFF]?$/.test(text.slice(-1));
    return lacksEnd ? `${text}\n` : text;
  }
}
