import { getOrPut } from "../../data/collections.ts";
import type { Operation } from "../../spec/document.ts";
import type { RunContext } from "./context.ts";
import { isOwnItem } from "./context.ts";
import type { Item, PreparedRequest, RequestScope } from "./prepared-request.ts";
import { listNamedSteps, withLineage } from "./prepared-request.ts";

/** More would fill a quota, and be left behind by a run that is killed. */
const MOST_KEPT = 2;
const SLOW_CREATION_MS = 1000;

/**
 * To make an item may take a server seconds. One that was made for a single request, and that no
 * write has reached since, is as good as new for the next. So is a tenant in which other operations
 * have only added or removed something, if it still reads as it did.
 */
export class UnusedItems {
  private readonly recipeKeys = new WeakMap<Item, string>();
  private readonly writers = new WeakMap<Item, Set<Operation>>();
  private readonly kept = new Map<string, Item[]>();
  /** For each slow recipe, the last of those who wait for an item. */
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(private readonly context: RunContext) {}

  /** While one waits for a slow creation, another may give an item back. */
  lend(
    recipeKey: string,
    scope: RequestScope,
    make: () => Promise<Item | undefined>,
  ): Promise<Item | undefined> {
    const take = () => this.take(recipeKey, scope.asker, make);
    // A recipe does not queue, since the one before it may be waiting for that very recipe.
    const queue = scope.depth === 0 ? this.queues.get(recipeKey) : undefined;
    if (queue === undefined) {
      return take();
    }
    const taken = queue.then(take, take);
    this.queues.set(recipeKey, taken);
    return taken;
  }

  /** A write that was not refused may have changed all that it names. */
  noteWrite(prepared: PreparedRequest): void {
    const { operation, isOnItem } = prepared.profile;
    for (const item of withLineage(listNamedSteps(prepared)).flatMap((step) => step.item ?? [])) {
      const isChanged =
        item === prepared.steps.at(-1)?.item &&
        (isOnItem || ["PUT", "PATCH"].includes(operation.method));
      if (isChanged || !this.context.catalog.isTenant(item.resource)) {
        this.recipeKeys.delete(item);
      }
      getOrPut(this.writers, item, () => new Set()).add(operation);
    }
  }

  has(item: Item): boolean {
    return this.recipeKeys.has(item) && !this.writers.has(item) && isOwnItem(item, this.context);
  }

  /** Says whether the item is kept for a later request. */
  async keep(item: Item, isUnchanged: () => Promise<boolean>): Promise<boolean> {
    const recipeKey = this.recipeKeys.get(item);
    this.recipeKeys.delete(item);
    if (recipeKey === undefined || !isOwnItem(item, this.context)) {
      return false;
    }
    const kept = getOrPut(this.kept, recipeKey, () => []);
    const isKept = kept.length < MOST_KEPT && (!this.writers.has(item) || (await isUnchanged()));
    kept.push(...(isKept ? [item] : []));
    return isKept;
  }

  private async take(
    recipeKey: string,
    asker: Operation | undefined,
    make: () => Promise<Item | undefined>,
  ): Promise<Item | undefined> {
    const kept = this.kept.get(recipeKey) ?? [];
    const index = kept.findIndex(
      (one) => !this.writers.has(one) || (asker && !this.writers.get(one)?.has(asker)),
    );
    const [found] = index < 0 ? [] : kept.splice(index, 1);
    const start = performance.now();
    const item = isOwnItem(found, this.context) ? found : await make();
    if (
      performance.now() - start > SLOW_CREATION_MS &&
      item &&
      this.context.catalog.isTenant(item.resource)
    ) {
      getOrPut(this.queues, recipeKey, () => Promise.resolve());
    }
    // An item that holds on to others would keep them from being removed.
    if (item?.lineage.length === 0) {
      this.recipeKeys.set(item, recipeKey);
    }
    return item;
  }
}
