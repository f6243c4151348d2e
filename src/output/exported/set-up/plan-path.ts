import { stringifyJson } from "../../../data/json.ts";
import { own } from "../../../data/values.ts";
import { toText } from "../../../http/text.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { chooseNeed, type Need } from "../../../policy/needs.ts";
import { combineGivers, findGiver } from "../../../policy/read-request.ts";
import type { OperationProfile, PathStep, Resource } from "../../../resources/model.ts";
import { hasWrittenValue } from "../../../resources/requests/guess-source.ts";
import { readParameter, toParameterInput } from "../../../resources/requests/inputs.ts";
import type { PlannedStep, PlanningContext, Supplier } from "./request-plan.ts";

interface PathSoFar {
  readonly profile: OperationProfile;
  readonly validCase: TestCase;
  readonly planned: readonly PlannedStep[];
  readonly context: PlanningContext;
}

/** Chooses the item for each step of an operation's path. Whether it may be used, `authorize` says. */
export function planPath(
  profile: OperationProfile,
  validCase: TestCase,
  context: PlanningContext,
): PlannedStep[] {
  const planned: PlannedStep[] = [];
  for (const [index, step] of profile.steps.entries()) {
    planned.push(
      planStep(step, chooseNeed(profile, index), { profile, validCase, planned, context }),
    );
  }
  return planned;
}

function planStep(step: PathStep, need: Need, path: PathSoFar): PlannedStep {
  const { resource, parameters } = step;
  const { profile, planned, context } = path;
  const settled = context.scope.find((one) => one.resource.id === resource.id);
  if (settled !== undefined) {
    return settled.supplier
      ? planSupplied(step, settled.supplier, path)
      : planUnsupplied(step, "own", path);
  }
  const given = planGiven(step, need, path);
  if (given !== undefined || (need === "new" && takesNewKey(resource, profile))) {
    return given ?? planUnsupplied(step, need, path);
  }
  const supplier = context.findSupplier({
    resource,
    parents: planned,
    mustBeOwn: need !== "any" && need !== "parent",
    isLink: need === "new",
    prefer: own(context.catalog.listUsersBindings(profile.operation), parameters.at(-1)?.name ?? "")
      ?.prefer,
  });
  return supplier ? planSupplied(step, supplier, path) : planUnsupplied(step, need, path);
}

/** An id for all operations is a place to work in, and nothing to change. */
function planGiven(
  { resource, parameters }: PathStep,
  need: Need,
  { profile, validCase, context }: PathSoFar,
): PlannedStep | undefined {
  const inputs = parameters.map((parameter) => toParameterInput(parameter, context.document));
  const ids = parameters.map((parameter) => readParameter(validCase, parameter));
  const request = { profile, testCase: validCase };
  const standing = combineGivers(
    inputs.map((input, index) => findGiver(input, ids[index], request, context)),
  );
  const isPlace = need === "any" || need === "parent";
  // A fixed root, such as a default namespace, is often known only from the document's example.
  const isFixedRoot = isPlace && resource.recipes.length === 0 && inputs.every(hasWrittenValue);
  const serves =
    standing === "named" ||
    (standing === "given" && (isPlace || context.consent.allowsHarm(profile.operation)));
  if (!serves && !(isFixedRoot && need === "parent")) {
    return undefined;
  }
  const supplier: Supplier = {
    origin: stringifyJson(ids),
    isOwn: false,
    writeKey: (index) => [toText(ids[index])],
  };
  return { resource, standing, supplier, inputs: [] };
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

function planSupplied(
  { resource, parameters }: PathStep,
  supplier: Supplier,
  { validCase, context }: PathSoFar,
): PlannedStep {
  const inputs = parameters.map((parameter, index) => ({
    input: toParameterInput(parameter, context.document),
    standIn:
      context.standIns.values.makeUnlikelyId(parameter.name, parameter.schema) ??
      readParameter(validCase, parameter),
    parts: supplier.writeKey(index),
  }));
  return { resource, standing: supplier.isOwn ? "own" : "found", supplier, inputs };
}

/** A read keeps its generated id, which may well exist. A write must not. */
function planUnsupplied(
  { resource, parameters }: PathStep,
  need: Need,
  { context }: PathSoFar,
): PlannedStep {
  const { standIns, catalog, document } = context;
  const inputs = (need === "any" ? [] : parameters).flatMap((parameter) => {
    const drawn = standIns.drawUnlikelyId(parameter.name, parameter.schema);
    return drawn ? [{ input: toParameterInput(parameter, document), ...drawn }] : [];
  });
  // A binding takes a resource's recipes away where the server is known to accept any id.
  const acceptsAnyId =
    resource.recipes.length === 0 &&
    catalog.resources.some(({ id, recipes }) => id === resource.id && recipes.length > 0);
  const standing = inputs.length > 0 ? "unlikely" : "found";
  return { resource, standing, inputs, isMissing: need !== "new" && !acceptsAnyId };
}
