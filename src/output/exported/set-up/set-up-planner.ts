import type { TestGeneratorExecutionOptions } from "../../../config/config.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { GenerationPass } from "../../../generation/generation.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { buildCatalog } from "../../../resources/catalog.ts";
import type { ApiDocument } from "../../../spec/document.ts";
import type { CleanUpFunction, OpenRequest, ResourceFunction, TestSetUp } from "../model.ts";
import { bindCase, type Identity } from "./bind-case.ts";
import { FunctionNames } from "./function-names.ts";
import { FunctionPlanner } from "./function-planner.ts";
import { OperationPlanner } from "./operation-planner.ts";
import { leavesSomethingBehind } from "./plan-clean-up.ts";
import { listNeeds } from "./suppliers.ts";

type PlannedTest = TestSetUp & { readonly request: OpenRequest };

const NOT_REMOVABLE = "it would make something that no operation removes";

/** Plans the set-up of each test, and keeps track of the shared functions that the tests call. */
export class SetUpPlanner {
  private readonly used = new Set<ResourceFunction | CleanUpFunction>();

  private constructor(
    private readonly operations: OperationPlanner,
    private readonly functions: FunctionPlanner,
  ) {}

  static open(
    document: ApiDocument,
    config: TestGeneratorExecutionOptions,
    pass: GenerationPass,
    identity: Identity,
  ): SetUpPlanner {
    const catalog = buildCatalog(document, config.resources);
    const shared = { catalog, document, settings: config.testGenerationSettings };
    const operations = new OperationPlanner(shared, pass, identity);
    return new SetUpPlanner(
      operations,
      new FunctionPlanner(operations, catalog, new FunctionNames(catalog)),
    );
  }

  /** Gives a function that plans each test of the operation. */
  planOperation(generated: GeneratedSuite): ((testCase: TestCase) => PlannedTest) | undefined {
    const { functions, operations } = this;
    const plan = operations.plan(generated, { findSupplier: functions.findSupplier, scope: [] });
    if (plan === undefined) {
      return undefined;
    }
    const cleanUp = functions.findCleanUp(plan);
    const preparation = functions.findPreparation(plan);
    const [lacking] = plan.missing;
    const missing =
      lacking &&
      `The tests have no ${lacking} to use here. Give its id in validValues, or a recipe.`;

    return (testCase) => {
      const bound = bindCase(testCase, plan, operations.createBindingContext());
      const wouldStay = testCase.expectedStatusCode < 400 && leavesSomethingBehind(plan, cleanUp);
      const reason = bound.heldBack ?? (wouldStay ? NOT_REMOVABLE : undefined);
      const needs = [...new Set([...listNeeds(bound.request), ...preparation])];
      for (const needed of [...needs, cleanUp]) {
        this.noteUse(needed);
      }
      return {
        request: bound.request,
        needs,
        cleanUp,
        missing,
        heldBack: reason && `Held back: ${reason}.`,
      };
    };
  }

  listUsedFunctions(): (ResourceFunction | CleanUpFunction)[] {
    return [...this.used];
  }

  private noteUse(called: ResourceFunction | CleanUpFunction | undefined): void {
    if (called === undefined || this.used.has(called)) {
      return;
    }
    for (const needed of called.needs) {
      this.noteUse(needed);
    }
    if (called.kind !== "clean-up") {
      this.noteUse(called.cleanUp);
    }
    this.used.add(called);
  }
}
