import type { TestGeneratorExecutionOptions } from "../../../config/config.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { GenerationPass } from "../../../generation/generation.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { readConsent } from "../../../policy/consent.ts";
import { onlyReads } from "../../../policy/dangers.ts";
import { buildCatalog } from "../../../resources/catalog.ts";
import type { ApiDocument, Operation } from "../../../spec/document.ts";
import { namesOperation } from "../../../spec/operation-names.ts";
import type { Identity } from "../identity/identity.ts";
import type { CleanUpFunction, PlannedTest, ResourceFunction } from "../model.ts";
import { bindCase } from "./bind-case.ts";
import { FunctionNames } from "./function-names.ts";
import { FunctionPlanner, type Lessons } from "./function-planner.ts";
import { FunctionStore } from "./function-store.ts";
import { OperationPlanner } from "./operation-planner.ts";
import { leavesSomethingBehind } from "./plan-kind.ts";
import type { ExportPlan } from "./request-plan.ts";
import { listNeeds } from "./suppliers.ts";

const NOT_REMOVABLE = "it would make something that no operation removes";
const CHANGED_ID = "Its wrong id names no item.";

/** Plans the set-up of each test, and keeps track of the shared functions that the tests call. */
export class SetUpPlanner {
  private readonly used = new Set<ResourceFunction | CleanUpFunction>();

  private constructor(
    readonly operations: OperationPlanner,
    private readonly functions: FunctionPlanner,
    private readonly lessons: Lessons,
  ) {}

  /** Tests have no order in which what may destroy could go last, so only `run.allow` is consent. */
  static open(
    document: ApiDocument,
    { resources, run, testGenerationSettings: settings }: TestGeneratorExecutionOptions,
    pass: GenerationPass,
    identity: Identity,
  ): SetUpPlanner {
    const catalog = buildCatalog(document, resources);
    const consent = readConsent(
      { ...run, allowWrites: true, allowDestructive: false },
      document.operations,
    );
    const allowsRequests = (operation: Operation): boolean =>
      pass.filters.allowsRequests(operation);
    const operations = new OperationPlanner(
      { catalog, document, settings, identity, consent, allowsRequests },
      pass,
    );
    const byOperation = (byName: Readonly<Record<string, string>>) =>
      Object.entries(byName).flatMap(([name, value]) =>
        document.operations
          .filter((one) => namesOperation(name, one))
          .map((one) => [one, value] as const),
      );
    const lessons = {
      recipes: resources.recipes,
      prepared: new Set(byOperation(resources.preparations).map(([operation]) => operation)),
      unreached: new Map(byOperation(resources.unreached)),
    };
    const store = new FunctionStore(new FunctionNames(catalog));
    return new SetUpPlanner(operations, new FunctionPlanner(operations, store, lessons), lessons);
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
    const lacking = plan.missing[0] ?? findDoubtfulTarget(plan);
    // Servers refuse an unknown id outside the path with any status, and not only with 404.
    const lacksReference =
      plan.missing.length > plan.steps.filter(({ isMissing }) => isMissing).length &&
      !onlyReads(plan.profile);
    const missing =
      lacking &&
      `The tests have no ${lacking} to use here. Give its id in validValues, or a recipe.`;
    const cause = this.lessons.unreached.get(generated.operation);
    const unreached =
      cause &&
      `A run got no valid request of this operation accepted (${cause}). See resources.unreached.`;
    const mayStay =
      !leavesSomethingBehind(plan, cleanUp?.item) ||
      operations.context.consent.allowsHarm(generated.operation);

    return (testCase) => {
      const { request, heldBack, changesId } = bindCase(testCase, plan, operations.context);
      const isValid = testCase.expectedStatusCode < 400;
      const reason = heldBack ?? (isValid && !mayStay ? NOT_REMOVABLE : undefined);
      const hopeless = isValid && lacksReference ? missing : undefined;
      return {
        request,
        needs: [...new Set([...listNeeds(request), ...preparation])],
        cleanUp,
        missing: missing ?? (changesId ? CHANGED_ID : undefined),
        heldBack: reason ? `Held back: ${reason}.` : hopeless,
        unreached,
      };
    };
  }

  noteUse({ needs, cleanUp }: Pick<PlannedTest, "needs" | "cleanUp">): void {
    for (const called of [...needs, ...(cleanUp ? [cleanUp] : [])]) {
      if (!this.used.has(called)) {
        this.noteUse(called);
        this.used.add(called);
      }
    }
  }

  listUsedFunctions(): (ResourceFunction | CleanUpFunction)[] {
    return [...this.used];
  }
}

/** A PUT that lists no 201 may take only the key of an item that exists. */
function findDoubtfulTarget({ profile, steps }: ExportPlan): string | undefined {
  const target = steps.at(-1);
  const mayMake = profile.operation.statuses.includes("201");
  return target?.standing === "unlikely" && !mayMake && profile.operation.method === "PUT"
    ? target.resource.noun
    : undefined;
}
