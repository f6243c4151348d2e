import { nearestOrAll } from "../data/suggest.ts";
import { capitalised } from "../data/words.ts";
import type { Container, Identified, Position } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import { namesId, shortId } from "../rules/rule-ids.ts";
import { BUILT_IN, type Origin } from "./origin.ts";
import { checkPart, type Slot } from "./slot.ts";

export interface Entry<T extends Identified = Identified> {
  readonly part: T;
  readonly origin: Origin;
}

/** The members of one list while its edits are applied. */
export class PartList {
  readonly entries: Entry[];

  constructor(
    private readonly slot: Slot,
    readonly scope: Container,
  ) {
    this.entries = (slot.builtIn?.(scope) ?? []).map((part) => ({ part: part as Identified, origin: BUILT_IN }));
  }

  add(given: unknown, origin: Origin, position?: Position): void {
    const part = this.checked(given, origin);
    const index = position === undefined ? this.usualPlace(part) : this.placeAt(position, origin);
    this.insert({ part, origin }, index);
  }

  remove(id: string, origin: Origin): void {
    this.entries.splice(this.indexOf(id, origin), 1);
  }

  replace(id: string | undefined, given: unknown, origin: Origin): void {
    const part = this.checked(given, origin);
    const index = this.indexOf(id ?? part.id, origin);
    this.entries.splice(index, 1);
    this.insert({ part, origin }, index);
  }

  reorder(ids: readonly string[], origin: Origin): void {
    for (const id of ids.toReversed()) this.entries.unshift(...this.entries.splice(this.indexOf(id, origin), 1));
  }

  private checked(part: unknown, origin: Origin): Identified {
    if (origin !== BUILT_IN) checkPart(part, this.slot, origin);
    return part as Identified;
  }

  private insert(entry: Entry, index: number): void {
    const { id } = entry.part;
    const isReserved = entry.origin !== BUILT_IN && this.slot.reservedIds?.().includes(id);
    const holder = isReserved ? BUILT_IN : this.entries.find(({ part }) => part.id === id)?.origin;
    if (holder !== undefined) {
      const by = holder === entry.origin ? "it" : holder;
      throw new UsageError(
        `${capitalised(entry.origin)} adds the ${this.slot.noun} "${id}", but ${by} has already used that id.`,
      );
    }
    this.entries.splice(index, 0, entry);
  }

  private usualPlace({ id }: Identified): number {
    const order = this.slot.order?.(this.scope) ?? [];
    const index = this.entries.findIndex(({ part }) => order.indexOf(part.id) > order.indexOf(id));
    return index < 0 ? this.entries.length : index;
  }

  private placeAt(position: Position, origin: Origin): number {
    return "before" in position ? this.indexOf(position.before, origin) : this.indexOf(position.after, origin) + 1;
  }

  private indexOf(name: string, origin: Origin): number {
    const ids = this.entries.map(({ part }) => part.id);
    const [found, ...others] = ids.includes(name) ? [name] : ids.filter((id) => namesId(name, id));
    if (found !== undefined && others.length === 0) return ids.indexOf(found);
    const known = ids.map(shortId);
    const fault = found
      ? `could be ${[found, ...others].join(" or ")}.`
      : `is not in the list.${nearestOrAll(name, known)}`;
    throw new UsageError(`${capitalised(origin)} names the ${this.slot.noun} "${name}", which ${fault}`);
  }
}
