import { setTimeout as sleep } from "node:timers/promises";
import { groupBy } from "../../data/collections.ts";
import type { Engine } from "../engine.ts";
import type { Claim } from "../evidence/effects.ts";
import { hasOwnId } from "../evidence/item-keys.ts";
import { toSteps } from "../evidence/own.ts";
import { findList } from "../evidence/reader.ts";
import type { SurveyedList } from "../evidence/surveyor.ts";
import { forEachLimited } from "../execute/concurrency.ts";
import type { Item } from "../execute/prepared-request.ts";
import type { OpenWrite, OwnedItem } from "../journal/owned-item.ts";
import type { CleanUp } from "../report/reach-report.ts";
import { describeLeftovers, listRemaining, listUnexplainedWrites } from "./leftovers.ts";
import type { SweepResult } from "./sweep.ts";
import { sweep } from "./sweep.ts";

/** Without `--wait`, a server that has gone away gets this long to come back for the clean-up. */
const PATIENCE_SECONDS = 5;
/** For a removal that takes a while, or a cache that still shows the item. */
const PAUSES_SECONDS = [0, 0.3, 1, 2, 3, 4];

/** Removes what the run has made, children first, and finds out what is left. */
export class Cleaner {
  swept: SweepResult = { adopted: 0, strangers: [], wholeLists: new Set() };

  constructor(
    private readonly engine: Engine,
    private readonly onProgress: (done: number, total: number) => void = () => {},
    /** On the clock of `performance.now()`. After it, nothing more is waited for. */
    private readonly deadline = Number.POSITIVE_INFINITY,
  ) {}

  /** `lists` are read for items with the run's mark. */
  async run(lists: readonly SurveyedList[] = this.engine.surveyor.lists): Promise<void> {
    const { context, surveyor } = this.engine;
    const before = context.phase.current;
    context.phase.current = "clean-up";
    if (!context.run.keepResources && (context.journal.hasWrites || lists !== surveyor.lists)) {
      await this.removeAll(lists);
      // A server may go away in the middle of it.
      if (context.client.hasServerDied && (await this.awaitServer())) {
        await this.removeAll(lists);
      }
    }
    context.phase.current = before;
  }

  /** Whether a later clean-up could still remove something. */
  get hasWorkLeft(): boolean {
    const { context } = this.engine;
    const canRemove = (id: string): boolean =>
      context.catalog.findResource(id)?.remove !== undefined;
    const isLookedInto = ({ adds }: OpenWrite): boolean => {
      const resource = context.catalog.findResource(adds.resource);
      return (
        adds.keys !== undefined ||
        (resource !== undefined && findList(resource, context) !== undefined)
      );
    };
    return (
      this.listRemaining().some(({ address }) => canRemove(address.resource)) ||
      listUnexplainedWrites(this.engine, this.swept).some(
        (write) =>
          canRemove(write.adds.resource) &&
          isLookedInto(write) &&
          (write.status === 202 || this.swept.wholeLists.size === 0),
      )
    );
  }

  describe(): Promise<CleanUp> {
    return describeLeftovers(this.engine, this.swept);
  }

  private async removeAll(lists: readonly SurveyedList[]): Promise<void> {
    const { surveyor, context } = this.engine;
    if (context.client.hasServerDied) {
      return;
    }
    await this.settleOpenWrites();
    await this.removeInWaves(false);
    this.swept = await sweep(lists, this.engine);
    const hadMore = this.swept.adopted > 0 || this.listRemaining().length > 0;
    await this.removeStubborn();
    if (hadMore) {
      this.swept = await sweep(lists, this.engine);
      await this.removeInWaves(true, (item) => !this.engine.remover.failures.has(item.item));
    }
    await surveyor.checkParents();
  }

  private awaitServer(): Promise<boolean> {
    const { client, run, holdings } = this.engine.context;
    const hasWork = this.listRemaining().length + holdings.listOpenWrites().length > 0;
    const seconds = Math.min(
      Math.max(run.wait, PATIENCE_SECONDS),
      (this.deadline - performance.now()) / 1000,
    );
    return client.awaitReturn(hasWork && run.allowWrites ? seconds : 0);
  }

