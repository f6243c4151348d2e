import { getOrPut } from "../../data/collections.ts";
import type { JsonObject } from "../../data/values.ts";
import type { Address } from "../../policy/holdings.ts";
import { MAYBE_NO_ITEM, NOT_FOUND } from "../../policy/statuses.ts";
import { readIdentity, showsMark } from "../../resources/records.ts";
import type { RunContext } from "../execute/context.ts";
import type { Attempt, BoundStep, Item } from "../execute/prepared-request.ts";
import { isAccepted, readStatus, TOP_SCOPE } from "../execute/prepared-request.ts";
import type { OwnedItem } from "../journal/owned-item.ts";
import { isLongKey } from "../journal/owned-item.ts";
import type { Effects } from "./effects.ts";
import { isSameRecord, listChangedFields, looksAlike, showsMoment } from "./likeness.ts";
import { toSteps } from "./own.ts";
import type { Sight } from "./reader.ts";
import { findList, learnFields, readItem, readList } from "./reader.ts";

const MOST_LATER_NAMES = 6;

/** The keys that an item would have if a later request has renamed it, the newest first. */
export function listLaterKeys({ address, marks, laterMarks }: OwnedItem): string[] {
  const key = address.keys.at(-1)?.toLowerCase() ?? "";
  const mark = marks.find((one) => key.includes(one));
  return mark === undefined
    ? []
    : laterMarks
        .toReversed()
        .slice(0, MOST_LATER_NAMES)
        .map((later) => key.replace(mark, later));
}

/** Finds out whether an item is still there and still the run's. A DELETE's status proves neither. */
export class Presence {
  /** Items from before this number are known only from a journal, and may be long gone. */
  restoredBelow = 0;
  private readonly missingStatuses = new Map<string, Promise<number | undefined>>();

  constructor(
    private readonly context: RunContext,
    private readonly effects: Effects,
    private readonly isCredentialWorking: () => Promise<boolean>,
  ) {}

  /** Whether somebody else may have removed the item, and got its key for another. */
  mayHaveLostItsKey({ item, address, showsMark: hadMark, wasChanged }: OwnedItem): boolean {
    const canTell =
      hadMark && !wasChanged && this.context.catalog.findResource(address.resource)?.read;
    return item < this.restoredBelow || (Boolean(canTell) && !this.hasUniqueKey(address));
  }

  async check(id: number, removal?: Attempt): Promise<Verdict> {
    const { holdings } = this.context;
    const owned = holdings.get(id);
    if (owned === undefined) {
      return "unknown";
    }
    const parent = holdings.get(owned.parent);
    const isParentInDoubt =
      parent !== undefined && !holdings.isLive(parent) && !holdings.isGone(parent);
    if (isParentInDoubt && (await this.check(parent.item)) === "gone") {
      return "gone";
    }
    const sight = await this.look(owned);
    if (sight.kind === "shown") {
      return this.judgeShown(owned, sight);
    }
    const wasRemoved = owned.wasRemovalAccepted || (removal !== undefined && isAccepted(removal));
    if (sight.kind === "missing") {
      // An item that never could be read may be there all the same, so its removal is tried.
      if (removal === undefined && holdings.isLive(owned) && id >= this.restoredBelow) {
        return "own";
      }
      return wasRemoved || (await this.isCredentialWorking())
        ? this.recordGone(id, true)
        : "unknown";
    }
    return this.judgeUnseen(owned, sight, wasRemoved, removal);
  }

  async isUnchanged({ id, record }: Item): Promise<boolean> {
    const owned = this.context.holdings.get(id);
    const sight =
      owned && (await readItem(toSteps(owned.address, this.context), TOP_SCOPE, this.context));
    // What is known of an item has the fields of its creation too, which a read may lack.
    return (
      sight?.kind === "shown" &&
      !listChangedFields(record, sight.record).some((key) => key in sight.record)
    );
  }

