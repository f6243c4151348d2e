import type { ResourceSettings } from "../../../config/resource-settings.ts";
import { groupBy } from "../../../data/collections.ts";
import type { ResourceCatalog } from "../../../resources/catalog.ts";
import type { Resource } from "../../../resources/model.ts";
import type { BoundStep } from "../../execute/prepared-request.ts";
import type { OriginChooser } from "./origin-chooser.ts";
import { findCommonest, type KeyOrigin } from "./origins.ts";

type LearnedRecipe = Partial<ResourceSettings["recipes"][string]>;

/** Finds, for each resource by its id, where the accepted requests most often got it from. */
export function findUsualOrigins(
  steps: readonly BoundStep[],
  chooser: OriginChooser,
  catalog: ResourceCatalog,
): Map<string, KeyOrigin> {
  const stepsByResource = groupBy(steps, ({ resource }) => resource.id);
  const usual = new Map<string, KeyOrigin>();
  for (const resource of catalog.resources) {
    const origins = (stepsByResource.get(resource.id) ?? []).flatMap(
      (step) => chooser.choose(step, resource) ?? [],
    );
    const commonest = findCommonest(
      origins.filter((origin) => mayBeRecipe(origin, resource, catalog)),
    );
    if (commonest !== undefined) {
      usual.set(resource.id, commonest);
    }
  }
  return usual;
}

export function toRecipeSetting(
  { keys }: Resource,
  { kind, operation, fields, prefer }: KeyOrigin,
): LearnedRecipe {
  const known = keys.flatMap((key, index) =>
    fields[index] === undefined ? [] : [[key, fields[index]]],
  );
  return {
    [kind]: operation.name,
    ...(known.length > 0 && { fields: Object.fromEntries(known) }),
    prefer,
  };
}

/**
 * A recipe in the config is trusted to give the resource itself, for writes too. An operation that
 * only happened to answer with a usable id is therefore written as a binding of the one request
 * that it served.
 */
function mayBeRecipe(
  { kind, operation, isDoubtful }: KeyOrigin,
  resource: Resource,
  catalog: ResourceCatalog,
): boolean {
  const isDirect = resource.recipes.some(
    (recipe) => recipe.operation === operation && recipe.isDirect,
  );
  const makesResource = kind === "make" && catalog.profile(operation).makes?.id === resource.id;
  return !isDoubtful && (isDirect || makesResource);
}
