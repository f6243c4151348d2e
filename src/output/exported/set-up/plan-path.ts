import { stringifyJson } from "../../../data/json.ts";
import { own, without } from "../../../data/values.ts";
import { chooseNeed, type Need } from "../../../policy/needs.ts";
import type { OperationProfile, PathStep, Resource } from "../../../resources/model.ts";
import { givenValues } from "../../../search/given-values.ts";
import type { Parameter } from "../../../spec/document.ts";
import { selectForOperation } from "../../../spec/operation-names.ts";
import type { Part } from "../model.ts";
import type { PlannedStep, PlanningContext, Supplier } from "./request-plan.ts";

/** Decides whose item each step of an operation's path names. */
export function planPath(profile: OperationProfile, context: PlanningContext): PlannedStep[] {
  const given = givenValues(context.settings, profile.operation);
  const ofOperation = selectForOperation(
    without(context.settings.validValues, "*"),
    profile.operation,
  );
  const planned: PlannedStep[] = [];
  for (const [index, step] of profile.steps.entries()) {
    const { resource, parameters } = step;
    const givenIds = parameters.map(({ name }) => own(given, name));
    const need = chooseNeed(profile, index);
    const isNamed = parameters.some(({ name }) => own(ofOperation, name) !== undefined);
    if (
      givenIds.every((id) => id !== undefined) &&
      (isNamed || need === "any" || need === "parent")
    ) {
      planned.push({
        resource,
        standing: "given",
        origin: stringifyJson(givenIds),
        values: new Map(),
      });
      continue;
    }
    const supplier = chooseSupplier(step, need, { profile, planned, context });
    planned.push(
      supplier === undefined ? planUnsupplied(step, need, context) : planSupplied(step, supplier),
    );
  }
  return planned;
}

interface PathSoFar {
  readonly profile: OperationProfile;
  readonly planned: readonly PlannedStep[];
  readonly context: PlanningContext;
}

function chooseSupplier(
  { resource }: PathStep,
  need: Need,
  { profile, planned, context }: PathSoFar,
): Supplier | undefined {
  const settled = context.scope.find((step) => step.resource.id === resource.id)?.supplier;
  const mustBeOwn = !mayBeFound(need, planned);
  if (settled !== undefined) {
    return settled.isOwn || !mustBeOwn ? settled : undefined;
  }
  if (need === "new" && takesNewKey(resource, profile)) {
    return undefined;
  }
  return context.findSupplier({ resource, parents: planned, mustBeOwn });
}

/**
 * `PUT /pots/{name}` takes a new name. `PUT /teams/{id}/members/{user}` takes a user, if its
 * recipes say so.
 */
function takesNewKey({ recipes }: Resource, { operation }: OperationProfile): boolean {
  const stated = recipes.find(({ isStated, isDirect }) => isStated && !isDirect);
  return (
    stated === undefined &&
    (recipes.length === 0 || recipes.some((recipe) => recipe.operation === operation))
  );
}

function mayBeFound(need: Need, earlier: readonly PlannedStep[]): boolean {
  const isLinkedToOwn = need === "new" && earlier.some(({ standing }) => standing === "own");
  return need === "any" || need === "parent" || isLinkedToOwn;
}

function planSupplied({ resource, parameters }: PathStep, supplier: Supplier): PlannedStep {
  const { source, isOwn } = supplier;
  const values = new Map<Parameter, Part[]>();
  for (const [index, parameter] of parameters.entries()) {
    values.set(parameter, [
      { kind: "field", source, names: supplier.nameKey(index), encoding: "url" },
    ]);
  }
  return {
    resource,
    standing: isOwn ? "own" : "found",
    origin: source === "item" ? undefined : source,
    supplier,
    values,
  };
}

/** A read keeps its generated id, which may well exist. A write must not. */
function planUnsupplied(
  { resource, parameters }: PathStep,
  need: Need,
  context: PlanningContext,
): PlannedStep {
  const { standIns, catalog } = context;
  const values = new Map<Parameter, readonly Part[]>();
  for (const parameter of need === "any" ? [] : parameters) {
    const drawn = standIns.drawUnlikelyId(parameter.name, parameter.schema);
    if (drawn !== undefined) {
      values.set(parameter, drawn.parts);
    }
  }
  // A binding takes a resource's recipes away where the server is known to accept any id.
  const acceptsAnyId =
    resource.recipes.length === 0 &&
    catalog.resources.some(({ id, recipes }) => id === resource.id && recipes.length > 0);
  const standing = values.size > 0 ? "unlikely" : "found";
  return { resource, standing, values, isMissing: need !== "new" && !acceptsAnyId };
}
