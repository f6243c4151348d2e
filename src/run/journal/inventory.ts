import { getOrPut } from "../../data/collections.ts";
import type { Address, Collection, Holdings } from "../../policy/holdings.ts";
import { describeAddress } from "../../policy/holdings.ts";
import { isRefusalStatus, isSuccessStatus } from "../../policy/statuses.ts";
import type { Resource } from "../../resources/model.ts";
import type { Scalar } from "../../resources/records.ts";
import { holdsMark, isScalar, readField } from "../../resources/records.ts";
import type { FreshValues } from "../../resources/requests/fresh-values.ts";
import type { Operation } from "../../spec/document.ts";
import type { Answered, Intended, JournalEntry, Owned } from "./entries.ts";
import type { OpenWrite, OwnedItem } from "./owned-item.ts";
import { hasHiddenKey, isLongKey } from "./owned-item.ts";
import { Survey } from "./survey.ts";

/** What the inventory cannot learn from the journal. */
interface Surroundings {
  readonly freshValues: readonly FreshValues[];
  mayRemove(operation: Operation): boolean;
}

const describeCollection = ({ resource, parentKeys }: Collection): string =>
  describeAddress({ resource, keys: parentKeys });

/** What the run has made and what was there before. Nothing changes it but the journal's entries. */
export class Inventory implements Holdings {
  private readonly items = new Map<number, OwnedItem>();
  private readonly byAddress = new Map<string, number>();
  private readonly byName = new Map<string, Set<number>>();
  private readonly underWay = new Map<number, Intended>();
  private readonly open = new Map<number, OpenWrite>();
  private readonly surveys = new Map<string, Survey>();
  private readonly found = new Set<string>();
  private readonly sensitive = new Set<string>();
  private readonly overlooked = new Set<string>();
  private readonly vacant = new Set<string>();
  private readonly hidden: number[] = [];
  private readonly usedMarks = new Set<string>();

  constructor(private readonly surroundings: Surroundings) {}

  apply(entry: JournalEntry): void {
    switch (entry.kind) {
      case "intended":
        this.begin(entry);
        break;
      case "answered":
        this.end(entry);
        break;
      case "claimed":
        return void Object.assign(this.open.get(entry.write) ?? {}, { claimedKey: entry.key });
      case "owned":
        this.own(entry);
        break;
      case "aliased":
        this.byAddress.set(describeAddress(entry.address), entry.item);
        break;
      case "gone":
        this.update(entry.item, { state: "gone", isConfirmedGone: entry.isConfirmed });
        break;
      case "settled":
        this.open.delete(entry.write);
        break;
      case "listed":
        this.surveys.set(
          describeCollection(entry.collection),
          new Survey(entry.records, entry.noun, entry.isWhole),
        );
        break;
      case "found":
        this.noteFound(entry.keys);
        break;
      case "shown":
        this.update(entry.item, { record: entry.record });
        break;
      case "overlooked":
        this.overlooked.add(entry.rule);
        break;
      case "vacant":
        this.vacant.add(describeAddress(entry.address));
        break;
      case "sensitive":
        this.sensitive.add(describeAddress(entry.address));
        break;
    }
  }

  /** In the order in which they were made. */
  listItems(): OwnedItem[] {
    return [...this.items.values()];
  }

  listOpenWrites(): OpenWrite[] {
    return [...this.open.values()].filter(({ adds }) => !this.isGone(this.get(adds.parent)));
  }

  get(item: number | undefined): OwnedItem | undefined {
    return item === undefined ? undefined : this.items.get(item);
  }

  /** The item that was last at an address, whatever has become of it. */
  findAt(address: Address): OwnedItem | undefined {
    return this.get(this.byAddress.get(describeAddress(address)));
  }

  findNamed(value: unknown, noun?: string): OwnedItem | undefined {
    const isUnique = isLongKey(value) || (isScalar(value) && this.isUnlikely(value));
    const named = [...(this.byName.get(String(value)) ?? [])].map((item) => this.get(item));
    return named.findLast((item) => this.isLive(item) && (isUnique || item?.noun === noun));
  }

  findSurvey(collection: Collection): Survey | undefined {
    return this.surveys.get(describeCollection(collection));
  }

  isLive(item: OwnedItem | undefined): boolean {
    const isSourceLive = (source: number | undefined): boolean =>
      source === undefined || this.isLive(this.get(source));
    return item?.state === "own" && isSourceLive(item.parent) && item.sources.every(isSourceLive);
  }

  /** What lay inside an item has gone with it. */
  isGone(item: OwnedItem | undefined): boolean {
    return item !== undefined && (item.state === "gone" || this.isGone(this.get(item.parent)));
  }

