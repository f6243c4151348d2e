import type { TestGeneratorExecutionOptions } from "../../../config/config.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { GenerationPass } from "../../../generation/generation.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { buildCatalog } from "../../../resources/catalog.ts";
import type { Recipe, Resource } from "../../../resources/model.ts";
import type { ApiDocument, Operation } from "../../../spec/document.ts";
import type { CredentialVariables } from "../credential-variables.ts";
import type { CleanUpFunction, OpenRequest, ResourceFunction, TestSetUp } from "../model.ts";
import { splitIntoWords } from "../names.ts";
import { bindCase } from "./bind-case.ts";
import { listKeyFields } from "./field-names.ts";
import { FunctionNames } from "./function-names.ts";
import { type HelperRequest, OperationPlanner } from "./operation-planner.ts";
import { planCleanUp } from "./plan-clean-up.ts";
import type { PlanningContext, RequestPlan } from "./request-plan.ts";
import { hasSameParents, listNeeds, listParents, supplyFromFunction } from "./suppliers.ts";

type PlannedTest = TestSetUp & { readonly request: OpenRequest };

const NOT_REMOVABLE = "it would make something that no operation removes";

/** Plans the set-up of each test, and the named functions that the tests share. */
export class SetUpPlanner {
  /** A function that is still being planned is here as `undefined`, so that no recipe can need itself. */
  private readonly functions = new Map<string, ResourceFunction | undefined>();
  private readonly cleanUps = new Map<Operation, CleanUpFunction | undefined>();
  private readonly used = new Set<ResourceFunction | CleanUpFunction>();

  private constructor(
    private readonly operations: OperationPlanner,
    private readonly names: FunctionNames,
  ) {}

  static open(
    document: ApiDocument,
    config: TestGeneratorExecutionOptions,
    pass: GenerationPass,
    credentials: CredentialVariables,
  ): SetUpPlanner {
    const catalog = buildCatalog(document, config.resources);
    const shared = { catalog, document, settings: config.testGenerationSettings };
    return new SetUpPlanner(new OperationPlanner(shared, pass, credentials), new FunctionNames(catalog));
  }

  /** Gives a function that plans each test of the operation. */
  planOperation(generated: GeneratedSuite): ((testCase: TestCase) => PlannedTest) | undefined {
    const plan = this.operations.plan(generated, this.findSupplier);
    if (plan === undefined) return undefined;
    const cleanUp = this.findCleanUp(plan);
    const preparation = this.findPreparation(plan);
    const [lacking] = plan.missing;
    const missing = lacking && `The tests have no ${lacking} to use here. Give its id in validValues, or a recipe.`;

    return (testCase) => {
      const bound = bindCase(testCase, plan, this.operations.createBindingContext());
      const wouldStay = testCase.expectedStatusCode < 400 && leavesSomethingBehind(plan, cleanUp);
      const reason = bound.heldBack ?? (wouldStay ? NOT_REMOVABLE : undefined);
      const needs = [...new Set([...listNeeds(bound.request), ...(cleanUp?.needs ?? []), ...preparation])];
      for (const needed of [...needs, cleanUp]) this.noteUse(needed);
      return { request: bound.request, needs, cleanUp, missing, heldBack: reason && `Held back: ${reason}.` };
    };
  }

  listUsedFunctions(): (ResourceFunction | CleanUpFunction)[] {
    return [...this.used];
  }

  private noteUse(called: ResourceFunction | CleanUpFunction | undefined): void {
    if (called === undefined || this.used.has(called)) return;
    for (const needed of called.needs) this.noteUse(needed);
    if (called.kind !== "clean-up") this.noteUse(called.cleanUp);
    this.used.add(called);
  }

  /** Making comes before finding, since a test that brings its own data passes on an empty server too. */
  private readonly findSupplier: PlanningContext["findSupplier"] = (resource, earlier) => {
    for (const kind of ["make", "find"]) {
      for (const recipe of resource.recipes.filter((candidate) => candidate.kind === kind)) {
        const source = this.findFunction(resource, recipe);
        if (source && hasSameParents(source, earlier)) return supplyFromFunction(source, resource, recipe);
      }
    }
    return undefined;
  };

