import type { ResourceCatalog } from "../../../resources/catalog.ts";
import type { Recipe, Resource } from "../../../resources/model.ts";
import type { CleanUpFunction, ResourceFunction } from "../model.ts";
import { splitIntoWords } from "../names.ts";
import { listKeyFields } from "./field-names.ts";
import type { FunctionNames } from "./function-names.ts";
import type { HelperRequest, OperationPlanner } from "./operation-planner.ts";
import { leavesSomethingBehind, planCleanUp } from "./plan-clean-up.ts";
import type { ExportPlan, FindSupplier, PlannedStep, SupplierWish } from "./request-plan.ts";
import {
  hasOwnStep,
  hasSameParents,
  listNeeds,
  listParents,
  supplyFromFunction,
} from "./suppliers.ts";

/**
 * Plans the named functions that make, find, prepare and remove resources. Each is planned once,
 * and then shared.
 */
export class FunctionPlanner {
  /**
   * A function that is still being planned is here as `undefined`, so that no recipe can need
   * itself.
   */
  private readonly functions = new Map<string, ResourceFunction | undefined>();
  private readonly cleanUps = new Map<string, CleanUpFunction | undefined>();

  constructor(
    private readonly operations: OperationPlanner,
    private readonly catalog: ResourceCatalog,
    private readonly names: FunctionNames,
  ) {}

  readonly findSupplier: FindSupplier = (wish) => {
    for (const recipe of orderRecipes(wish.resource)) {
      if (wish.copy && recipe.kind !== "make") {
        continue;
      }
      const source = this.findFunction(recipe, wish);
      const isOwn = source?.isOwn === true && this.isSureOfKeys(recipe, wish);
      if (source !== undefined && (isOwn || !wish.mustBeOwn)) {
        return supplyFromFunction(source, wish.resource, recipe, isOwn);
      }
    }
    return undefined;
  };

  findCleanUp(plan: ExportPlan): CleanUpFunction | undefined {
    const key = `${plan.profile.operation.name} ${describeParents(plan.steps)}`;
    if (!this.cleanUps.has(key)) {
      const draft = planCleanUp(plan, this.operations, this.findSupplier);
      const words =
        draft &&
        this.names.claimFunction(
          "expect new",
          this.names.describe(draft.resource),
          draft.operation,
        );
      this.cleanUps.set(key, draft && words && { ...draft, words });
    }
    return this.cleanUps.get(key);
  }

  /**
   * What a test reads or removes at `/pots/{id}/lid` may be there only after a PUT or a POST to the
   * same path.
   */
  findPreparation({ profile, steps }: ExportPlan): ResourceFunction[] {
    const operation = profile.preparation;
    if (operation === undefined || !hasOwnStep(steps)) {
      return [];
    }
    // A list can be read while it is empty, and an item is there already if the same operation has
    // made it.
    const addsMember = this.catalog.profile(operation).effect === "create";
    const hasRun = steps.some(
      ({ origin }) => typeof origin === "object" && origin.operation === operation,
    );
    if (hasRun || (addsMember && profile.operation.method !== "DELETE")) {
      return [];
    }

    const preparation = this.remember(`prepare ${operation.name} ${describeParents(steps)}`, () => {
      const helper = this.operations.planHelper(operation, {
        findSupplier: this.findSupplier,
        scope: steps,
      });
      if (helper === undefined || !hasOwnStep(helper.plan.steps)) {
        return undefined;
      }
      // What it makes outside the tests' own resources would stay behind.
      if (this.findCleanUp(helper.plan)?.isInsideOwn === false) {
        return undefined;
      }
      const draft = this.draftFunction(helper, "prepare", splitIntoWords(operation.name));
      return { ...draft, kind: "prepare", noun: "", keys: new Map(), isOwn: true };
    });
    return preparation === undefined ? [] : [preparation];
  }

