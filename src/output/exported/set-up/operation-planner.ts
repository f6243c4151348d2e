import { memoize } from "../../../data/collections.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { GenerationPass } from "../../../generation/generation.ts";
import type { Operation } from "../../../spec/document.ts";
import type { OpenRequest } from "../model.ts";
import { bindCase } from "./bind-case.ts";
import { planRequest } from "./plan-request.ts";
import type { ExportContext, ExportPlan, PlannedInput, PlanningContext } from "./request-plan.ts";
import { StandIns } from "./stand-ins.ts";

/** The valid request of an operation that set-up or clean-up may send. */
export interface HelperRequest {
  readonly plan: ExportPlan;
  readonly request: OpenRequest;
}

/** Where a request gets the resources that it names. */
export type SupplierScope = Pick<PlanningContext, "findSupplier" | "scope">;

/** Plans the requests of any operation, whether it is tested or only serves the tests of others. */
export class OperationPlanner {
  /** Gives nothing for an operation that is excluded. */
  readonly generate = memoize((operation: Operation): GeneratedSuite | null => {
    const { pass } = this;
    return (pass.filters.allowsRequests(operation) && pass.generateUnreported(operation)) || null;
  });

  constructor(
    readonly context: ExportContext,
    private readonly pass: GenerationPass,
  ) {}

  /**
   * An operation without a valid request is planned from its first case, so that its path is still
   * made safe.
   */
  plan(generated: GeneratedSuite, supply: SupplierScope): ExportPlan | undefined {
    const validCase = generated.validCase ?? generated.suite.testCases[0];
    const standIns = StandIns.create(this.context.settings.patternGeneration);
    return validCase && planRequest(generated, validCase, { ...this.context, standIns, ...supply });
  }

  /**
   * Gives nothing for an operation that is excluded or held back, or that needs what no function
   * gives.
   */
  planHelper(
    operation: Operation,
    supply: SupplierScope,
    listMoreInputs: (plan: ExportPlan) => PlannedInput[] = () => [],
  ): HelperRequest | undefined {
    const generated = this.generate(operation);
    const plan = generated?.validCase && this.plan(generated, supply);
    if (plan === undefined || plan.steps.some(({ isMissing }) => isMissing)) {
      return undefined;
    }
    const inputs = [...plan.inputs, ...listMoreInputs(plan)];
    const { request, heldBack } = bindCase(plan.validCase, { ...plan, inputs }, this.context);
    return heldBack === undefined ? { plan, request } : undefined;
  }
}
