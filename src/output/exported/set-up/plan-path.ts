import { stringifyJson } from "../../../data/json.ts";
import { own } from "../../../data/values.ts";
import type { OperationProfile, PathStep } from "../../../resources/model.ts";
import { chooseNeed, type Need } from "../../../resources/safety.ts";
import { givenValues } from "../../../search/given-values.ts";
import type { Parameter } from "../../../spec/document.ts";
import type { Part } from "../model.ts";
import type { PlannedStep, PlanningContext, Supplier } from "./request-plan.ts";

/** Decides whose item each step of an operation's path names. */
export function planPath(profile: OperationProfile, context: PlanningContext): PlannedStep[] {
  const given = givenValues(context.settings, profile.operation);
  const planned: PlannedStep[] = [];
  for (const [index, step] of profile.steps.entries()) {
    const { resource, parameters } = step;
    const givenIds = parameters.map(({ name }) => own(given, name));
    if (givenIds.every((id) => id !== undefined)) {
      planned.push({ resource, standing: "given", origin: stringifyJson(givenIds), values: new Map() });
      continue;
    }
    const need = chooseNeed(profile, index);
    const supplier = takesNewKey(step, need, profile) ? undefined : context.findSupplier(resource, planned);
    const isUsable = supplier !== undefined && (supplier.isOwn || mayBeFound(need, planned));
    planned.push(isUsable ? planSupplied(step, supplier) : planUnsupplied(step, need, context));
  }
  return planned;
}

/** `PUT /pots/{name}` takes a new name. `PUT /teams/{id}/members/{user}` takes a user, if its recipes say so. */
function takesNewKey({ resource }: PathStep, need: Need, { operation }: OperationProfile): boolean {
  return (
    need === "new" && (resource.recipes.length === 0 || resource.recipes.some((one) => one.operation === operation))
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
    values.set(parameter, [{ kind: "field", source, names: supplier.nameKey(index), encoding: "url" }]);
  }
  return { resource, standing: isOwn ? "own" : "found", origin: source === "item" ? undefined : source, values };
}

/** A read keeps its generated id, which may well exist. A write must not. */
function planUnsupplied({ resource, parameters }: PathStep, need: Need, { standIns }: PlanningContext): PlannedStep {
  const values = new Map<Parameter, readonly Part[]>();
  for (const parameter of need === "any" ? [] : parameters) {
    const drawn = standIns.drawUnlikelyId(parameter.name, parameter.schema);
    if (drawn !== undefined) values.set(parameter, drawn.parts);
  }
  return { resource, standing: values.size > 0 ? "unlikely" : "made-up", values, isMissing: need !== "new" };
}
