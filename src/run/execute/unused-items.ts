import { getOrPut } from "../../data/collections.ts";
import type { Operation } from "../../spec/document.ts";
import type { RunContext } from "./context.ts";
import { isOwnItem } from "./context.ts";
import type { Item, PreparedRequest, RequestScope } from "./prepared-request.ts";
import { listNamedSteps, withLineage } from "./prepared-request.ts";
import { SlowSupply } from "./slow-supply.ts";

/** More would fill a quota, and be left behind by a run that is killed. */
const MOST_KEPT = 2;
const SLOW_CREATION_MS = 1000;

interface Loan {
  readonly recipeKey: string;
  /** The operations that have written inside the item. */
  readonly writers: Set<Operation>;
  isSpoiled: boolean;
  isOut: boolean;
}

/**
 * An item that was made for a single request, and that no write has reached since, is as good as
 * new for the next. So is a tenant in which other operations have only added or removed something,
 * if it still reads as it did. Where a tenant takes seconds to make, that last test is the only one.
 */
export class UnusedItems {
  private readonly loans = new WeakMap<Item, Loan>();
  private readonly kept = new Map<string, Item[]>();
  private readonly slow = new Map<string, SlowSupply>();

  constructor(private readonly context: RunContext) {}

  lend(
    recipeKey: string,
    scope: RequestScope,
    make: () => Promise<Item | undefined>,
  ): Promise<Item | undefined> {
    const supply = this.slow.get(recipeKey);
    const take = async (mayWait: boolean): Promise<Item | undefined> => {
      if (mayWait && !this.kept.get(recipeKey)?.length && !this.context.client.stopped) {
        await supply?.awaitReturn(scope.lease);
      }
      const item = this.takeKept(recipeKey, scope) ?? (await this.make(recipeKey, make));
      // An item that holds on to others would keep them from being removed.
      if (item?.lineage.length === 0) {
        const loan = { recipeKey, writers: new Set<Operation>(), isSpoiled: false, isOut: true };
        getOrPut(this.loans, item, () => loan).isOut = true;
        this.slow.get(recipeKey)?.noteLent(item);
      }
      return item;
    };
    // A recipe does not queue, since the one before it may be waiting for that very recipe.
    return supply && scope.depth === 0 ? supply.enqueue(() => take(true)) : take(false);
  }

  /** A write that was not refused may have changed all that it names. */
  noteWrite(prepared: PreparedRequest): void {
    const { operation, isOnItem } = prepared.profile;
    for (const item of withLineage(listNamedSteps(prepared)).flatMap((step) => step.item ?? [])) {
      const loan = this.loans.get(item);
      if (loan !== undefined) {
        const changesSetting =
          ["PUT", "PATCH"].includes(operation.method) && !this.slow.has(loan.recipeKey);
        const isChanged = item === prepared.steps.at(-1)?.item && (isOnItem || changesSetting);
        loan.isSpoiled ||= isChanged || !this.context.catalog.isTenant(item.resource);
        loan.writers.add(operation);
      }
    }
  }

  has(item: Item): boolean {
    const loan = this.loans.get(item);
    return loan?.isOut === true && loan.writers.size === 0 && isOwnItem(item, this.context);
  }

  /** Says whether the item is kept for a later request. */
  async keep(item: Item, isUnchanged: () => Promise<boolean>): Promise<boolean> {
    const loan = this.loans.get(item);
    if (!loan?.isOut) {
      return false;
    }
    loan.isOut = false;
    const kept = getOrPut(this.kept, loan.recipeKey, () => []);
    const mayServe = !loan.isSpoiled && isOwnItem(item, this.context) && kept.length < MOST_KEPT;
    const isKept = mayServe && (loan.writers.size === 0 || (await isUnchanged()));
    kept.push(...(isKept ? [item] : []));
    this.slow.get(loan.recipeKey)?.noteReturned(item);
    return isKept;
  }

  private takeKept(recipeKey: string, { asker }: RequestScope): Item | undefined {
    const kept = this.kept.get(recipeKey) ?? [];
    const index = kept.findIndex((item) => {
      const { writers } = this.loans.get(item) ?? {};
      return !writers?.size || (asker && (this.slow.has(recipeKey) || !writers.has(asker)));
    });
    const [item] = index < 0 ? [] : kept.splice(index, 1);
    return isOwnItem(item, this.context) ? item : undefined;
  }

  private async make(
    recipeKey: string,
    make: () => Promise<Item | undefined>,
  ): Promise<Item | undefined> {
    const start = performance.now();
    const item = await make();
    const durationMs = performance.now() - start;
    if (durationMs > SLOW_CREATION_MS && this.context.catalog.isTenant(item?.resource)) {
      getOrPut(
        this.slow,
        recipeKey,
        () => new SlowSupply(Math.min(durationMs, 5 * SLOW_CREATION_MS)),
      );
    }
    return item;
  }
}