  private findFunction(resource: Resource, recipe: Recipe): ResourceFunction | undefined {
    const { kind, operation } = recipe;
    return this.remember([kind, operation.name, kind === "find" ? resource.id : ""].join(" "), () => {
      const helper = this.operations.planHelper(operation, this.findSupplier);
      if (helper === undefined) return undefined;
      return kind === "make" ? this.planMaking(helper, resource) : this.planFinding(helper, resource);
    });
  }

  private planMaking(helper: HelperRequest, resource: Resource): ResourceFunction | undefined {
    const cleanUp = this.findCleanUp(helper.plan);
    if (cleanUp === undefined || leavesSomethingBehind(helper.plan, cleanUp)) return undefined;
    const words = this.names.describe(helper.plan.profile.makes ?? resource);
    return {
      ...this.draftFunction(helper, "own", words),
      kind: "make",
      noun: cleanUp.noun,
      keys: cleanUp.keys,
      needs: [...new Set([...listNeeds(helper.request), ...cleanUp.needs])],
      cleanUp,
      isOwn: true,
    };
  }

  private planFinding(helper: HelperRequest, resource: Resource): ResourceFunction {
    const { plan } = helper;
    return {
      ...this.draftFunction(helper, "found", this.names.describe(resource)),
      kind: "find",
      noun: resource.noun,
      keys: listKeyFields(resource, plan.profile.operation),
      // The members of an own team are listed inside it, but are not the tests' own where they have paths of their own.
      isOwn: plan.steps.some((step) => step.standing === "own" && isAncestor(step.resource, resource)),
    };
  }

  /** What a test reads or removes at `/pots/{id}/lid` may be there only after a PUT to the same path. */
  private findPreparation({ profile, steps }: RequestPlan): ResourceFunction[] {
    const operation = profile.preparation;
    if (operation === undefined || !steps.some(({ standing }) => standing === "own")) return [];
    const preparation = this.remember(`prepare ${operation.name}`, () => {
      const helper = this.operations.planHelper(operation, this.findSupplier);
      if (helper === undefined || helper.plan.profile.makes !== undefined) return undefined;
      if (!helper.plan.steps.some(({ standing }) => standing === "own")) return undefined;
      const draft = this.draftFunction(helper, "prepare", splitIntoWords(operation.name));
      return { ...draft, kind: "prepare", noun: "", keys: new Map(), isOwn: true };
    });
    return preparation === undefined ? [] : [preparation];
  }

  private draftFunction({ plan, request }: HelperRequest, prefix: string, words: readonly string[]) {
    const { method, path } = plan.profile.operation;
    return {
      words: this.names.claimFunction(prefix, words),
      variable: this.names.claimVariable(words),
      route: `${method} ${path}`,
      request,
      needs: listNeeds(request),
      cleanUp: undefined,
      parents: listParents(plan.steps),
    };
  }

  private findCleanUp(plan: RequestPlan): CleanUpFunction | undefined {
    const { operation } = plan.profile;
    if (!this.cleanUps.has(operation)) {
      const draft = planCleanUp(plan, this.operations, this.findSupplier);
      const words = draft && this.names.claimFunction("expect new", this.names.describe(draft.resource));
      this.cleanUps.set(operation, draft && words && { ...draft, words });
    }
    return this.cleanUps.get(operation);
  }

  private remember(key: string, plan: () => ResourceFunction | undefined): ResourceFunction | undefined {
    if (!this.functions.has(key)) {
      this.functions.set(key, undefined);
      this.functions.set(key, plan());
    }
    return this.functions.get(key);
  }
}

function isAncestor(candidate: Resource, { parent }: Resource): boolean {
  return parent !== undefined && (parent.id === candidate.id || isAncestor(candidate, parent));
}

/** Tests run again and again, so what their valid requests make and cannot remove would pile up. */
function leavesSomethingBehind({ profile, steps }: RequestPlan, cleanUp: CleanUpFunction | undefined): boolean {
  if (cleanUp !== undefined) return cleanUp.remove === undefined && !cleanUp.isInsideOwn;
  return profile.effect === "create" && !steps.some(({ standing }) => standing === "own");
}
