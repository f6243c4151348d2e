import type { ResourceSettings } from "../../../config/resource-settings.ts";
import { getOrPut } from "../../../data/collections.ts";
import { toShape } from "../../../resources/inference/route.ts";
import type { Recipe, Resource } from "../../../resources/model.ts";
import type { Operation } from "../../../spec/document.ts";
import type { CleanUpFunction, ResourceFunction } from "../model.ts";
import { splitIntoWords } from "../names.ts";
import { listKeyFields } from "./field-names.ts";
import type { FunctionDraft, FunctionStore } from "./function-store.ts";
import type { OperationPlanner } from "./operation-planner.ts";
import { OwnershipProofs } from "./ownership-proofs.ts";
import { leavesSomethingBehind, planListing, planMadeKind, planOnItem } from "./plan-kind.ts";
import type { ExportPlan, FindSupplier, ScopeStep, SupplierWish } from "./request-plan.ts";
import { describeParents, hasOwnStep, hasSameParents, listNeeds } from "./suppliers.ts";

/** What the config says beyond the catalog. */
export interface Lessons {
  readonly recipes: ResourceSettings["recipes"];
  /** The operations for which the config says what goes before them. */
  readonly prepared: ReadonlySet<Operation>;
  /** Why a run got no valid request of an operation accepted. */
  readonly unreached: ReadonlyMap<Operation, string>;
}

/** Plans the named functions that make, find, prepare and remove resources. */
export class FunctionPlanner {
  private readonly cleanUps = new Map<string, CleanUpFunction | null>();
  private readonly proofs: OwnershipProofs;

  constructor(
    private readonly operations: OperationPlanner,
    private readonly store: FunctionStore,
    private readonly lessons: Lessons,
  ) {
    this.proofs = new OwnershipProofs(operations, store, this.findSupplier);
  }

  readonly findSupplier: FindSupplier = (wish) => {
    for (const recipe of orderRecipes(wish.resource)) {
      const isUsable =
        !this.lessons.unreached.has(recipe.operation) && (!wish.copy || recipe.kind === "make");
      const source = isUsable ? this.findFunction(recipe, wish) : undefined;
      const supplier = source && this.proofs.supply(source, recipe, wish);
      if (supplier !== undefined && (supplier.isOwn || !wish.mustBeOwn)) {
        return supplier;
      }
    }
    return undefined;
  };

  findCleanUp(plan: ExportPlan): CleanUpFunction | undefined {
    const { operation } = plan.profile;
    const { names } = this.store;
    const planCleanUp = (): CleanUpFunction | null => {
      const item = planMadeKind(plan, this.operations, this.findSupplier);
      if (item === undefined) {
        return null;
      }
      const words = names.claimFunction("expect new", names.describe(item.resource), operation);
      return {
        kind: "clean-up",
        words,
        operation,
        item,
        needs: listNeeds(item.listing, item.read, item.remove),
      };
    };
    return (
      getOrPut(this.cleanUps, `${operation.name} ${describeParents(plan.steps)}`, planCleanUp) ??
      undefined
    );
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
    const addsMember = this.operations.context.catalog.profile(operation).effect === "create";
    const hasRun = steps.some(
      ({ supplier }) =>
        typeof supplier?.origin === "object" && supplier.origin.operation === operation,
    );
    const isNeedless =
      hasRun ||
      (addsMember && profile.operation.method !== "DELETE") ||
      this.lessons.unreached.has(operation);
    if (isNeedless && !this.lessons.prepared.has(profile.operation)) {
      return [];
    }
    const preparation = this.store.remember(
      `prepare ${operation.name} ${describeParents(steps)}`,
      () => {
        const helper = this.operations.planHelper(operation, {
          findSupplier: this.findSupplier,
          scope: steps,
        });
        // What it makes outside the tests' own resources would stay behind.
        if (
          !helper ||
          !hasOwnStep(helper.plan.steps) ||
          this.findCleanUp(helper.plan)?.item.isInsideOwn === false
        ) {
          return undefined;
        }
        const subject = splitIntoWords(operation.name);
        return {
          kind: "prepare",
          prefix: "prepare",
          subject,
          operation,
          request: helper.request,
          steps: helper.plan.steps,
        };
      },
    );
    return preparation === undefined ? [] : [preparation];
  }

