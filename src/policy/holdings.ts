import type { Resource } from "../resources/model.ts";
import type { Scalar } from "../resources/records.ts";

/** Where an item is: its resource, and the keys of each step of its path, outermost first. */
export interface Address {
  readonly resource: string;
  readonly keys: readonly string[];
}

/** The members of a resource under some parents. */
export interface Collection {
  readonly resource: string;
  readonly parentKeys: readonly string[];
}

export interface KeyedStep {
  readonly resource: Pick<Resource, "id">;
  readonly values: readonly unknown[];
}

export const listKeys = (steps: readonly KeyedStep[]): string[] =>
  steps.flatMap(({ values }) => values.map(String));

export function toAddress(steps: readonly KeyedStep[]): Address {
  return { resource: steps.at(-1)?.resource.id ?? "", keys: listKeys(steps) };
}

export const describeAddress = ({ resource, keys }: Address): string =>
  JSON.stringify([resource, keys]);

/** What is known about the items on a server. It is all that `authorize` goes by. */
export interface Holdings {
  /** Whether there is evidence that the run made the item at this address, and still has it. */
  isOwn(address: Address): boolean;
  /** Whether a value names an own item. A short one means nothing without the item's noun. */
  isOwnKey(value: Scalar, noun?: string): boolean;
  /** Whether the run drew the value, from so many that nobody else has it. */
  isUnlikely(value: Scalar): boolean;
  /** Whether the run chose this key from few, and a whole list lacked it. */
  isVacant(address: Address): boolean;
  /** Whether the run drew the value at all. */
  isFresh(value: Scalar): boolean;
  /** Whether an answer showed the value as a key of somebody else's item. */
  wasFound(value: Scalar): boolean;
  /** Whether the server showed the value in this field of the own item at the address. */
  isStored(address: Address, field: string, value: Scalar): boolean;
  /**
   * Whether a member that was there before has this value in a field that may be its key. That is
   * unknown where no whole list was read.
   */
  isTaken(collection: Collection, field: string, value: Scalar): boolean | undefined;
  canRemove(resource: Resource): boolean;
  /** Whether a new member has been seen to change the item at this address. */
  isSensitive(address: Address): boolean;
  /** Whether the server has been seen to carry out a write that broke this rule. */
  isOverlooked(rule: string): boolean;
}

/** Whose item one step of a request's path names. */
export type Standing =
  /** The run made it. */
  | "own"
  /** Its id is most unlikely to exist. */
  | "unlikely"
  /** The user gave its id for this very operation. */
  | "named"
  /** The user gave its id for all operations. */
  | "given"
  /** It was there before, or may have been. */
  | "found";

export const isSafe = (standing: Standing | undefined): boolean =>
  standing === "own" || standing === "unlikely";