  async checkAfterPlugin(id: number): Promise<void> {
    const owned = this.context.holdings.get(id);
    const sight = owned && (await this.look(owned));
    if (sight?.kind !== "shown") {
      this.recordGone(id, sight?.kind === "missing");
    }
  }

  private async judgeUnseen(
    owned: OwnedItem,
    { status }: Sight & { kind: "unknown" },
    wasRemoved: boolean,
    removal?: Attempt,
  ): Promise<Verdict> {
    const cannotBeRead =
      status === undefined || [405, 501].includes(status) || !this.wasEverShown(owned);
    const isSaidMissing = NOT_FOUND.includes((removal && readStatus(removal)) ?? 0);
    if (cannotBeRead && wasRemoved) {
      return this.recordGone(owned.item, false);
    }
    if (
      cannotBeRead &&
      isSaidMissing &&
      listLaterKeys(owned).length === 0 &&
      (await this.isCredentialWorking())
    ) {
      return this.recordGone(owned.item, false);
    }
    const isAsItWas = this.context.holdings.isLive(owned) && owned.item >= this.restoredBelow;
    return isAsItWas || this.hasUniqueKey(owned.address)
      ? this.recordOwn(owned, owned.address)
      : "unknown";
  }

  private wasEverShown({ item }: OwnedItem): boolean {
    return this.effects.items.get(item)?.sources.length !== 1;
  }

  private judgeShown(owned: OwnedItem, { record, address, attempt }: Seen): Verdict {
    const marks = [...owned.marks, ...owned.laterMarks];
    const item = this.effects.items.get(owned.item);
    const isLive = this.context.holdings.isLive(owned) && owned.item >= this.restoredBelow;
    const hadMark = owned.showsMark === true;
    if (
      this.hasUniqueKey(address) ||
      showsMark(record, marks) ||
      (owned.item < this.restoredBelow && showsMoment(record, owned.moments)) ||
      (isLive && (owned.wasChanged || !hadMark))
    ) {
      if (item !== undefined && attempt !== undefined) {
        learnFields(item, { record, attempt }, this.context);
      }
      return this.recordOwn(owned, address);
    }
    const isOthers =
      (hadMark && !owned.wasChanged) ||
      (owned.wasRemovalAccepted && !looksAlike(owned.record, record));
    if (isOthers) {
      return this.recordGone(owned.item, true);
    }
    return isSameRecord(owned.record, record) ? this.recordOwn(owned, address) : "unknown";
  }

  /** Looks under each name that the item may have by now. */
  private async look(owned: OwnedItem): Promise<Seen | Exclude<Sight, { kind: "shown" }>> {
    const { address } = owned;
    const first = await this.lookAt(address, owned);
    // A server may answer for any key at all, with nothing but that key.
    const showsItem = (sight: typeof first): boolean =>
      sight.kind === "shown" && Object.keys(sight.record).length !== 1;
    const isUnreadable = first.kind !== "shown" && first.status === undefined;
    const renamed = showsItem(first) || isUnreadable ? [] : listLaterKeys(owned);
    for (const key of renamed) {
      const sight = await this.lookAt({ ...address, keys: address.keys.with(-1, key) }, owned);
      if (showsItem(sight) || (sight.kind === "shown" && first.kind !== "shown")) {
        return sight;
      }
    }
    return first;
  }

  private async lookAt(
    address: Address,
    owned: OwnedItem,
  ): Promise<Seen | Exclude<Sight, { kind: "shown" }>> {
    const steps = toSteps(address, this.context, this.effects.items.get(owned.item));
    const sight = await readItem(steps, TOP_SCOPE, this.context);
    if (sight.kind === "shown") {
      const isBlank =
        Object.keys(sight.record).length === 0 &&
        (await this.findMissingStatus(steps)) === readStatus(sight.attempt);
      return isBlank ? { kind: "unknown" } : { ...sight, address };
    }
    const status = sight.status ?? 0;
    // A server that has renamed or moved an item may lead on from its old address.
    const isMoved = [301, 307, 308].includes(status);
    if (
      isMoved ||
      (MAYBE_NO_ITEM.includes(status) &&
        sight.kind === "unknown" &&
        this.wasEverShown(owned) &&
        status === (await this.findMissingStatus(steps)))
    ) {
      return { kind: "missing", status };
    }
    // A server that does not decode a key misses the item at its own address, and still lists it.
    const mayBeMisread = !owned.wasRemovalAccepted && address.keys.at(-1)?.includes(" ") === true;
    return sight.kind === "unknown" || mayBeMisread
      ? ((await this.lookInList(steps, owned)) ?? sight)
      : sight;
  }

