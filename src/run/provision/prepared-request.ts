import type { TestCase } from "../../model/test-case.ts";
import type { Scalar } from "../../resources/entities.ts";
import type { OperationProfile, Resource } from "../../resources/model.ts";
import type { Binding } from "../../resources/requests/binding.ts";
import type { Assignment, Input } from "../../resources/requests/inputs.ts";
import type { SendResult } from "../client/send-result.ts";
import type { SuiteToSend } from "../client/suite-to-send.ts";
import type { BoundStep, Instance } from "./instance.ts";
import type { Task } from "./shared-tasks.ts";

/** An operation that has a generated valid request. */
export interface RequestTemplate extends Pick<SuiteToSend, "operation" | "encode"> {
  readonly validCase: TestCase;
  /**
   * Set where the user has edited the valid request of a saved suite. What the user wrote stays.
   */
  readonly isEdited?: (input: Input) => boolean;
}

/**
 * How an operation's valid request is built. Repair changes the plan until the server accepts the
 * request.
 */
export interface RequestPlan {
  readonly bindings: readonly Binding[];
  /** Which of the candidates serves the last step of the path. The best is 0. */
  readonly candidate: number;
  /** Whether the PUT or POST on the same path goes first. */
  readonly needsPreparation: boolean;
  /** Another of the document's media types or examples, in place of the generated body. */
  readonly body?: Pick<TestCase, "body" | "requestBodyMediaType">;
}

/** Who asks for a request, and what is settled for it already. */
export interface RequestScope {
  /** Instances that the request must use wherever it names their resources. */
  readonly steps: readonly BoundStep[];
  readonly task?: Task;
  /** How many recipes deep the request is. */
  readonly depth: number;
}

export const TOP_SCOPE: RequestScope = { steps: [], depth: 0 };

/** A binding with its value for one request. */
export interface ResolvedBinding extends Assignment {
  readonly binding?: Binding;
  /** The instance that the value names. */
  readonly step?: BoundStep;
}

/** A valid request with real values, ready to be sent or to have cases built on it. */
export interface PreparedRequest {
  readonly profile: OperationProfile;
  readonly plan: RequestPlan;
  /** With the assignments in its `validCase`. */
  readonly template: RequestTemplate & SuiteToSend;
  /** The valid request before the assignments. */
  readonly base: TestCase;
  readonly steps: readonly BoundStep[];
  /** For the path first, then for the other inputs. */
  readonly assignments: readonly ResolvedBinding[];
  readonly freshValues: readonly Scalar[];
  /** The resources for which no instance could be had. */
  readonly missing: readonly Resource[];
  /** Why the request must not be sent. */
  readonly heldBack: string | undefined;
}

/** A request that the run wanted to send, and what came of it. */
export interface Attempt {
  readonly prepared: PreparedRequest;
  readonly testCase: TestCase;
  readonly result: SendResult | Withheld;
  /** What it made. */
  readonly made: readonly Instance[];
  /** Whether another request of the run may have changed data while it was under way. */
  readonly metWrite?: boolean;
}

export interface Withheld {
  readonly kind: "not-sent";
  readonly cause: "held-back" | "writes-not-allowed";
  readonly message: string;
}

export function readStatus({ result }: Pick<Attempt, "result">): number | undefined {
  return result.kind === "answered" ? result.response.status : undefined;
}

export function isAccepted(attempt: Pick<Attempt, "result">): boolean {
  const status = readStatus(attempt) ?? 0;
  return status >= 200 && status < 300;
}

export function listNamedSteps({ steps, assignments }: PreparedRequest): BoundStep[] {
  return [...new Set([...steps, ...assignments.flatMap(({ step }) => step ?? [])])];
}
