import { getOrPut } from "../../data/collections.ts";
import type { RunContext } from "./context.ts";
import { isOwnItem } from "./context.ts";
import type { Item, PreparedRequest } from "./prepared-request.ts";
import { listNamedSteps, withLineage } from "./prepared-request.ts";

/** More would fill a quota, and be left behind by a run that is killed. */
const MOST_KEPT = 2;

/**
 * To make an item may take a server seconds. One that was made for a single request, and that no
 * write has reached since, is as good as new for the next.
 */
export class UnusedItems {
  private readonly recipeKeys = new WeakMap<Item, string>();
  private readonly kept = new Map<string, Item[]>();

  constructor(private readonly context: RunContext) {}

  async lend(recipeKey: string, make: () => Promise<Item | undefined>): Promise<Item | undefined> {
    const kept = this.kept.get(recipeKey)?.pop();
    const item = isOwnItem(kept, this.context) ? kept : await make();
    // An item that holds on to others would keep them from being removed.
    if (item?.lineage.length === 0) {
      this.recipeKeys.set(item, recipeKey);
    }
    return item;
  }

  /** A write that was not refused may have changed all that it names. */
  noteWrite(prepared: PreparedRequest): void {
    for (const { item } of withLineage(listNamedSteps(prepared))) {
      if (item !== undefined) {
        this.recipeKeys.delete(item);
      }
    }
  }

  has(item: Item): boolean {
    return this.recipeKeys.has(item) && isOwnItem(item, this.context);
  }

  /** Says whether the item is kept for a later request. */
  keep(item: Item): boolean {
    const recipeKey = this.recipeKeys.get(item);
    const kept = recipeKey === undefined ? undefined : getOrPut(this.kept, recipeKey, () => []);
    this.recipeKeys.delete(item);
    if (kept === undefined || kept.length >= MOST_KEPT || !isOwnItem(item, this.context)) {
      return false;
    }
    kept.push(item);
    return true;
  }
}