  /**
   * The usual function of a recipe serves, unless the request has other parents than that one
   * takes.
   */
  private findFunction(recipe: Recipe, wish: SupplierWish): ResourceFunction | undefined {
    const { kind, operation } = recipe;
    const { resource, parents, copy = 0 } = wish;
    const prefer = wish.prefer ?? this.findPreferred(resource, recipe);
    const variant = kind === "find" ? [resource.id, prefer, recipe.fields] : copy;
    const planUnder = (scope: readonly ScopeStep[]): ResourceFunction | undefined =>
      this.store.remember(`${kind} ${operation.name} ${variant} ${describeParents(scope)}`, () =>
        kind === "make"
          ? this.planMaking(operation, wish, scope)
          : this.planFinding(recipe, { ...wish, prefer }, scope),
      );
    const usual = planUnder([]);
    if (usual !== undefined && hasSameParents(usual, parents)) {
      return usual;
    }
    const { steps } = this.operations.context.catalog.profile(operation);
    const shared = parents.filter((parent) =>
      steps.some((step) => step.resource.id === parent.resource.id),
    );
    return shared.length > 0 ? planUnder(shared) : undefined;
  }

  private findPreferred({ id }: Resource, { isStated }: Recipe): string | undefined {
    const settings = isStated ? Object.entries(this.lessons.recipes) : [];
    return settings.find(([path]) => toShape(path) === toShape(id))?.[1].prefer;
  }

  private planMaking(
    operation: Operation,
    { resource, copy }: SupplierWish,
    scope: readonly ScopeStep[],
  ): FunctionDraft | undefined {
    const helper = this.operations.planHelper(operation, {
      findSupplier: this.findSupplier,
      scope,
    });
    const cleanUp = helper && this.findCleanUp(helper.plan);
    if (
      helper === undefined ||
      cleanUp === undefined ||
      leavesSomethingBehind(helper.plan, cleanUp.item)
    ) {
      return undefined;
    }
    const { plan, request } = helper;
    const words = this.store.names.describe(plan.profile.makes ?? resource);
    const fresh = plan.inputs.filter(({ parts }) =>
      parts?.some((part) => typeof part === "object" && part.kind === "fresh"),
    );
    return {
      ...{ kind: "make", prefix: "own", subject: copy ? ["other", ...words] : words },
      ...{ operation, request, cleanUp, steps: plan.steps },
      freshFields: fresh.map(({ input }) => input.name),
    };
  }

  /** A run may have found in a list of an own parent what it had put there itself. */
  private findFiller({ profile, steps }: ExportPlan): ResourceFunction | undefined {
    const { catalog, document } = this.operations.context;
    const maker = document.operations.find(
      ({ method, path }) => method === "POST" && path === profile.operation.path,
    );
    const resource = maker && catalog.profile(maker).makes;
    const recipe = resource?.recipes.find(({ operation }) => operation === maker);
    return resource &&
      recipe?.kind === "make" &&
      hasOwnStep(steps) &&
      !this.lessons.unreached.has(recipe.operation)
      ? this.findFunction(recipe, { resource, parents: steps, mustBeOwn: true })
      : undefined;
  }

  private planFinding(
    { operation, isStated }: Recipe,
    { resource, prefer }: SupplierWish,
    scope: readonly ScopeStep[],
  ): FunctionDraft | undefined {
    const { findSupplier, operations } = this;
    const listed = planListing(operation, { findSupplier, scope }, operations);
    if (listed === undefined) {
      return undefined;
    }
    const { plan, request: listing, paging } = listed;
    const keys = listKeyFields(resource, operation);
    const parents = {
      findSupplier,
      scope: [...plan.steps, ...scope].filter((step) => step.resource.id !== resource.id),
    };
    const read = planOnItem(resource.read, { resource, keys }, parents, operations);
    const subject = this.store.names.describe(resource);
    return {
      kind: "find",
      prefix: "found",
      filler: isStated && prefer === undefined ? this.findFiller(plan) : undefined,
      subject,
      operation,
      prefer,
      steps: plan.steps,
      item: { resource, keys, read, listing, paging },
    };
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
