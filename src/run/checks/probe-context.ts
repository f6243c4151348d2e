import type { TestCase } from "../../model/test-case.ts";
import type { PathStep } from "../../resources/model.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import type { InputAdvisor } from "../probes/input-advisor.ts";
import type { ProbeLog } from "../probes/probe-log.ts";
import type { Variety } from "../probes/variety/variety.ts";
import type { Exchange } from "./exchange.ts";

export interface ProbeOptions {
  /** Who sends it, where that is not the run's own user. */
  readonly caller?: "other" | "anonymous";
  /** @internal The index of a path step that is to get an id which does not exist. */
  readonly missingStep?: number;
  /** @internal A crash is not confirmed, since the check will send a smaller request anyway. */
  readonly isOnce?: boolean;
  /** @internal It breaks the document on purpose, so no other check judges its answer. */
  readonly isWrong?: boolean;
  /** @internal What it has that the valid request lacks. A crash on it is then a finding. */
  readonly variation?: Exchange["variation"];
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
  /** @internal */
  readonly variety: Variety;
  /** @internal Counts one thing that the check looks at, which is judged if any call says so. */
  readonly count: ProbeLog["count"];
  /** @internal The parts of the path that name an item each. */
  readonly pathSteps: readonly PathStep[];
  /**
   * @internal Whether the path names a resource that this run has made, or something inside one.
   */
  readonly targetsOwnResource: boolean;
}
