import type { Carrier } from "../../http/credentials.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";

/** A place in a request whose value is known only when the test runs. */
export type Slot =
  /** An environment variable that holds a credential, or a part of one. */
  | { readonly kind: "credential"; readonly variable: string; readonly in: Carrier["in"] }
  /** A new value each time. In the mask, `?` is a small letter, `^` a capital and `#` a digit. */
  | { readonly kind: "fresh"; readonly mask: string; readonly isNumber: boolean }
  /** The first of the named keys or fields that a resource has. */
  | {
      readonly kind: "field";
      readonly source: FieldSource;
      readonly names: readonly string[];
      readonly encoding: "url" | "text" | "json" | "number";
    };

/** `item` is the thing that a clean-up removes. */
export type FieldSource = ResourceFunction | "item";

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

interface NamedFunction {
  readonly words: readonly string[];
  /** The operation that it calls, or that it cleans up after. */
  readonly operation: Operation;
  readonly noun: string;
  readonly keys: KeyFields;
  /** The functions whose results it uses. */
  readonly needs: readonly ResourceFunction[];
}

/**
 * A function of the exported code that sends one request, and gives the resource that it made or
 * found.
 */
export interface ResourceFunction extends NamedFunction {
  /** `prepare` gives nothing. It sets what a test then reads or removes. */
  readonly kind: "make" | "find" | "prepare";
  /** What a test calls the result. */
  readonly variable: readonly string[];
  readonly request: OpenRequest;
  readonly cleanUp: CleanUpFunction | undefined;
  /** Whether the tests made the result, or something that holds it. */
  readonly isOwn: boolean;
  /** For each resource in its path, the function or the given ids that it takes there. */
  readonly parents: ReadonlyMap<string, ResourceFunction | string>;
}

/**
 * A function of the exported code that is called before a request which may make something, to have
 * that removed.
 */
export interface CleanUpFunction extends NamedFunction {
  readonly kind: "clean-up";
  /** Lists what is there before, as evidence of what is new. */
  readonly listing: OpenRequest | undefined;
  readonly remove: OpenRequest | undefined;
  /** Set where the request's own path names what it makes. */
  readonly itemPath: string | undefined;
  readonly isInsideOwn: boolean;
}

/** What a test does before its request. */
export interface TestSetUp {
  readonly needs: readonly ResourceFunction[];
  readonly cleanUp?: CleanUpFunction;
  /** Why the request has a made-up id, if it has one. */
  readonly missing?: string;
  /** Why the request could do harm, if it could. */
  readonly heldBack?: string;
}

/** A status, or a class of them. */
export type StatusPattern = number | "2xx" | "4xx";

export interface ExportedTest extends TestSetUp {
  readonly testCase: TestCase;
  readonly request: OpenRequest;
  readonly statuses: readonly StatusPattern[];
}