  /**
   * A guessed recipe may make another kind of thing, whose id `7` is also the id of somebody's
   * item. A run checks that with a read. The tests rely on such an id only inside a resource of
   * their own.
   */
  private isSureOfKeys(
    { operation, isDirect, isStated }: Recipe,
    { resource, parents }: SupplierWish,
  ): boolean {
    const makesResource = this.catalog.profile(operation).makes?.id === resource.id;
    return isDirect || isStated === true || makesResource || hasOwnStep(parents);
  }

  /**
   * The usual function of a recipe serves, unless the request has other parents than that one
   * takes.
   */
  private findFunction(
    recipe: Recipe,
    { resource, parents, copy = 0 }: SupplierWish,
  ): ResourceFunction | undefined {
    const { kind, operation } = recipe;
    const planUnder = (scope: readonly PlannedStep[]): ResourceFunction | undefined => {
      const key = [
        kind,
        operation.name,
        kind === "find" ? resource.id : copy,
        describeParents(scope),
      ].join(" ");
      return this.remember(key, () => {
        const helper = this.operations.planHelper(operation, {
          findSupplier: this.findSupplier,
          scope,
        });
        if (helper === undefined) {
          return undefined;
        }
        return kind === "make"
          ? this.planMaking(helper, resource, copy)
          : this.planFinding(helper, resource);
      });
    };
    const usual = planUnder([]);
    if (usual === undefined || hasSameParents(usual, parents)) {
      return usual;
    }
    const special = planUnder(parents.filter((step) => usual.parents.has(step.resource.id)));
    return special !== undefined && hasSameParents(special, parents) ? special : undefined;
  }

  private planMaking(
    helper: HelperRequest,
    resource: Resource,
    copy: number,
  ): ResourceFunction | undefined {
    const cleanUp = this.findCleanUp(helper.plan);
    if (cleanUp === undefined || leavesSomethingBehind(helper.plan, cleanUp)) {
      return undefined;
    }
    const words = this.names.describe(helper.plan.profile.makes ?? resource);
    return {
      ...this.draftFunction(helper, "own", copy === 0 ? words : ["other", ...words]),
      kind: "make",
      noun: cleanUp.noun,
      keys: cleanUp.keys,
      cleanUp,
      isOwn: true,
    };
  }

  private planFinding(helper: HelperRequest, resource: Resource): ResourceFunction {
    const { plan } = helper;
    const ancestors = this.catalog.listAncestors(resource).map(({ id }) => id);
    return {
      ...this.draftFunction(helper, "found", this.names.describe(resource)),
      kind: "find",
      noun: resource.noun,
      keys: listKeyFields(resource, plan.profile.operation),
      // The members of an own team are listed inside it, but are not the tests' own where they have
      // paths of their own.
      isOwn: hasOwnStep(plan.steps.filter((step) => ancestors.includes(step.resource.id))),
    };
  }

  private draftFunction(
    { plan, request }: HelperRequest,
    prefix: string,
    words: readonly string[],
  ) {
    const { operation } = plan.profile;
    return {
      words: this.names.claimFunction(prefix, words, operation),
      variable: this.names.claimVariable(words),
      operation,
      request,
      needs: listNeeds(request),
      cleanUp: undefined,
      parents: listParents(plan.steps),
    };
  }

  private remember(
    key: string,
    plan: () => ResourceFunction | undefined,
  ): ResourceFunction | undefined {
    if (!this.functions.has(key)) {
      this.functions.set(key, undefined);
      this.functions.set(key, plan());
    }
    return this.functions.get(key);
  }
}

/**
 * The config goes first. Making comes before finding, since a test that brings its own data passes
 * on an empty server.
 */
function orderRecipes({ recipes }: Resource): Recipe[] {
  const rank = ({ isStated, kind }: Recipe): number => {
    if (isStated) {
      return 0;
    }
    return kind === "make" ? 1 : 2;
  };
  return recipes.toSorted((a, b) => rank(a) - rank(b));
}

function describeParents(steps: readonly PlannedStep[]): string {
  return steps
    .map(({ origin }) => (typeof origin === "object" ? origin.words.join("") : origin))
    .join(" ");
}
