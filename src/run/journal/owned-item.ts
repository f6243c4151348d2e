import type { JsonObject } from "../../data/values.ts";
import type { Address } from "../../policy/holdings.ts";
import { HIDDEN } from "../client/credentials/secrets.ts";
import type { Addition, Intended, Owned } from "./entries.ts";

/** An item that the run has made, and what has become of it. */
export interface OwnedItem extends Omit<Owned, "kind"> {
  /** In doubt, a request may have removed it, and its id may be somebody else's by now. */
  state: "own" | "in-doubt" | "gone";
  isConfirmedGone: boolean;
  wasRemovalAccepted: boolean;
  /** The fresh values that accepted changes have sent it. After a rename, one is its key. */
  laterMarks: readonly string[];
  wasChanged: boolean;
  record?: JsonObject;
}

/** A write that may have made something which the run has not found yet. */
export interface OpenWrite extends Intended {
  readonly adds: Addition;
  readonly status?: number | null;
  readonly claimedKey?: string;
}

/** A key of this length that is no word, such as a UUID, names one thing in the whole world. */
export function isLongKey(value: unknown): boolean {
  const text = String(value);
  return /^\S{16,}$/.test(text) && /\d/.test(text) && !/^\d{4}-\d\d-\d\d|^\w+:\/\//.test(text);
}

export const hasHiddenKey = ({ keys }: Address): boolean =>
  keys.some((key) => key.includes(HIDDEN));
