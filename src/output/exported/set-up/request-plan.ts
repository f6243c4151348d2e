import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase } from "../../../model/test-case.ts";
import type { Consent } from "../../../policy/consent.ts";
import type { Standing } from "../../../policy/holdings.ts";
import type { OperationProfile, Resource } from "../../../resources/model.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import type { PlanContext } from "../../../resources/requests/request-plan.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Identity } from "../identity/identity.ts";
import type { FieldSlot, Part, ResourceFunction } from "../model.ts";
import type { StandIns } from "./stand-ins.ts";

/** What all the requests of an export are planned and judged with. */
export interface ExportContext extends PlanContext {
  readonly identity: Identity;
  readonly consent: Consent;
  allowsRequests(operation: Operation): boolean;
}

/** Where the values of an operation's requests come from in the exported code. */
export interface ExportPlan {
  readonly generated: GeneratedSuite;
  readonly validCase: TestCase;
  readonly profile: OperationProfile;
  readonly steps: readonly PlannedStep[];
  readonly inputs: readonly PlannedInput[];
  /** The nouns of the things that the request names, and that no function gives. */
  readonly missing: readonly string[];
  /** Each plan has its own, so that one operation's code does not depend on another's. */
  readonly standIns: StandIns;
}

/** The part of a path that names one resource, as another request has to name it too. */
export interface ScopeStep {
  readonly resource: Resource;
  /** What it will be when the test runs. The exported code proves each `own` before it is used. */
  readonly standing: Standing;
  readonly supplier?: Supplier;
}

export interface PlannedStep extends ScopeStep {
  /** A parameter that is not here keeps its generated value. */
  readonly inputs: readonly PlannedInput[];
  readonly isMissing?: boolean;
}

export interface PlannedInput {
  readonly input: Input;
  /** A value that the input may get, with which each case is judged and keeps its one fault. */
  readonly standIn: unknown;
  /** Absent where the stand-in itself is sent. */
  readonly parts?: readonly Part[];
  /** Set where it names an item outside the path. */
  readonly names?: { readonly noun: string; readonly isOwn: boolean };
}

/** What gives the keys and the fields of one item in the exported code. */
export interface Supplier {
  /** The function that gives it, or the ids that the user gave. */
  readonly origin?: ResourceFunction | string;
  readonly isOwn: boolean;
  /** The field that its key is taken from, where that is a fresh name which a write may change. */
  readonly nameField?: string;
  writeKey(index: number): readonly Part[];
  findField?(pointers: readonly string[]): Pick<FieldSlot, "source" | "names">;
}

export interface PlanningContext extends ExportContext {
  readonly standIns: StandIns;
  readonly findSupplier: FindSupplier;
  /**
   * The steps of another request, whose instances this one must use wherever it names their
   * resources.
   */
  readonly scope: readonly ScopeStep[];
}

/** What a request asks of a supplier. */
export interface SupplierWish {
  readonly resource: Resource;
  /** The instance has to lie under these parents. */
  readonly parents: readonly ScopeStep[];
  readonly mustBeOwn: boolean;
  /** Whether the request links the item to a place where no read shows it yet. */
  readonly isLink?: boolean;
  /** A value of the listed item that the config prefers for this input. */
  readonly prefer?: string;
  /**
   * Tells apart the instances of one resource in a request, such as the two ends of a link. The
   * usual one is 0.
   */
  readonly copy?: number;
}

export type FindSupplier = (wish: SupplierWish) => Supplier | undefined;
