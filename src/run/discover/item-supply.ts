import { listKeys } from "../../policy/holdings.ts";
import { guessKeyFields } from "../../resources/inference/key-fields.ts";
import { toShape } from "../../resources/inference/route.ts";
import type { Recipe, Resource } from "../../resources/model.ts";
import { mayMakeItems } from "../execute/context.ts";
import type { Item, RequestScope } from "../execute/prepared-request.ts";
import { findInScope } from "../execute/prepared-request.ts";
import type { RecipeRunner } from "./recipe-runner.ts";

/** An item that may serve, and how it was got. */
export interface Offer {
  readonly item: Item;
  readonly recipe: Pick<Recipe, "kind" | "isDirect" | "fields"> & Partial<Recipe>;
  /** Makes another like it, for one request alone. */
  readonly makeAnother?: () => Promise<Item | undefined>;
}

/**
 * The items that the recipes of a resource give, best first. A recipe runs only once its turn has
 * come.
 */
export async function* offerItems(
  resource: Resource,
  recipes: readonly Recipe[],
  scope: RequestScope,
  runner: RecipeRunner,
): AsyncIterable<Offer> {
  const { context } = runner;
  const plugin = context.pluginRecipes.findLast(
    (candidate) => toShape(candidate.resource) === toShape(resource.id),
  );
  const lend = (item: Item | undefined): Item | undefined => {
    if (item !== undefined) {
      scope.lease?.add(item);
    }
    return item;
  };
  const parents = context.catalog
    .listAncestors(resource)
    .flatMap((parent) => findInScope(scope.steps, parent) ?? []);
  const kinds: Recipe["kind"][] = mayMakeItems(context) ? ["make", "find"] : ["find"];
  for (const kind of kinds) {
    if (plugin?.[kind] === undefined) {
      continue;
    }
    const run = () => runner.runPlugin(plugin, kind, resource, parents);
    const key = `plugin ${kind} ${resource.id} ${listKeys(parents)}`;
    const recipe = { kind, isDirect: true, fields: guessKeyFields(resource.keys, resource.noun) };
    const makeAnother = kind === "make" ? async () => lend((await run())[0]) : undefined;
    for (const item of await runner.shareResult(key, scope, run)) {
      yield { item, recipe, makeAnother };
    }
  }
  for (const recipe of recipes.filter(({ kind }) => plugin?.[kind] === undefined)) {
    const carryOutAgain = async () => lend(await runner.lend(resource, recipe, scope));
    const makeAnother = recipe.kind === "make" ? carryOutAgain : undefined;
    for (const item of await runner.share(resource, recipe, scope)) {
      yield { item, recipe, makeAnother };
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