  private async lookInList(
    steps: readonly BoundStep[],
    owned: OwnedItem,
  ): Promise<Seen | Exclude<Sight, { kind: "shown" }> | undefined> {
    const { context, effects } = this;
    const [item, resource] = [effects.items.get(owned.item), steps.at(-1)?.resource];
    const listing =
      resource && (await readList(resource, { steps: steps.slice(0, -1), depth: 0 }, context));
    if (listing === undefined) {
      const isReadable =
        resource !== undefined &&
        findList(resource, context) !== undefined &&
        item !== undefined &&
        effects.locator.isListed(item);
      return isReadable ? { kind: "unknown", status: 0 } : undefined;
    }
    const marks = [...owned.marks, ...owned.laterMarks];
    const key = owned.address.keys.at(-1);
    const record =
      listing.records.find((one) => showsMark(one, marks)) ??
      listing.records.find((one) => readIdentity(one, owned.noun) === key);
    if (record !== undefined) {
      return { kind: "shown", record, address: owned.address };
    }
    const wouldShow =
      !item?.sources.length || effects.locator.isListed(item) || owned.evidence === "chosen-key";
    return listing.isWhole && wouldShow ? { kind: "missing", status: 200 } : undefined;
  }

  /** How the server answers for an id that it does not have. Not all say 404. */
  private findMissingStatus(steps: readonly BoundStep[]): Promise<number | undefined> {
    const { context } = this;
    const last = steps.at(-1);
    const ask = async (): Promise<number | undefined> => {
      const parameter = last && context.catalog.findStep(last.resource)?.parameters.at(-1);
      const key = parameter && context.fresh.makeUnlikelyId(parameter.name, parameter.schema);
      if (last === undefined || key === undefined) {
        return undefined;
      }
      const sight = await readItem(
        steps.with(-1, { ...last, item: undefined, values: last.values.with(-1, key) }),
        TOP_SCOPE,
        context,
      );
      return sight.kind === "shown" ? readStatus(sight.attempt) : sight.status;
    };
    return getOrPut(this.missingStatuses, last?.resource.id ?? "", ask);
  }

  private hasUniqueKey({ keys }: Address): boolean {
    const key = keys.at(-1) ?? "";
    return isLongKey(key) || this.context.holdings.isUnlikely(key);
  }

  private recordGone(item: number, isConfirmed: boolean): Verdict {
    this.context.journal.record({ kind: "gone", item, isConfirmed });
    return "gone";
  }

  private recordOwn(owned: OwnedItem, address: Address): Verdict {
    const { journal, holdings } = this.context;
    const { item, noun, evidence, write, marks, laterMarks, names } = owned;
    const isLive = (other: number | undefined): boolean => holdings.isLive(holdings.get(other));
    if (!holdings.isLive(owned) || address !== owned.address) {
      journal.record({
        kind: "owned",
        ...{ item, noun, evidence, write, address },
        showsMark: owned.showsMark && !owned.wasChanged,
        marks: [...marks, ...laterMarks],
        moments: owned.moments,
        names: [...names, ...address.keys.slice(-1)],
        parent: isLive(owned.parent) ? owned.parent : undefined,
        sources: owned.sources.filter(isLive),
      });
    }
    return "own";
  }
}

type Verdict = "own" | "gone" | "unknown";

interface Seen {
  readonly kind: "shown";
  readonly record: JsonObject;
  readonly address: Address;
  readonly attempt?: Attempt;
}
