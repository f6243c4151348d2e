import { nearestOrAll } from "../data/suggest.ts";
import { capitalised } from "../data/words.ts";
import type { Container, Identified, Position } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import { namesId, shortId } from "../rules/rule-ids.ts";
import { checkPart, type ExtensionPoint } from "./extension-point.ts";
import { BUILT_IN, type Origin } from "./origin.ts";

export interface ListEntry<T extends Identified = Identified> {
  readonly part: T;
  readonly origin: Origin;
}

/** The members of one list while its edits are applied. */
export class PartList {
  private constructor(
    private readonly point: ExtensionPoint,
    readonly scope: Container,
    readonly entries: ListEntry[],
  ) {}

  static startWithBuiltIn(point: ExtensionPoint, scope: Container): PartList {
    const parts = (point.builtIn?.(scope) ?? []) as readonly Identified[];
    return new PartList(
      point,
      scope,
      parts.map((part) => ({ part, origin: BUILT_IN })),
    );
  }

  add(given: unknown, origin: Origin, position?: Position): void {
    const part = this.check(given, origin);
    const index =
      position === undefined ? this.findUsualIndex(part) : this.findIndexAt(position, origin);
    this.insert({ part, origin }, index);
  }

  remove(id: string, origin: Origin): void {
    this.entries.splice(this.findIndex(id, origin), 1);
  }

  replace(id: string | undefined, given: unknown, origin: Origin): void {
    const part = this.check(given, origin);
    const index = this.findIndex(id ?? part.id, origin);
    this.entries.splice(index, 1);
    this.insert({ part, origin }, index);
  }

  reorder(ids: readonly string[], origin: Origin): void {
    for (const id of ids.toReversed()) {
      const moved = this.entries.splice(this.findIndex(id, origin), 1);
      this.entries.unshift(...moved);
    }
  }

  private check(part: unknown, origin: Origin): Identified {
    if (origin !== BUILT_IN) {
      checkPart(part, this.point, origin);
    }
    return part as Identified;
  }

  private insert(entry: ListEntry, index: number): void {
    const { part, origin } = entry;
    const owner = this.findIdOwner(entry);
    if (owner !== undefined) {
      const ownerName = owner === origin ? "it" : owner;
      throw new UsageError(
        `${capitalised(origin)} adds the ${this.point.noun} "${part.id}", but ${ownerName} has already used that id.`,
      );
    }
    this.entries.splice(index, 0, entry);
  }

  private findIdOwner({ part: { id }, origin }: ListEntry): Origin | undefined {
    if (origin !== BUILT_IN && this.point.reservedIds?.(this.scope).includes(id)) {
      return BUILT_IN;
    }
    return this.entries.find(({ part }) => part.id === id)?.origin;
  }

  private findUsualIndex({ id }: Identified): number {
    const order = this.point.order?.(this.scope) ?? [];
    const index = this.entries.findIndex(({ part }) => order.indexOf(part.id) > order.indexOf(id));
    return index < 0 ? this.entries.length : index;
  }

  private findIndexAt(position: Position, origin: Origin): number {
    return "before" in position
      ? this.findIndex(position.before, origin)
      : this.findIndex(position.after, origin) + 1;
  }

  /** `name` is a whole id, or its last segment. */
  private findIndex(name: string, origin: Origin): number {
    const ids = this.entries.map(({ part }) => part.id);
    if (ids.includes(name)) {
      return ids.indexOf(name);
    }
    const matches = ids.filter((id) => namesId(name, id));
    if (matches.length === 1) {
      return ids.findIndex((id) => namesId(name, id));
    }
    const problem =
      matches.length === 0
        ? `is not in the list.${nearestOrAll(name, ids.map(shortId))}`
        : `could be ${matches.join(" or ")}.`;
    throw new UsageError(
      `${capitalised(origin)} names the ${this.point.noun} "${name}", which ${problem}`,
    );
  }
}
