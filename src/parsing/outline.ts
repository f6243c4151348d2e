import { getOrPut } from "../data/collections.ts";
import { childPointer } from "../data/pointer.ts";

/** The entry of the whole text. */
const ROOT = 0;

/**
 * Where each key and list item of a text starts. Parsing only appends numbers to it;
 * the entries of a map are looked at when a place in that map is first asked for.
 */
export class Outline {
  private readonly offsets = [0];
  private readonly depths = [0];
  private readonly anchors = new Map<number, number>();
  private readonly children = new Map<number, Map<string, number>>();

  /** `readKey` gives `undefined` for an item of a list. */
  constructor(private readonly readKey: (entry: number, offset: number) => string | undefined) {}

  /** The number of keys and items. */
  get size(): number {
    return this.offsets.length - 1;
  }

  add(offset: number, depth: number): void {
    this.offsets.push(offset);
    this.depths.push(depth);
  }

  /**
   * Notes that the latest entry is an alias, so its children are written under the entry of its
   * anchor.
   */
  markAsAlias(anchor: number): void {
    this.anchors.set(this.size, anchor);
  }

  /** The offset of the entry under these keys, or of the nearest one above it that is written. */
  findOffset(steps: readonly string[]): number {
    let entry = ROOT;
    for (const step of steps) {
      const child = this.findChild(entry, step);
      if (child === undefined) {
        break;
      }
      entry = child;
    }
    return this.offsets[entry] ?? 0;
  }

  /** The pointers of the keys that a map has more than once. */
  findRepeatedKeys(): Set<string> {
    const repeated = new Set<string>();
    const holders = [{ pointer: "#", keys: new Set<string>() }];
    for (let entry = 1; entry <= this.size; entry++) {
      holders.length = this.depths[entry] ?? 1;
      const { pointer, keys } = holders.at(-1) as (typeof holders)[number];
      const key = this.readKey(entry, this.offsets[entry] ?? 0) ?? String(keys.size);
      if (keys.has(key)) {
        repeated.add(childPointer(pointer, key));
      }
      keys.add(key);
      const hasChildren = (this.depths[entry + 1] ?? 0) > holders.length;
      if (hasChildren) {
        holders.push({ pointer: childPointer(pointer, key), keys: new Set() });
      }
    }
    return repeated;
  }

  private findChild(parent: number, key: string): number | undefined {
    // A key that a map lacks may come from the maps that it merges with `<<`.
    const holders = new Set([parent]);
    for (const holder of holders) {
      const children = this.listChildren(holder);
      if (children.has(key)) {
        return children.get(key);
      }
      const merge = children.get("<<");
      if (merge === undefined) {
        continue;
      }
      holders.add(merge);
      if (!this.isList(merge)) {
        continue;
      }
      for (const item of this.listChildren(merge).values()) {
        holders.add(item);
      }
    }
    return undefined;
  }

  private isList(entry: number): boolean {
    return this.listChildren(entry).has("0");
  }

  private listChildren(written: number): Map<string, number> {
    const parent = this.anchors.get(written) ?? written;
    return getOrPut(this.children, parent, () => {
      const found = new Map<string, number>();
      const depth = (this.depths[parent] ?? 0) + 1;
      for (let entry = parent + 1; (this.depths[entry] ?? 0) >= depth; entry++) {
        if (this.depths[entry] !== depth) {
          continue;
        }
        found.set(this.readKey(entry, this.offsets[entry] ?? 0) ?? String(found.size), entry);
      }
      return found;
    });
  }
}
