import { sortedBy } from "../../../data/collections.ts";
import { childPointer } from "../../../data/pointer.ts";
import { sameValue } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { MapEntry } from "../saved/entries.ts";
import type { SavedMap } from "../saved/saved-map.ts";
import { checkSuite, isSuiteLike } from "../suite-format.ts";
import { printEntry } from "../text/print.ts";
import { cannotMerge, type WriteContext } from "../write-context.ts";

/** Keys that a user may put in a file before it has any suite. */
const ANNOTATION = /^(\$|x-|_|\.)/;

/** A change to a saved map at the entry with this index. */
export type Edit =
  | { readonly kind: "insert-before"; readonly index: number; readonly text: string }
  | { readonly kind: "replace"; readonly index: number; readonly text: string }
  | { readonly kind: "remove"; readonly index: number };

/**
 * Finds the edits that merge the suites into a saved map, in the order of its entries. If the
 * entries are sorted by name, as the suites are, each edit is given as soon as it is found, so that
 * the file may be larger than memory.
 */
export function findEdits(
  saved: SavedMap,
  suites: Iterable<GeneratedSuite>,
  writeContext: WriteContext,
): Iterable<Edit> {
  const entries = sortEntriesByKey(saved);
  const edits = new MapMerger(saved, writeContext).merge(entries, suites);
  const isSorted = entries.every(({ index }, position) => index === position);
  return isSorted ? edits : [...edits].sort((a, b) => a.index - b.index);
}

interface IndexedEntry extends MapEntry {
  readonly index: number;
}

function sortEntriesByKey({ entries, file }: SavedMap): IndexedEntry[] {
  const byKey = new Map<string, IndexedEntry>();
  for (const [index, entry] of entries.entries()) {
    if (byKey.has(entry.key)) {
      file.warn(
        `${file.path}: The key "${entry.key}" is repeated, and only its last value is read.`,
      );
    }
    byKey.set(entry.key, { ...entry, index });
  }
  return sortedBy(byKey.values(), ({ key }) => key);
}

class MapMerger {
  private hasSuite = false;

  constructor(
    private readonly saved: SavedMap,
    private readonly writeContext: WriteContext,
  ) {}

  /** Walks through the entries and the suites side by side. Both are sorted by name. */
  *merge(entries: readonly IndexedEntry[], suites: Iterable<GeneratedSuite>): Iterable<Edit> {
    const remaining = entries.toReversed();
    for (const generated of suites) {
      const name = generated.suite.operationName;
      let next = remaining.at(-1);
      while (next !== undefined && next.key < name) {
        yield* this.mergeEntry(next, undefined);
        remaining.pop();
        next = remaining.at(-1);
      }
      if (next?.key === name) {
        yield* this.mergeEntry(next, generated);
        remaining.pop();
      } else {
        const index = next?.index ?? this.saved.entries.length;
        yield { kind: "insert-before", index, text: this.printNewSuite(generated) };
      }
    }
    for (const entry of remaining.toReversed()) {
      yield* this.mergeEntry(entry, undefined);
    }
    this.requireMapOfSuites();
  }

  private requireMapOfSuites(): void {
    const { entries, file } = this.saved;
    if (this.hasSuite || entries.every(({ key }) => ANNOTATION.test(key))) {
      return;
    }
    throw cannotMerge(file.path, "This is no map of suites");
  }

  private printNewSuite(generated: GeneratedSuite): string {
    const suite = this.writeContext.merger.buildNewSuite(generated);
    return printEntry(generated.suite.operationName, suite, this.saved.file.style);
  }

  private mergeEntry(entry: IndexedEntry, generated: GeneratedSuite | undefined): Edit[] {
    const { saved } = this;
    const { key, index } = entry;
    const text = saved.readText(entry);
    // An entry that reads exactly as it would be written now need not be parsed.
    if (generated !== undefined && text === this.printNewSuite(generated)) {
      this.hasSuite = true;
      return [];
    }

    const { value: written, place } = saved.read(entry);
    if (!isSuiteLike(written)) {
      if (generated !== undefined) {
        throw cannotMerge(place(childPointer("#", key)), `"${key}" is no suite`);
      }
      return [];
    }
    this.hasSuite = true;

    const suite = { ...checkSuite(written, key, place), operationName: key };
    const merged = this.writeContext.merger.merge(
      { file: saved.file.path, written, suite },
      generated,
    );
    if (sameValue(written, merged)) {
      return [];
    }
    // An entry that goes is patched too, since that fails if another entry has an alias into it.
    const mergedText = this.printChanged(key, text, written, merged);
    return [
      merged === undefined
        ? { kind: "remove", index }
        : { kind: "replace", index, text: mergedText },
    ];
  }

  private printChanged(
    key: string,
    text: string,
    before: object,
    after: object | undefined,
  ): string {
    const { file } = this.saved;
    const isAsPrinted = text === printEntry(key, before, file.style);
    if (isAsPrinted) {
      return printEntry(key, after, file.style);
    }
    const patched = this.writeContext.patch(
      file,
      this.saved.toDocument(text),
      { [key]: before },
      { [key]: after },
    );
    return file.style.format === "JSON"
      ? patched.trimEnd().slice("{".length, -"}".length)
      : patched;
  }
}
