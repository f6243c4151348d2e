import type { TestGenerationSettings } from "../../../config/generation-settings.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase } from "../../../model/test-case.ts";
import type { Standing } from "../../../policy/holdings.ts";
import type { ResourceCatalog } from "../../../resources/catalog.ts";
import type { OperationProfile, Resource } from "../../../resources/model.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import type { ApiDocument, Parameter } from "../../../spec/document.ts";
import type { FieldSource, Part, ResourceFunction } from "../model.ts";
import type { StandIns } from "./stand-ins.ts";

/** Where the values of an operation's requests come from in the exported code. */
export interface ExportPlan {
  readonly generated: GeneratedSuite;
  readonly validCase: TestCase;
  readonly profile: OperationProfile;
  readonly steps: readonly PlannedStep[];
  readonly inputs: readonly PlannedInput[];
  /** The nouns of the things that the request names, and that no function gives. */
  readonly missing: readonly string[];
}

/** The part of a path that names one resource. */
export interface PlannedStep {
  readonly resource: Resource;
  readonly standing: Standing;
  /** The function that gives it, or the ids that the user gave. */
  readonly origin?: ResourceFunction | string;
  readonly supplier?: Supplier;
  /** A parameter that is not here keeps its generated value. */
  readonly values: ReadonlyMap<Parameter, readonly Part[]>;
  readonly isMissing?: boolean;
}

/** An input outside the path. */
export interface PlannedInput {
  readonly input: Input;
  /** A value that the input may get, with which each case is checked to keep its one fault. */
  readonly standIn: unknown;
  /** Absent where the stand-in itself is sent. */
  readonly parts?: readonly Part[];
  /** Set where it names a resource: whether that is the tests' own. */
  readonly isOwn?: boolean;
}

/** A function of the exported code that gives a resource, and what to ask it for each key. */
export interface Supplier {
  readonly source: FieldSource;
  /** Whether its keys are sure to name something that the tests made. */
  readonly isOwn: boolean;
  nameKey(index: number): readonly string[];
  nameFields(pointers: readonly string[]): readonly string[];
}

export interface PlanningContext {
  readonly catalog: ResourceCatalog;
  readonly document: ApiDocument;
  readonly settings: TestGenerationSettings;
  readonly standIns: StandIns;
  readonly findSupplier: FindSupplier;
  /**
   * The steps of another request, whose instances this one must use wherever it names their
   * resources.
   */
  readonly scope: readonly ScopeStep[];
}

type ScopeStep = Pick<PlannedStep, "resource" | "supplier">;

/** What a request asks of a supplier. */
export interface SupplierWish {
  readonly resource: Resource;
  /** The instance has to lie under these parents. */
  readonly parents: readonly PlannedStep[];
  readonly mustBeOwn: boolean;
  /**
   * Tells apart the instances of one resource in a request, such as the two ends of a link. The
   * usual one is 0.
   */
  readonly copy?: number;
}

export type FindSupplier = (wish: SupplierWish) => Supplier | undefined;
