import { guessKeyFields } from "../../resources/inference/key-fields.ts";
import { toShape } from "../../resources/inference/route.ts";
import type { Recipe, Resource } from "../../resources/model.ts";
import { type BoundStep, findInScope, type Instance } from "./instance.ts";
import type { RequestScope } from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import type { RecipeRunner } from "./recipe-runner.ts";
import type { ResourceRecipe } from "./resource-recipe.ts";

/** An instance that may serve, and how it was got. */
export interface Offer {
  readonly instance: Instance;
  readonly recipe: Pick<Recipe, "kind" | "isDirect" | "fields"> & Partial<Recipe>;
  /** Makes another like it, for one request alone. */
  readonly makeAnother?: () => Promise<Instance | undefined>;
}

interface Suppliers {
  readonly context: ProvisionContext;
  readonly runner: RecipeRunner;
}

/**
 * The instances that the recipes of a resource give, best first. A recipe runs only once its turn
 * has come.
 */
export async function* offerInstances(
  resource: Resource,
  recipes: readonly Recipe[],
  scope: RequestScope,
  suppliers: Suppliers,
): AsyncIterable<Offer> {
  const { context, runner } = suppliers;
  const plugin = context.pluginRecipes.findLast(
    (candidate) => toShape(candidate.resource) === toShape(resource.id),
  );
  if (plugin !== undefined) {
    yield* offerFromPlugin(plugin, resource, scope, suppliers);
  }
  for (const recipe of recipes.filter(({ kind }) => plugin?.[kind] === undefined)) {
    const carryOutAgain = async () => (await runner.carryOut(resource, recipe, scope))[0];
    const makeAnother = recipe.kind === "make" ? carryOutAgain : undefined;
    for (const instance of await runner.share(resource, recipe, scope)) {
      yield { instance, recipe, makeAnother };
    }
  }
}

async function* offerFromPlugin(
  plugin: ResourceRecipe,
  resource: Resource,
  scope: RequestScope,
  { context, runner }: Suppliers,
): AsyncIterable<Offer> {
  const parents = context.catalog
    .listAncestors(resource)
    .flatMap((parent) => findInScope(scope.steps, parent) ?? []);
  const kinds: Recipe["kind"][] = runner.mayMake ? ["make", "find"] : ["find"];
  for (const kind of kinds.filter((one) => plugin[one] !== undefined)) {
    const run = () => runner.runPlugin(plugin, kind, resource, parents);
    const key = `plugin ${kind} ${resource.id} ${parents.map(({ values }) => values).join(" ")}`;
    const recipe = { kind, isDirect: true, fields: guessKeyFields(resource.keys, resource.noun) };
    const makeAnother = kind === "make" ? async () => (await run())[0] : undefined;
    const instances = (await context.tasks.run(key, scope.task, run)) ?? [];
    for (const instance of instances) {
      yield { instance, recipe, makeAnother };
    }
  }
}

/**
 * What the run makes is known and stays put, so those recipes go first where writes are allowed.
 */
export function orderRecipes({ recipes }: Resource): Recipe[] {
  const isEarly = ({ kind, isDirect }: Recipe): boolean => kind === "make" && isDirect;
  return [...recipes.filter(isEarly), ...recipes.filter((recipe) => !isEarly(recipe))];
}

/** Whether an instance was got from inside one of the run's own resources among these steps. */
export function liesInsideOwn({ lineage, origin }: Instance, steps: readonly BoundStep[]): boolean {
  const own = steps.filter(({ standing }) => standing === "own");
  const isInPath = ({ resource }: BoundStep): boolean =>
    origin === undefined || toShape(origin.operation.path).startsWith(toShape(resource.id));
  return lineage.some(
    (ancestor) =>
      isInPath(ancestor) &&
      own.some(
        (step) => step.instance === ancestor.instance && step.resource.id === ancestor.resource.id,
      ),
  );
}
