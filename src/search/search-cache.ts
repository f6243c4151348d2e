import type { Schema } from "../spec/schema.ts";
import type { SearchResult } from "./search.ts";

/** Counted in visited locations and found values, so that a huge document does not fill memory. */
const CAPACITY = 50_000;

interface Entry {
  readonly wireKey: string;
  readonly result: SearchResult;
  readonly size: number;
}

/**
 * Remembers the latest searches in schemas that several operations refer to, as those that create
 * and update one resource do.
 */
export class SearchCache {
  /** The entry that has gone unused for longest comes first. */
  private readonly entries = new Map<Schema, Entry>();
  private size = 0;

  constructor(private readonly capacity: number = CAPACITY) {}

  find(schema: Schema, wireKey: string): SearchResult | undefined {
    const entry = this.entries.get(schema);
    if (entry?.wireKey !== wireKey) {
      return undefined;
    }
    this.entries.delete(schema);
    this.entries.set(schema, entry);
    return entry.result;
  }

  add(schema: Schema, wireKey: string, result: SearchResult): void {
    this.remove(schema);
    const size = result.log.visited.length + result.found.length;
    this.entries.set(schema, { wireKey, result, size });
    this.size += size;
    for (const oldest of this.entries.keys()) {
      if (this.size <= this.capacity) {
        break;
      }
      this.remove(oldest);
    }
  }

  private remove(schema: Schema): void {
    this.size -= this.entries.get(schema)?.size ?? 0;
    this.entries.delete(schema);
  }
}
