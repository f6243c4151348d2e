import type { JsonObject } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { HeldBack } from "../../policy/authorize.ts";
import type { Standing } from "../../policy/holdings.ts";
import { isSuccessStatus } from "../../policy/statuses.ts";
import type { OperationProfile, Recipe, Resource } from "../../resources/model.ts";
import type { Binding } from "../../resources/requests/binding.ts";
import type { Assignment, Input } from "../../resources/requests/inputs.ts";
import type { Operation } from "../../spec/document.ts";
import type { HttpResponse, ReportedRequest } from "../client/http-messages.ts";
import type { SendResult } from "../client/send-result.ts";
import type { SuiteToSend } from "../client/suite-to-send.ts";
import type { Task } from "../discover/shared-tasks.ts";
import { isErrorInSuccess } from "./error-in-success.ts";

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
  /** The operation that goes first, to bring the target into the right state. */
  readonly preparation?: Operation;
  /** Another of the document's media types or examples, in place of the generated body. */
  readonly body?: Pick<TestCase, "body" | "requestBodyMediaType">;
}

/** Who asks for a request, and what is settled for it already. */
export interface RequestScope {
  /** The operation whose path is being bound. */
  readonly asker?: Operation;
  /** Items that the request must use wherever it names their resources. */
  readonly steps: readonly BoundStep[];
  readonly task?: Task;
  /** How many recipes deep the request is. */
  readonly depth: number;
  /** Collects the items that are made for the asker alone, which removes them when it is done. */
  readonly lease?: Set<Item>;
}

export const TOP_SCOPE: RequestScope = { steps: [], depth: 0 };

/** One real thing on the server. Whose it is, only the inventory says. */
export interface Item {
  /** Its number in the journal. */
  readonly id: number;
  readonly resource: Resource;
  readonly kind: Recipe["kind"];
  /** What the server said of it, over what was sent. It follows the changes that the run makes. */
  record: JsonObject;
  /** The answers that showed it, first that of the request that gave it. A plugin's has none. */
  readonly sources: ItemSource[];
  /** What that request named, in its path and elsewhere. */
  readonly lineage: readonly BoundStep[];
}

/** A request that the server has answered. */
export interface SentRequest {
  readonly prepared: PreparedRequest;
  readonly testCase: TestCase;
  readonly request: ReportedRequest;
  readonly caller?: "other" | "anonymous";
  /** How long a scenario has to wait before it, for a server that may lag. */
  readonly waitSeconds?: number;
}

/** A value that is no item's id, such as a cursor, and the answer that had it. */
export interface TakenValue {
  readonly value: string;
  readonly source: SentRequest;
  /** A JSON pointer, or the name of a header. */
  readonly from: string;
  /** The query parameter that has it, where the answer has a link. */
  readonly parameter?: string;
}

/** An answer that showed an item. */
export interface ItemSource extends SentRequest, Pick<HttpResponse, "status" | "headers"> {
  /** The parsed body, cut short where it is large. */
  readonly answer: unknown;
}

/** A resource in a request, with the values that name one item of it. */
export interface BoundStep {
  readonly resource: Resource;
  /** One for each key. An input outside the path has one in all. */
  readonly values: readonly unknown[];
  /** As it was when the step was bound. `authorize` finds it out anew. */
  readonly standing: Standing;
  readonly item?: Item;
  /** Whether it was made for one operation alone. */
  readonly isExclusive?: boolean;
  /** Whether its values name nothing that the run knows of, for want of an item. */
  readonly isMadeUp?: boolean;
}

/** A binding with its value for one request. */
export interface ResolvedBinding extends Assignment {
  readonly binding?: Binding;
  /** The item that the value names. */
  readonly step?: BoundStep;
}

/** A valid request with real values, ready to be sent or to have cases built on it. */
export interface PreparedRequest {
  readonly profile: OperationProfile;
  readonly plan: RequestPlan;
  readonly scope: RequestScope;
  /** With the assignments in its `validCase`. */
  readonly template: RequestTemplate & SuiteToSend;
  /** The valid request before the assignments. */
  readonly base: TestCase;
  readonly steps: readonly BoundStep[];
  /** For the path first, then for the other inputs. */
  readonly assignments: readonly ResolvedBinding[];
  /** The resources for which no item could be had. */
  readonly missing: readonly Resource[];
  /** Set where an item was at hand, but only consent would let the request name it. */
  readonly forgone?: HeldBack;
  /** The request of the plan's preparation. */
  readonly before?: SentRequest;
  /** The inputs whose values a probe took from earlier answers. */
  readonly taken?: readonly { readonly input: Input; readonly origin?: TakenValue }[];
}

/** A request that the run wanted to send, and what came of it. */
export interface Attempt {
  readonly prepared: PreparedRequest;
  readonly testCase: TestCase;
  readonly result: SendResult | Withheld;
  readonly caller?: SentRequest["caller"];
  /** The items that it answered with, whether or not it is proved to have made them. */
  readonly items: readonly Item[];
  /** Its number in the journal, if it is a write. */
  readonly write?: number;
  /** Whether another request of the run may have changed data while it was under way. */
  readonly metWrite?: boolean;
  /** Whether it is a failure that an earlier request like it got too. */
  readonly hasComeAgain?: boolean;
  /** Whether it got no answer from an operation that is slow for its valid request too. */
  readonly isMerelySlow?: boolean;
}

export interface Withheld {
  readonly kind: "not-sent";
  readonly cause: "held-back" | "writes-not-allowed";
  readonly message: string;
  readonly heldBack: HeldBack;
}

export function readResponse({ result }: Pick<Attempt, "result">): HttpResponse | undefined {
  return result.kind === "answered" ? result.response : undefined;
}

export function readStatus(attempt: Pick<Attempt, "result">): number | undefined {
  return readResponse(attempt)?.status;
}

/** Whether the server took the request, by what it means with its answer. */
export function isAccepted(attempt: Pick<Attempt, "result" | "prepared">): boolean {
  const response = readResponse(attempt);
  return (
    response !== undefined &&
    isSuccessStatus(response.status) &&
    !isErrorInSuccess(response, attempt.prepared.profile.operation)
  );
}

export function toSentRequest({
  prepared,
  testCase,
  result,
  caller,
}: Attempt): SentRequest | undefined {
  return result.kind === "not-sent"
    ? undefined
    : { prepared, testCase, request: result.request, caller };
}

export function listNamedSteps({ steps, assignments }: PreparedRequest): BoundStep[] {
  return [...new Set([...steps, ...assignments.flatMap(({ step }) => step ?? [])])];
}

export function findInScope(
  scope: readonly BoundStep[],
  resource: Resource,
): BoundStep | undefined {
  return scope.find((step) => step.resource.id === resource.id);
}

/**
 * The steps, then what their items descend from. So a child that is asked for later gets the same
 * parents.
 */
export function withLineage(steps: readonly BoundStep[]): BoundStep[] {
  const all = new Set(steps);
  for (const step of all) {
    for (const ancestor of step.item?.lineage ?? []) {
      all.add(ancestor);
    }
  }
  return [...all];
}