  /** The mark in a value, if a creation of this resource sent it and nobody knows what came of that. */
  findMarkOrigin(value: string, resource: string): string | undefined {
    const unexplained = [...this.open.values()].filter(
      ({ adds, status }) => adds.resource === resource && status !== 200,
    );
    const hidden = this.listHidden().filter(({ address }) => address.resource === resource);
    return [...unexplained, ...hidden]
      .flatMap(({ marks }) => marks)
      .find((mark) => holdsMark(value, [mark]));
  }

  /** The items whose keys are secrets, which a journal on disk does not have. */
  listHidden(): OwnedItem[] {
    return this.hidden
      .flatMap((item) => this.get(item) ?? [])
      .filter(({ address }) => hasHiddenKey(address));
  }

  isUsedMark(mark: string): boolean {
    return this.usedMarks.has(mark);
  }

  isOwn(address: Address): boolean {
    return this.isLive(this.findAt(address));
  }

  isOwnKey(value: Scalar, noun?: string): boolean {
    return this.findNamed(value, noun) !== undefined;
  }

  isUnlikely(value: Scalar): boolean {
    return this.surroundings.freshValues.some((fresh) => fresh.isUnlikely(value));
  }

  isVacant(address: Address): boolean {
    return this.vacant.has(describeAddress(address)) && this.findAt(address) === undefined;
  }

  isFresh(value: Scalar): boolean {
    const { freshValues } = this.surroundings;
    return this.isUnlikely(value) || freshValues.some((fresh) => fresh.findFormat(value));
  }

  wasFound(value: Scalar): boolean {
    return this.found.has(String(value));
  }

  isStored(address: Address, field: string, value: Scalar): boolean {
    const item = this.findAt(address);
    return this.isLive(item) && String(readField(item?.record, `/${field}`)) === String(value);
  }

  isTaken(collection: Collection, field: string, value: Scalar): boolean | undefined {
    return this.findSurvey(collection)?.isTaken(field, value);
  }

  canRemove({ remove }: Resource): boolean {
    return remove !== undefined && this.surroundings.mayRemove(remove);
  }

  isSensitive(address: Address): boolean {
    return this.sensitive.has(describeAddress(address));
  }

  isOverlooked(rule: string): boolean {
    return this.overlooked.has(rule);
  }

  private begin(entry: Intended): void {
    this.underWay.set(entry.write, entry);
    if (entry.adds !== undefined) {
      this.open.set(entry.write, { ...entry, adds: entry.adds });
    }
    const changed = this.get(entry.changes);
    if (changed !== undefined) {
      changed.laterMarks = [...changed.laterMarks, ...entry.marks];
    }
    for (const item of entry.endangers ?? []) {
      this.update(item, { state: "in-doubt" });
    }
  }

  private end({ write, status }: Answered): void {
    const intended = this.underWay.get(write);
    const open = this.open.get(write);
    this.underWay.delete(write);
    const hadNoEffect = status === 0 || isRefusalStatus(status ?? 0);
    if (hadNoEffect) {
      this.open.delete(write);
    } else if (open !== undefined) {
      this.open.set(write, { ...open, status });
    }
    const changed = this.get(intended?.changes);
    if (changed !== undefined && hadNoEffect) {
      changed.laterMarks = changed.laterMarks.filter((mark) => !intended?.marks.includes(mark));
    } else if (changed !== undefined) {
      changed.wasChanged = true;
    }
    for (const item of (intended?.endangers ?? []).flatMap((one) => this.get(one) ?? [])) {
      item.wasRemovalAccepted ||= isSuccessStatus(status ?? 0);
      if (item.state !== "gone") {
        item.state = hadNoEffect ? "own" : "in-doubt";
      }
    }
  }

  private own({ kind: _, ...owned }: Owned): void {
    const unchanged = { isConfirmedGone: false, laterMarks: [], wasChanged: false };
    const earlier = this.get(owned.item);
    this.items.set(owned.item, {
      ...unchanged,
      ...earlier,
      ...owned,
      state: "own",
      wasRemovalAccepted: false,
    });
    this.byAddress.set(describeAddress(owned.address), owned.item);
    if (hasHiddenKey(owned.address)) {
      this.hidden.push(owned.item);
    }
    for (const name of owned.names) {
      getOrPut(this.byName, name, () => new Set()).add(owned.item);
    }
    for (const mark of owned.marks) {
      this.usedMarks.add(mark);
    }
  }

  private noteFound(keys: readonly Scalar[]): void {
    for (const key of keys) {
      this.found.add(String(key));
    }
  }

  private update(item: number, changes: Partial<OwnedItem>): void {
    Object.assign(this.get(item) ?? {}, changes);
  }
}
