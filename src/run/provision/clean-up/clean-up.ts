import { groupBy } from "../../../data/collections.ts";
import { forEachLimited } from "../../concurrency.ts";
import type { CleanUp } from "../../report/reach-report.ts";
import { type Instance, withLineage } from "../instance.ts";
import type { InventoryEntry } from "../inventory.ts";
import type { Provisioner } from "../provisioner.ts";
import { findNewcomers, type Newcomer } from "./final-survey.ts";
import { describeLeftovers, type Leftover } from "./leftovers.ts";
import { type Removal, Remover } from "./remover.ts";

/**
 * A list with fewer items than this was not cut into pages, so an item that it lacked did not
 * exist.
 */
const SHORTEST_PAGE = 10;
const KEPT = "--keep-resources keeps it.";

/** Removes what the run has made, children first, and says what is left. */
export class Cleaner {
  private readonly remover: Remover;
  private readonly removals = new Map<InventoryEntry, Removal>();

  constructor(
    private readonly provisioner: Provisioner,
    private readonly onProgress: (done: number, total: number) => void,
  ) {
    this.remover = new Remover(provisioner);
  }

  async run(): Promise<CleanUp> {
    const { dispatcher, inventory, run, fresh } = this.provisioner.context;
    dispatcher.isCleaningUp = true;
    const strangers = run.keepResources ? [] : await this.removeAll();
    const leftovers = inventory.entries.flatMap((entry) => this.findLeftover(entry) ?? []);
    const made = inventory.entries.filter(
      ({ instance, isRemoved }) => instance.isMade || isRemoved,
    );
    return {
      mark: fresh.mark,
      made: made.length,
      removed: made.filter((entry) => !leftovers.some((leftover) => leftover.entry === entry))
        .length,
      leftBehind: await describeLeftovers(
        leftovers,
        strangers,
        this.remover,
        this.provisioner.context,
      ),
    };
  }

  /** Gives the items that appeared during the run with no sign of whose they are. */
  private async removeAll(): Promise<Newcomer[]> {
    const { context } = this.provisioner;
    if (!context.dispatcher.hasSentWrites) {
      return [];
    }
    await this.removeInWaves(context.inventory.entries);
    const newcomers = await findNewcomers(context);
    const adopted = newcomers.flatMap((newcomer) => this.adopt(newcomer) ?? []);
    const isDone = adopted.length + this.listRefused().length === 0;
    await this.removeInWaves(adopted);
    await this.retryRefused();
    const remaining = isDone ? newcomers : await findNewcomers(context);
    for (const { entry } of remaining) {
      if (entry !== undefined) {
        this.noteStillListed(entry);
      }
    }
    return remaining.filter(({ entry }) => entry === undefined);
  }

  private listRefused(): InventoryEntry[] {
    const refused = [...this.removals].filter(
      ([, removal]) => removal.kind === "failed" && removal.prepared,
    );
    return refused.map(([entry]) => entry).filter((entry) => !this.isGoneWithParent(entry));
  }

  /**
   * What was refused may have been in use by something that is gone now. It goes on for as long as
   * that helps.
   */
  private async retryRefused(): Promise<void> {
    const refused = this.listRefused();
    await this.removeInWaves(refused);
    if (this.listRefused().length < refused.length) {
      await this.retryRefused();
    }
  }

  /** A newcomer is the run's if it has the mark, or if a write of the run answered with it. */
  private adopt({ survey, entity, entry, isMarked }: Newcomer): InventoryEntry | undefined {
    if (
      entry !== undefined &&
      (entry.instance.isMade || isMarked || survey.identities.size < SHORTEST_PAGE)
    ) {
      entry.instance.entity = { ...entry.instance.entity, ...entity };
      entry.instance.isMade = true;
      entry.isRemoved = false;
      return entry;
    }
    if (!isMarked) {
      return undefined;
    }
    const { inventory, fresh } = this.provisioner.context;
    const instance: Instance = {
      entity,
      answer: entity,
      isMade: true,
      lineage: survey.steps,
      freshValues: [fresh.mark],
    };
    return inventory.add(instance, survey.resource);
  }

  private noteStillListed(entry: InventoryEntry): void {
    if (this.removals.get(entry)?.kind === "failed") {
      return;
    }
    entry.isRemoved = false;
    this.removals.set(entry, {
      kind: "failed",
      reason: "A list still shows it after its removal.",
    });
  }

  private async removeInWaves(entries: readonly InventoryEntry[]): Promise<void> {
    const open = entries.filter(({ isRemoved }) => !isRemoved).toReversed();
    const waves = [...groupBy(open, ({ instance }) => measureDepth(instance))].sort(
      ([a], [b]) => b - a,
    );
    let done = 0;
    for (const [, wave] of waves) {
      await forEachLimited(wave, this.provisioner.context.run.concurrency, async (entry) => {
        if (!this.isGoneWithParent(entry)) {
          await this.remove(entry);
        }
        this.onProgress(++done, open.length);
      });
    }
  }

  private async remove(entry: InventoryEntry): Promise<void> {
    const removal = await this.remover.remove(entry);
    this.removals.set(entry, removal);
    entry.isRemoved = removal.kind !== "failed";
  }

  private isGoneWithParent({ instance, resource }: InventoryEntry): boolean {
    const { inventory, catalog } = this.provisioner.context;
    const parents = catalog.listAncestors(resource).map(({ id }) => id);
    const isHolder = (step: Instance["lineage"][number]): boolean =>
      resource.keys.length === 0 || parents.includes(step.resource.id);
    return withLineage(instance.lineage).some(
      (step) => isHolder(step) && inventory.find(step.instance)?.isRemoved === true,
    );
  }

  private findLeftover(entry: InventoryEntry): Leftover | undefined {
    if (entry.isRemoved || this.isGoneWithParent(entry)) {
      return undefined;
    }
    const removal = this.removals.get(entry);
    return { entry, reason: removal?.kind === "failed" ? removal.reason : KEPT };
  }
}

function measureDepth({ lineage }: Instance): number {
  return (
    1 +
    Math.max(
      0,
      ...lineage.map(({ instance }) => (instance === undefined ? 0 : measureDepth(instance))),
    )
  );
}