  /** What a 202 has promised may be there by now, and a chosen key may name what a crash has made. */
  private async settleOpenWrites(): Promise<void> {
    const { context, effects } = this.engine;
    const { holdings, journal, run } = context;
    const isOpen = new Set(holdings.listOpenWrites().map(({ write }) => write));
    // A list is easier to read now that the run's other writes have ended.
    const mayBeListed = ({ item, intended: { adds, marks } }: Claim): boolean =>
      marks.length === 0 &&
      hasOwnId(item) &&
      adds !== undefined &&
      holdings.findSurvey(adds)?.isWhole === true;
    const late = [...effects.unproved].filter(
      (claim) =>
        isOpen.has(claim.intended.write) &&
        (claim.item.sources[0]?.status === 202 || mayBeListed(claim)),
    );
    await forEachLimited(late, Math.max(run.concurrency, 32), async (claim) => {
      await effects.prove(claim, true);
      if (!effects.unproved.has(claim)) {
        journal.record({ kind: "settled", write: claim.intended.write });
      }
    });
    for (const { write, adds, marks } of holdings.listOpenWrites()) {
      const resource = context.catalog.findResource(adds.resource);
      if (adds.keys !== undefined && resource !== undefined) {
        const lineage = toSteps(
          { resource: adds.resource, keys: [...adds.parentKeys, ...adds.keys] },
          context,
        );
        const item: Item = {
          id: journal.takeNumber(),
          resource,
          kind: "make",
          record: {},
          sources: [],
          lineage: [],
        };
        effects.own(item, lineage, { evidence: "chosen-key", marks });
        journal.record({ kind: "settled", write });
      }
    }
  }

  /** What was refused may have been in use by something that is gone now, or may need some time. */
  private async removeStubborn(): Promise<void> {
    const { remover, context } = this.engine;
    const mayPass = ({ item }: OwnedItem): boolean => remover.failures.get(item)?.mayPass ?? true;
    for (let index = 0; index < PAUSES_SECONDS.length; index++) {
      const remaining = this.listRemaining().filter(mayPass);
      const seconds = PAUSES_SECONDS[index] ?? 0;
      const isWorthWaiting = remaining.some(
        ({ item }) => (remover.failures.get(item)?.patience ?? 0) >= seconds,
      );
      if (
        !isWorthWaiting ||
        context.client.hasServerDied ||
        performance.now() + seconds * 1000 > this.deadline
      ) {
        return;
      }
      await sleep(seconds * 1000);
      await this.removeInWaves(true, mayPass);
      const left = this.listRemaining().filter(mayPass).length;
      index -= Number(left > 0 && left < remaining.length);
    }
  }

  private listRemaining(): OwnedItem[] {
    return listRemaining(this.engine.context.holdings);
  }

  private async removeInWaves(
    isThorough: boolean,
    isDue: (item: OwnedItem) => boolean = () => true,
  ): Promise<void> {
    const { context, remover } = this.engine;
    const due = this.listRemaining().filter(isDue).toReversed();
    let done = 0;
    for (const wave of orderInWaves(due)) {
      await forEachLimited(wave, context.run.concurrency, async ({ item }) => {
        await remover.remove(item, isThorough);
        this.onProgress(++done, due.length);
      });
    }
  }
}

/**
 * An item goes after all that lies in it or refers to it. Within a wave those at the top go first,
 * since they are the ones that weigh on a server. `items` has the newest first.
 */
function orderInWaves(items: readonly OwnedItem[]): OwnedItem[][] {
  const heights = new Map<number | undefined, number>();
  const heightOf = ({ item }: OwnedItem): number => heights.get(item) ?? 0;
  for (const one of items) {
    for (const holder of [one.parent, ...one.sources].filter((id) => (id ?? one.item) < one.item)) {
      heights.set(holder, Math.max(heights.get(holder) ?? 0, heightOf(one) + 1));
    }
  }
  const isInner = ({ parent }: OwnedItem): number => Number(parent !== undefined);
  return [...groupBy(items, heightOf)]
    .sort(([a], [b]) => a - b)
    .map(([, wave]) => wave.sort((a, b) => isInner(a) - isInner(b)));
}
