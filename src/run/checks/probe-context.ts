import type { TestCase } from "../../model/test-case.ts";
import type { ApiDocument, Operation, ParameterLocation } from "../../spec/document.ts";
import type { Schema } from "../../spec/schema.ts";
import type { Exchange } from "./exchange.ts";

export interface ProbeOptions {
  /** Who sends it, where that is not the run's own user. */
  readonly caller?: "other" | "anonymous";
}

/** A resource that the run has made for one check alone. If the check leaves it, the run removes it at its end. */
export interface OwnResource {
  /** The request that made it. */
  readonly creation: Exchange;
  /** Sends the valid request of the context's operation for it. */
  read(): Promise<Exchange | undefined>;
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
   * Sends a changed copy of `validCase`, with real ids and within the limits of what a run may touch.
   * Whatever it makes is removed at the end. Gives nothing where the request was held back.
   */
  send(testCase: TestCase, options?: ProbeOptions): Promise<Exchange | undefined>;
  /** @internal Whether an input names a resource. In the body, its name is a JSON pointer. */
  isBound(location: ParameterLocation | "body", name: string): boolean;
  /** @internal */
  findValidValue(schema: Schema): unknown;
  /** @internal Whether the path names a resource that this run has made, or something inside one. */
  readonly targetsOwnResource: boolean;
  /** @internal Set where the operation reads one resource of a kind that the run may make. */
  readonly makeResource?: () => Promise<OwnResource | undefined>;
}
