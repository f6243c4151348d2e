import type { ResourceSettings } from "../../config/resource-settings.ts";
import { groupBy } from "../../data/collections.ts";
import type { ResourceCatalog } from "../../resources/catalog.ts";
import type { Resource } from "../../resources/model.ts";
import type { BoundStep } from "../provision/instance.ts";
import type { PreparedRequest } from "../provision/prepared-request.ts";
import { describeOrigin, findOrigin, type KeyOrigin } from "./origins.ts";

type LearnedRecipe = Partial<ResourceSettings["recipes"][string]>;

/** Finds, for each resource by its id, where the accepted requests most often got it from. */
export function findUsualOrigins(
  accepted: readonly PreparedRequest[],
  catalog: ResourceCatalog,
): Map<string, KeyOrigin> {
  const stepsByResource = groupBy(
    accepted.flatMap(({ steps }) => steps),
    ({ resource }) => resource.id,
  );
  const usual = new Map<string, KeyOrigin>();
  for (const resource of catalog.resources) {
    const steps = stepsByResource.get(resource.id) ?? [];
    const origins = steps.flatMap((step) => findTrustedOrigin(step, resource, catalog) ?? []);
    const groups = [...groupBy(origins, describeOrigin).values()];
    const [[commonest] = []] = groups.sort((a, b) => b.length - a.length);
    if (commonest !== undefined) usual.set(resource.id, commonest);
  }
  return usual;
}

export function toRecipeSetting({ keys }: Resource, { kind, operation, fields }: KeyOrigin): LearnedRecipe {
  const known = keys.flatMap((key, index) => (fields[index] === undefined ? [] : [[key, fields[index]]]));
  return { [kind]: operation.name, ...(known.length > 0 && { fields: Object.fromEntries(known) }) };
}

/**
 * A recipe in the config is trusted to give the resource itself, for writes too. An operation that only happened to
 * answer with a usable id is therefore written as a binding of the one request that it served.
 */
function findTrustedOrigin(step: BoundStep, resource: Resource, catalog: ResourceCatalog): KeyOrigin | undefined {
  const origin = findOrigin(step, resource);
  if (origin === undefined || (origin.kind === "make" && step.standing !== "own")) return undefined;
  const isDirect = resource.recipes.some((recipe) => recipe.operation === origin.operation && recipe.isDirect);
  const makesResource = origin.kind === "make" && catalog.profile(origin.operation).makes?.id === resource.id;
  return isDirect || makesResource ? origin : undefined;
}
