import type { BindingSetting, ResourceSettings } from "../config/resource-settings.ts";
import { groupBy, lazy } from "../data/collections.ts";
import { own } from "../data/values.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { selectForOperation } from "../spec/operation-names.ts";
import { applyLinks, type LinkedBindings, toAnswerResource } from "./inference/apply-links.ts";
import { applySettings, requireProfile, requireResource } from "./inference/apply-settings.ts";
import { isReadMethod } from "./inference/effects.ts";
import { type Inference, inferResources } from "./inference/infer-resources.ts";
import { guessKeyFields } from "./inference/key-fields.ts";
import { RouteIndex } from "./inference/route-index.ts";
import type { OperationProfile, PathStep, Recipe, Resource } from "./model.ts";

const MOST_KINDS_IN_A_PLAIN_ITEM = 10;

/** Infers the resources of a document, offline. The config beats links, and links beat guesses. */
export function buildCatalog(document: ApiDocument, settings: ResourceSettings): ResourceCatalog {
  const inference = inferResources(document.operations);
  const linked = applyLinks(inference);
  applySettings(inference, settings);
  const catalog = new ResourceCatalog(
    inference,
    linked,
    settings,
    groupBy(inference.resources.values(), ({ noun }) => noun),
  );
  for (const profile of inference.profiles.values()) {
    profile.steps = profile.steps.map((step) => redirectStep(step, profile.operation, catalog));
  }
  return catalog;
}

/** The resources of one document, and what each operation does with them. */
export class ResourceCatalog {
  private readonly indexSteps = lazy(() => {
    // The removal's own parameters go last, and so win.
    const profiles = [...this.inference.profiles.values()].sort(
      (a, b) => Number(a.operation.method === "DELETE") - Number(b.operation.method === "DELETE"),
    );
    return new Map(profiles.flatMap(({ steps }) => steps.map((step) => [step.resource.id, step])));
  });
  constructor(
    private readonly inference: Inference,
    private readonly linked: LinkedBindings,
    private readonly settings: ResourceSettings,
    private readonly byNoun: ReadonlyMap<string, readonly Resource[]>,
  ) {}

  get resources(): Resource[] {
    return [...this.inference.resources.values()];
  }

  profile(operation: Operation): OperationProfile {
    return this.inference.profiles.get(operation) ?? profileUnreadable(operation);
  }

  /** `place` says in an error who asked for it. */
  requireResource(path: string, place: string): Resource {
    return requireResource(this.inference, path, place);
  }

  /**
   * Gives the resource that a binding names. Its first recipe is then the operation that `from`
   * names.
   */
  requireBoundResource(path: string, from: string | undefined): Resource {
    const resource = this.requireResource(path, "resources.bindings");
    if (from === undefined) {
      return resource;
    }
    const { operation, effect } = requireProfile(this.inference, from, "resources.bindings");
    const inferred = resource.recipes.find((recipe) => recipe.operation === operation);
    const kind = effect === "read" || effect === "search" ? "find" : "make";
    const recipe: Recipe = inferred ?? {
      kind,
      operation,
      isDirect: true,
      fields: guessKeyFields(resource.keys, resource.noun),
    };
    const others = resource.recipes.filter((other) => other !== inferred);
    return { ...resource, recipes: [{ ...recipe, isStated: true }, ...others] };
  }

  /** What a binding names that has only `from`: the answer of that read. */
  requireAnswer(from: string): Resource {
    const { operation, steps } = requireProfile(this.inference, from, "resources.bindings");
    const recipes: Recipe[] = [{ kind: "find", operation, isDirect: false, fields: [] }];
    return { ...toAnswerResource(operation, steps.at(-1)?.resource), recipes };
  }

  /** Outermost first. */
  listAncestors({ parent }: Resource): Resource[] {
    return parent === undefined ? [] : [...this.listAncestors(parent), parent];
  }

  /** An item that holds many kinds of others, as a realm does, is the costliest to make. */
  isTenant(resource: Resource | undefined): boolean {
    const inner = this.resources.filter(({ parent }) => parent && parent.id === resource?.id);
    return inner.length > MOST_KINDS_IN_A_PLAIN_ITEM;
  }

  /** A step of a path that names one item of a resource. A mere collection has none. */
  findStep(resource: Resource): PathStep | undefined {
    const step = this.indexSteps().get(resource.id);
    return step && { ...step, resource };
  }

  findResource(id: string): Resource | undefined {
    return this.resources.find((resource) => resource.id === id);
  }

  findByNoun(noun: string): readonly Resource[] {
    return this.byNoun.get(noun) ?? [];
  }

  /** Whether a binding is one that the config gives for every operation. */
  isForAllOperations(binding: BindingSetting): boolean {
    return Object.values(own(this.settings.bindings, "*") ?? {}).includes(binding);
  }

  /**
   * What the config and the links say about an operation's inputs, by parameter name or JSON
   * pointer.
   */
  listStatedBindings(operation: Operation): Record<string, BindingSetting> {
    return { ...this.linked.get(operation), ...this.listUsersBindings(operation) };
  }

  listUsersBindings(operation: Operation): Record<string, BindingSetting> {
    return selectForOperation(this.settings.bindings, operation);
  }
}

function profileUnreadable(operation: Operation): OperationProfile {
  const isRead = isReadMethod(operation.method);
  return {
    operation,
    steps: [],
    isOnItem: false,
    effect: isRead ? "read" : "change",
    route: undefined,
    routes: RouteIndex.from([]),
    makes: undefined,
    preparation: undefined,
  };
}

/**
 * A binding for a path parameter gives that step of one operation the recipes of another resource.
 */
function redirectStep(step: PathStep, operation: Operation, catalog: ResourceCatalog): PathStep {
  const stated = catalog.listStatedBindings(operation);
  const bindings = step.parameters.map(({ name }) => own(stated, name));
  if (bindings.some((binding) => binding?.fresh)) {
    return { ...step, resource: { ...step.resource, recipes: [] } };
  }
  const { resource: path, from } =
    bindings.find((binding) => binding?.resource !== undefined) ?? {};
  if (path === undefined) {
    return step;
  }
  const recipes = catalog.requireBoundResource(path, from).recipes.map((recipe) => {
    const fields = bindings.map((binding, index) =>
      binding?.field ? [binding.field] : (recipe.fields[index] ?? ["/id"]),
    );
    return { ...recipe, fields };
  });
  return { ...step, resource: { ...step.resource, recipes } };
}
