import type { Resource } from "../resources/model.ts";
import { toMemberSchema } from "../resources/plain-schema.ts";
import type { Scalar } from "../resources/records.ts";
import type { FreshValues } from "../resources/requests/fresh-values.ts";
import type { Input } from "../resources/requests/inputs.ts";
import type { Operation } from "../spec/document.ts";
import type { Address, Holdings } from "./holdings.ts";

/**
 * What would be known if each first guess worked. With it, a dry run and the exported tests get
 * their decisions from `authorize`, as a run does.
 */
export class AssumedHoldings implements Holdings {
  private readonly found = new Set<string>();

  constructor(
    private readonly fresh: FreshValues,
    private readonly mayRemove: (operation: Operation) => boolean,
    private readonly ownKeys = new Set<string>(),
  ) {}

  /** A value for an input that stands for the key of an own or a found item. */
  drawKey(input: Pick<Input, "name" | "schema">, isOwn: boolean, otherwise: unknown): unknown {
    const key = this.fresh.makeUnlikelyId(input.name, toMemberSchema(input.schema)) ?? otherwise;
    (isOwn ? this.ownKeys : this.found).add(String(key));
    return key;
  }

  /** Says of values that were drawn elsewhere whether they are own keys, found ones, or fresh. */
  assume(values: readonly unknown[], kind: boolean | "fresh" | undefined): void {
    for (const value of kind === undefined ? [] : values) {
      (kind === false ? this.found : this.ownKeys).add(String(value));
    }
  }

  isOwn({ keys }: Address): boolean {
    return this.isOwnKey(keys.at(-1) ?? "");
  }

  isOwnKey(value: Scalar): boolean {
    return this.ownKeys.has(String(value));
  }

  isUnlikely(value: Scalar): boolean {
    return this.fresh.isUnlikely(value) && !this.wasFound(value);
  }

  isFresh(value: Scalar): boolean {
    return (
      this.isOwnKey(value) || this.isUnlikely(value) || this.fresh.findFormat(value) !== undefined
    );
  }

  wasFound(value: Scalar): boolean {
    return this.found.has(String(value));
  }

  isStored(): boolean {
    return false;
  }

  isTaken(): undefined {
    return undefined;
  }

  canRemove({ remove }: Resource): boolean {
    return remove !== undefined && this.mayRemove(remove);
  }

  isVacant(): boolean {
    return false;
  }

  isOverlooked(): boolean {
    return false;
  }

  isSensitive(): boolean {
    return false;
  }
}
