import { own } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { OperationProfile, PathStep } from "../../resources/model.ts";
import { toParameterInput } from "../../resources/requests/inputs.ts";
import { hasWrittenValue } from "../../resources/requests/request-plan.ts";
import { chooseNeed, type Need } from "../../resources/safety.ts";
import { type BoundStep, findInScope, withLineage } from "./instance.ts";
import type { RequestScope } from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import type { StepBinder } from "./step-binder.ts";

/** The path of one request that is to be bound. */
export interface PathRequest {
  readonly profile: OperationProfile;
  /** It has the made-up values. */
  readonly validCase: TestCase;
  /** The path parameters that the user gave. */
  readonly given: Readonly<Record<string, unknown>>;
  /** Which candidate serves the last step. */
  readonly candidate: number;
  readonly scope: RequestScope;
}

/** Binds the steps of a path, parents first, each child under its own parent. */
export async function bindPath(
  request: PathRequest,
  binder: StepBinder,
  context: ProvisionContext,
): Promise<BoundStep[]> {
  const { profile, scope } = request;
  const bound: BoundStep[] = [];
  for (const [index, step] of profile.steps.entries()) {
    const need = chooseNeed(profile, index);
    const steps = [...bound, ...scope.steps, ...withLineage(bound)];
    const settled = findGiven(step, request) ?? (need === "new" ? undefined : findInScope(scope.steps, step.resource));
    const rank = index === profile.steps.length - 1 ? request.candidate : 0;
    const mayLookUp = settled === undefined && isWorthLookingUp(need, bound, context);
    const found = mayLookUp
      ? await binder.bind({ step, need, before: [...bound], scope: { ...scope, steps } }, rank)
      : undefined;
    bound.push(settled ?? keepIfConsistent(found, step, request) ?? makeUp(step, need, request, context));
  }
  return bound;
}

function findGiven({ resource, parameters }: PathStep, { given }: PathRequest): BoundStep | undefined {
  const values = parameters.map(({ name }) => own(given, name));
  return values.includes(undefined) ? undefined : { resource, values, standing: "given" };
}

/** Without `--allow-writes`, what is found serves only reads. And nothing lies under an id that does not exist. */
function isWorthLookingUp(need: Need, before: readonly BoundStep[], { run }: ProvisionContext): boolean {
  return (need === "any" || run.allowWrites) && before.every(({ standing }) => standing !== "unlikely");
}

/** Where the user gave only one of two keys, an instance serves only if it has that key. */
function keepIfConsistent(
  found: BoundStep | undefined,
  { parameters }: PathStep,
  { given }: PathRequest,
): BoundStep | undefined {
  const agrees = parameters.every(
    ({ name }, index) => String(own(given, name) ?? found?.values[index]) === String(found?.values[index]),
  );
  return agrees ? found : undefined;
}

/** A read keeps the generated id. In a write that could be anybody's, so an unlikely one takes its place. */
function makeUp(step: PathStep, need: Need, { validCase, given }: PathRequest, context: ProvisionContext): BoundStep {
  const { resource, parameters } = step;
  const generated = parameters.map(({ name }) => own(given, name) ?? own(validCase.pathParams, name));
  if (need === "any") return { resource, values: generated, standing: "made-up" };
  // A fixed root, such as a default namespace, is often known only from the document's example.
  const isFixedRoot =
    resource.recipes.length === 0 &&
    parameters.every((one) => hasWrittenValue(toParameterInput(one, context.document)));
  if (need === "parent" && isFixedRoot && context.run.allowWrites)
    return { resource, values: generated, standing: "found" };
  const unlikely = parameters.map(({ name, schema }) =>
    own(given, name) === undefined ? context.fresh.makeUnlikelyId(name, schema) : undefined,
  );
  const values = generated.map((value, index) => unlikely[index] ?? value);
  return { resource, values, standing: unlikely.some((value) => value !== undefined) ? "unlikely" : "made-up" };
}
