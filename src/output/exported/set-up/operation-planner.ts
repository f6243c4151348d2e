import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { GenerationPass } from "../../../generation/generation.ts";
import type { Operation } from "../../../spec/document.ts";
import type { OpenRequest } from "../model.ts";
import { type BindingContext, bindCase, type Identity } from "./bind-case.ts";
import { planRequest } from "./plan-request.ts";
import type { ExportPlan, PlanningContext } from "./request-plan.ts";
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
  constructor(
    private readonly shared: Omit<PlanningContext, "standIns" | keyof SupplierScope>,
    private readonly pass: GenerationPass,
    private readonly identity: Identity,
  ) {}

  /**
   * An operation without a valid request is planned from its first case, so that its path is still
   * made safe.
   */
  plan(generated: GeneratedSuite, supply: SupplierScope): ExportPlan | undefined {
    const validCase = generated.validCase ?? generated.suite.testCases[0];
    const { standIns } = this.createBindingContext();
    return validCase && planRequest(generated, validCase, { ...this.shared, standIns, ...supply });
  }

  /**
   * Gives nothing for an operation that is excluded or held back, or that needs what no function
   * gives.
   */
  planHelper(operation: Operation, supply: SupplierScope): HelperRequest | undefined {
    if (!this.pass.filters.allowsRequests(operation)) {
      return undefined;
    }
    const generated = this.pass.generateUnreported(operation);
    const plan = generated?.validCase && this.plan(generated, supply);
    if (plan === undefined || plan.steps.some(({ isMissing }) => isMissing)) {
      return undefined;
    }
    const { request, heldBack } = bindCase(plan.validCase, plan, this.createBindingContext());
    return heldBack === undefined ? { plan, request } : undefined;
  }

  /**
   * Each use starts the stand-ins anew, so that one operation's code does not depend on another's.
   */
  createBindingContext(): BindingContext {
    return {
      ...this.identity,
      planContext: this.shared,
      standIns: StandIns.create(this.shared.settings.patternGeneration),
    };
  }
}
