import type { Carrier } from "../../http/credentials.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Resource } from "../../resources/model.ts";
import type { Operation } from "../../spec/document.ts";

/** A place in a request whose value is known only when the test runs. */
export type Slot =
  /** An environment variable that holds a credential, or a part of one. */
  | { readonly kind: "credential"; readonly variable: string; readonly in: Carrier["in"] | "json" }
  /**
   * A new value each time, or for each `name`. In the mask, `?` is a small letter, `^` a capital
   * and `#` a digit.
   */
  | {
      readonly kind: "fresh";
      readonly mask: string;
      readonly isNumber: boolean;
      readonly name?: string;
    }
  | FieldSlot;

/** The first of the named keys or fields that a resource has. Without names, it is its key. */
export interface FieldSlot {
  readonly kind: "field";
  readonly source: FieldSource;
  readonly names: readonly string[];
  /** `value` is JSON of the field's own type, and `null` where there is no such field. */
  readonly encoding: "url" | "text" | "json" | "number" | "value";
  /** The shape of a resource name, such as `kilns/*`, whose slashes are not encoded. */
  readonly segments?: string;
}

/** A value in the answer to an earlier step of a finding. */
interface TakenValue {
  readonly kind: "taken";
  readonly step: string;
  readonly from: string;
  /** Set where it has to name an own item: that item's noun, or nothing for any. */
  readonly ownNoun?: string;
}

/** `item` is the thing that a kind reads or removes. */
export type FieldSource = ResourceFunction | TakenValue | "item";

export type Part = string | Slot;

/** An encoded request, with its slots left open for the exported code to fill. */
export interface OpenRequest {
  readonly method: string;
  readonly url: readonly Part[];
  readonly headers: readonly (readonly [name: string, value: readonly Part[]])[];
  readonly body: readonly Part[] | null;
}

/** For each key of a resource, the fields of an answer that may hold it, best first. */
export type KeyFields = ReadonlyMap<string, readonly string[]>;

/** The query parameter that asks for a later page, and what it counts. */
export interface PageParameter {
  readonly name: string;
  readonly style: "offset" | "page 0" | "page 1" | "cursor";
}

/** What the exported code needs to gather evidence about the items of a resource. */
export interface ItemKind {
  readonly resource: Resource;
  readonly keys: KeyFields;
  readonly read?: OpenRequest;
  readonly listing?: OpenRequest;
  readonly paging?: PageParameter;
  readonly remove?: OpenRequest;
  /** The segment that stands before the keys in a `Location` of the item itself. */
  readonly collection?: string;
  /** A regular expression with a group for each key, where the request's path chooses them. */
  readonly keysInPath?: string;
  /** The fields of the request by which the server may choose a stored item to overwrite. */
  readonly mayBeKeys?: readonly string[];
  readonly isInsideOwn?: boolean;
  /** Whether the operation has a status of its own for "created", which a 200 then is not. */
  readonly listsCreated?: boolean;
}

interface NamedFunction {
  readonly words: readonly string[];
  /** The operation that it calls, or that it cleans up after. */
  readonly operation: Operation;
  /** The functions whose results it uses. */
  readonly needs: readonly ResourceFunction[];
}

/** A function of the exported code that gives a resource. */
export interface ResourceFunction extends NamedFunction {
  /**
   * `born` is like `find`, and proves that the item came with its parent. `alias` proves that an
   * own item is at another path too. `prepare` gives nothing, and sets what a test then needs.
   */
  readonly kind: "make" | "find" | "born" | "alias" | "prepare";
  /** What a test calls the result. */
  readonly variable: readonly string[];
  /** What it sends. For `born` that is the list of a second parent. */
  readonly request?: OpenRequest;
  /** For `make`, that of its clean-up counts. */
  readonly item?: ItemKind;
  readonly cleanUp?: CleanUpFunction;
  /** The function whose item an alias is about. */
  readonly original?: ResourceFunction;
  /** The function that goes before a list, so that it is not empty. */
  readonly filler?: ResourceFunction;
  /** A value of the listed item that goes before the others. */
  readonly prefer?: string;
  /** The names of the fields to which its request gives fresh values. */
  readonly freshFields?: readonly string[];
  /** For each resource in its path, the function or the given ids that it takes there. */
  readonly parents: ReadonlyMap<string, ResourceFunction | string>;
}

/**
 * A function of the exported code that is called before a request which may make something, to have
 * that removed.
 */
export interface CleanUpFunction extends NamedFunction {
  readonly kind: "clean-up";
  readonly item: ItemKind;
}

export type SharedFunction = ResourceFunction | CleanUpFunction;

/** A test's request, and what it does before. */
export interface PlannedTest {
  readonly request: OpenRequest;
  readonly needs: readonly ResourceFunction[];
  readonly cleanUp?: CleanUpFunction;
  /** Why the request has a made-up id, if it has one. */
  readonly missing?: string;
  /** Why the request could do harm, if it could. */
  readonly heldBack?: string;
  /** Why a refusal proves nothing, where a run got no valid request accepted. */
  readonly unreached?: string;
}

/** A status, or a class of them. */
export type StatusPattern = number | "2xx" | "3xx" | "4xx" | "5xx";

/** An accepted finding, because of which a test is expected to fail. */
export interface KnownFinding {
  readonly reason: string;
  /** Whether it is about this very test, so that a pass means that it is mended. */
  readonly isSure: boolean;
}

export interface ExportedTest extends PlannedTest {
  readonly testCase: TestCase;
  readonly statuses: readonly StatusPattern[];
  readonly known?: KnownFinding;
  /** Set where a 403 passes only if the valid request fares better. It is `null` if that is held back. */
  readonly control?: OpenRequest | null;
}

export interface ExportedSuite {
  readonly tests: readonly ExportedTest[];
  /** The valid request, whether or not it is among the tests. */
  readonly valid: PlannedTest | undefined;
}
