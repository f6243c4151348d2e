import type { LastingEntry, PassingEntry } from "./entries.ts";
import type { Inventory } from "./inventory.ts";

/** Where the lasting entries go. */
export interface JournalSink {
  append(entry: LastingEntry): void;
}

/** The record of all that a run does to a server. The inventory is folded from it. */
export class Journal {
  private lastNumber = 0;
  hasWrites = false;

  constructor(
    readonly inventory: Inventory,
    private readonly sink: JournalSink | undefined,
  ) {}

  /** A number for a write or an item that no other has. */
  takeNumber(): number {
    return ++this.lastNumber;
  }

  record(entry: LastingEntry): void {
    this.sink?.append(entry);
    this.restore(entry);
  }

  /** Takes an entry that is on the disk already. */
  restore(entry: LastingEntry): void {
    this.hasWrites = true;
    this.lastNumber = Math.max(this.lastNumber, "item" in entry ? entry.item : entry.write);
    this.inventory.apply(entry);
  }

  note(entry: PassingEntry): void {
    this.inventory.apply(entry);
  }
}
