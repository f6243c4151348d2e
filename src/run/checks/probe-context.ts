import type { TestCase } from "../../model/test-case.ts";
import type { PathStep } from "../../resources/model.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import type { Schema } from "../../spec/schema.ts";
import type { Exchange } from "./exchange.ts";

export interface ProbeOptions {
  /** Who sends it, where that is not the run's own user. */
  readonly caller?: "other" | "anonymous";
  /** @internal The index of a path step that is to get an id which does not exist. */
  readonly missingStep?: number;
  /** @internal A crash is not confirmed, since the check will send a smaller request anyway. */
  readonly isOnce?: boolean;
}

/** @internal What the run knows about the inputs of an operation. */
export interface InputAdvisor {
  /** Whether the valid request names a real item with it. */
  isBound(input: Input): boolean;
  findValidValue(schema: Schema): unknown;
  /** An ordinary value for an input that the valid request lacks. */
  chooseValue(input: Input): unknown;
  /** Nothing where the input names no item. */
  makeUnknownId(input: Input): unknown;
}

/**
 * @internal A resource that the run has made for one check alone. If the check leaves it, the run
 * removes it at its end.
 */
export interface OwnResource {
  /** The request that made it. */
  readonly creation: Exchange;
  /** Sends the valid request of the context's operation for it. */
  read(): Promise<Exchange | undefined>;
  /** The same for an id that does not exist. */
  readUnknown(): Promise<Exchange | undefined>;
  /** Nothing where no operation removes it. */
  remove(): Promise<Exchange | undefined>;
}

/** What a check needs in order to send requests of its own to one operation. */
export interface ProbeContext {
  readonly document: ApiDocument;
  readonly operation: Operation;
  /** The valid request that the server accepted. */
  readonly validCase: TestCase;
  /**
   * Sends a changed copy of `validCase`, with real ids and within the limits of what a run may
   * touch. Whatever it makes is removed at the end. Gives nothing where the request was held back.
   */
  send(testCase: TestCase, options?: ProbeOptions): Promise<Exchange | undefined>;
  /** @internal Whether those limits allow it. */
  maySend(testCase: TestCase): boolean;
  /** @internal */
  readonly inputs: InputAdvisor;
  /** @internal The parts of the path that name an item each. */
  readonly pathSteps: readonly PathStep[];
  /**
   * @internal Whether the path names a resource that this run has made, or something inside one.
   */
  readonly targetsOwnResource: boolean;
}

/**
 * @internal What a check needs in order to follow one resource from its creation to its removal.
 */
export interface ResourceContext {
  /** It reads one resource. */
  readonly operation: Operation;
  makeResource(): Promise<OwnResource | undefined>;
}
