import type { JsonObject } from "../../data/values.ts";
import type { Address, Collection } from "../../policy/holdings.ts";
import type { Scalar } from "../../resources/records.ts";

/** The version of the journal's format on disk. */
export const JOURNAL_VERSION = 1;

/** The first line of a journal. */
export interface Started {
  readonly kind: "started";
  readonly version: number;
  readonly mark: string;
  readonly baseUrl: string;
  readonly startedAt: string;
  readonly host: string;
  readonly pid: number;
}

/** A write that is about to be sent. */
export interface Intended {
  readonly kind: "intended";
  readonly write: number;
  /** Its method and path. */
  readonly route: string;
  /** The fresh values that no earlier request had. */
  readonly marks: readonly string[];
  /** The own item that it changes, which may show those values from then on. */
  readonly changes?: number;
  /** The own items that it may remove. */
  readonly endangers?: readonly number[];
  /** Where it may make an item. */
  readonly adds?: Addition;
}

export interface Addition extends Collection {
  /** The item's keys, where the path chooses them. */
  readonly keys?: readonly string[];
  /** The own item that would hold it. */
  readonly parent?: number;
  /** The start of the request's body, by which a person can find it. */
  readonly body?: string;
  /** The digest of the whole list before the run. Once the list has it again, nothing is left. */
  readonly listed?: string;
}

export interface Answered {
  readonly kind: "answered";
  readonly write: number;
  /** `null` where nobody knows what the server did, and 0 where it got no request. */
  readonly status: number | null;
}

/** How the run knows that it made an item. docs/resources.md explains each. */
export const OWNERSHIP_EVIDENCE = [
  "fresh-value",
  "chosen-key",
  "new-key",
  "new-in-list",
  "born-with-parent",
  "plugin",
] as const;

export type OwnershipEvidence = (typeof OWNERSHIP_EVIDENCE)[number];

/** An item is the run's own, at one more address or once again. */
export interface Owned {
  readonly kind: "owned";
  readonly item: number;
  readonly address: Address;
  readonly noun: string;
  readonly evidence: OwnershipEvidence;
  readonly write?: number;
  readonly marks: readonly string[];
  /** Whether a read or a list has shown one of them. */
  readonly showsMark?: boolean;
  /** Where it shows none, the exact times by which a later clean-up knows it again. */
  readonly moments?: readonly string[];
  /** The values by which a request may name it outside its path. */
  readonly names: readonly string[];
  /** The own item that holds it. */
  readonly parent?: number;
  /** The own items that it refers to. A server may remove it along with any of them. */
  readonly sources: readonly number[];
}

/** An own item has one more address. */
interface Aliased {
  readonly kind: "aliased";
  readonly item: number;
  readonly address: Address;
}

interface Gone {
  readonly kind: "gone";
  readonly item: number;
  /** False where nothing can read it, and only the answer to its removal says so. */
  readonly isConfirmed: boolean;
}

/** A creation has answered with this key, and nothing has proved the item to be the run's yet. */
interface Claimed {
  readonly kind: "claimed";
  readonly write: number;
  readonly key: string;
}

/** A write is known to have made nothing but what is owned. */
interface Settled {
  readonly kind: "settled";
  readonly write: number;
}

/** What a later clean-up needs to know, and so goes to the disk. */
export type LastingEntry = Intended | Answered | Claimed | Owned | Aliased | Gone | Settled;

/** What answers have shown. It is other people's data, and stays in memory. */
export type PassingEntry =
  | {
      readonly kind: "listed";
      readonly collection: Collection;
      readonly noun: string;
      readonly records: readonly JsonObject[];
      readonly isWhole: boolean;
    }
  | { readonly kind: "found"; readonly keys: readonly Scalar[] }
  | { readonly kind: "shown"; readonly item: number; readonly record: JsonObject }
  | { readonly kind: "sensitive"; readonly address: Address }
  | { readonly kind: "vacant"; readonly address: Address }
  | { readonly kind: "overlooked"; readonly rule: string };

export type JournalEntry = LastingEntry | PassingEntry;
