import type { ResourceSettings } from "../../config/resource-settings.ts";
import { didYouMean } from "../../data/suggest.ts";
import { own } from "../../data/values.ts";
import { UsageError } from "../../model/errors.ts";
import { namesOperation } from "../../spec/operation-names.ts";
import type { Recipe } from "../model.ts";
import type { DraftProfile, DraftResource, Inference } from "./infer-resources.ts";
import { guessKeyFields } from "./key-fields.ts";
import { toShape } from "./route.ts";

type RecipeSetting = ResourceSettings["recipes"][string];

/**
 * Puts the user's recipes ahead of all others, and checks that the config names only what the
 * document has.
 */
export function applySettings(
  inference: Inference,
  { recipes, bindings, preparations }: ResourceSettings,
): void {
  for (const [name, first] of Object.entries(preparations)) {
    const { operation } = requireProfile(inference, first, `resources.preparations.${name}`);
    requireProfile(inference, name, "resources.preparations").preparation = operation;
  }
  for (const [path, setting] of Object.entries(recipes)) {
    const place = `resources.recipes.${path}`;
    applyRecipe(requireResource(inference, path, place), setting, inference, place);
  }
  for (const [name, byInput] of Object.entries(bindings)) {
    if (name !== "*") {
      requireProfile(inference, name, "resources.bindings");
    }
    for (const [input, { resource, from }] of Object.entries(byInput)) {
      const place = `resources.bindings.${name}.${input}`;
      if (resource !== undefined) {
        requireResource(inference, resource, place);
      }
      if (from !== undefined) {
        requireProfile(inference, from, `${place}.from`);
      }
    }
  }
}

export function requireResource(
  { resources }: Inference,
  path: string,
  place: string,
): DraftResource {
  const resource =
    resources.get(toShape(path)) ?? [...resources.values()].find(({ id }) => id === path);
  if (resource !== undefined) {
    return resource;
  }
  const ids = [...resources.values()].map(({ id }) => id);
  throw new UsageError(`${place}: the document has no resource "${path}".${didYouMean(path, ids)}`);
}

export function requireProfile({ profiles }: Inference, name: string, place: string): DraftProfile {
  const all = [...profiles.values()];
  const profile = all.find(({ operation }) => namesOperation(name, operation));
  if (profile !== undefined) {
    return profile;
  }
  const names = all.map(({ operation }) => operation.name);
  throw new UsageError(
    `${place}: the document has no operation "${name}".${didYouMean(name, names)}`,
  );
}

function applyRecipe(
  resource: DraftResource,
  setting: RecipeSetting,
  inference: Inference,
  place: string,
): void {
  const unknownKey = Object.keys(setting.fields).find((key) => !resource.keys.includes(key));
  if (unknownKey !== undefined) {
    throw new UsageError(`${place}.fields: "${unknownKey}" is not a key of ${resource.id}.`);
  }
  for (const kind of ["find", "make"] as const) {
    const name = setting[kind];
    if (name === undefined) {
      continue;
    }
    const profile = requireProfile(inference, name, `${place}.${kind}`);
    const { operation } = profile;
    const recipe: Recipe = {
      kind,
      operation,
      isDirect: true,
      isStated: true,
      fields: guessKeyFields(resource.keys, resource.noun),
    };
    resource.recipes = [
      recipe,
      ...resource.recipes.filter((other) => other.operation !== operation),
    ];
    if (kind === "make" && profile.makes?.remove === undefined) {
      profile.makes = resource;
    }
  }
  resource.recipes = resource.recipes.map((recipe) => withFields(recipe, resource, setting.fields));
  if (setting.remove !== undefined) {
    resource.remove = requireProfile(inference, setting.remove, `${place}.remove`).operation;
  }
}

function withFields(
  recipe: Recipe,
  { keys }: DraftResource,
  given: RecipeSetting["fields"],
): Recipe {
  const fields = keys.map((key, index) => {
    const field = own(given, key);
    return field === undefined ? (recipe.fields[index] ?? []) : [field];
  });
  return { ...recipe, fields };
}
