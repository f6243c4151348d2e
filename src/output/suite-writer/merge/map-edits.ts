import { sortedBy } from "../../../data/collections.ts";
import { childPointer } from "../../../data/pointer.ts";
import { sameValue } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { Entry } from "../saved/entries.ts";
import type { SavedMap } from "../saved/saved-map.ts";
import { checkSuite, isSuiteLike } from "../suite-format.ts";
import { printEntry } from "../text/print.ts";
import { cannotMerge, type WriteContext } from "../write-context.ts";

/** Keys that a user may put in a file before it has any suite. */
const ANNOTATION = /^(\$|x-|_|\.)/;

/** A change to a saved map: new text before the entry at `index`, or in its place. */
export interface Edit {
  readonly index: number;
  readonly replaces: boolean;
  /** Absent where the entry is removed. */
  readonly text: string | undefined;
}

/** The edits that merge the suites into a map, in the order of its entries. While those are sorted, none is held. */
export function findEdits(
  saved: SavedMap,
  suites: Iterable<GeneratedSuite>,
  writeContext: WriteContext,
): Iterable<Edit> {
  const indexes = new Map<string, number>();
  for (const [index, { key }] of saved.entries.entries()) {
    if (indexes.has(key))
      saved.file.warn(`${saved.file.path}: The key "${key}" is repeated, and only its last value is read.`);
    indexes.set(key, index);
  }
  const byName = sortedBy(indexes, ([key]) => key).map(([, index]) => index);
  const edits = new MapMerge(saved, writeContext).edits(byName, suites);
  return byName.every((index, i) => index === i) ? edits : [...edits].sort((a, b) => a.index - b.index);
}

class MapMerge {
  private hasSuite = false;

  constructor(
    private readonly saved: SavedMap,
    private readonly writeContext: WriteContext,
  ) {}

  *edits(byName: readonly number[], suites: Iterable<GeneratedSuite>): Iterable<Edit> {
    const { entries, file } = this.saved;
    let next = 0;
    const upcoming = (): number => byName[next] ?? entries.length;
    const take = (generated?: GeneratedSuite): Edit[] => this.mergeEntry(byName[next++] as number, generated);
    for (const generated of suites) {
      const name = generated.suite.operationName;
      while ((entries[upcoming()]?.key ?? name) < name) yield* take();
      if (entries[upcoming()]?.key === name) yield* take(generated);
      else yield { index: upcoming(), replaces: false, text: this.printFresh(generated) };
    }
    while (next < byName.length) yield* take();
    if (!this.hasSuite && !entries.every(({ key }) => ANNOTATION.test(key)))
      throw cannotMerge(file.path, "This is no map of suites");
  }

  private printFresh(generated: GeneratedSuite): string {
    return printEntry(generated.suite.operationName, this.writeContext.merger.fresh(generated), this.saved.file.style);
  }

  /** An entry that reads exactly as it would be written now is not parsed. */
  private mergeEntry(index: number, generated: GeneratedSuite | undefined): Edit[] {
    const { saved } = this;
    const entry = saved.entries[index] as Entry;
    const { key } = entry;
    const text = saved.readText(entry);
    if (generated && text === this.printFresh(generated)) {
      this.hasSuite = true;
      return [];
    }
    const { value: written, place } = saved.read(entry);
    if (!isSuiteLike(written)) {
      if (generated) throw cannotMerge(place(childPointer("#", key)), `"${key}" is no suite`);
      return [];
    }
    this.hasSuite = true;
    const suite = { ...checkSuite(written, key, place), operationName: key };
    const merged = this.writeContext.merger.merge({ file: saved.file.path, written, suite }, generated);
    return sameValue(written, merged)
      ? []
      : [{ index, replaces: true, text: this.printChanged(key, text, written, merged) }];
  }

  private printChanged(key: string, text: string, before: object, after: object | undefined): string | undefined {
    const { file } = this.saved;
    if (text === printEntry(key, before, file.style)) return after && printEntry(key, after, file.style);
    const patched = this.writeContext.patch(file, this.saved.standalone(text), { [key]: before }, { [key]: after });
    return after && (file.style.format === "JSON" ? patched.trimEnd().slice(1, -1) : patched);
  }
}
