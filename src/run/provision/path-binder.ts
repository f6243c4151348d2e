import { own } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import type { OperationProfile, PathStep } from "../../resources/model.ts";
import { hasWrittenValue } from "../../resources/requests/guess-source.ts";
import { toParameterInput } from "../../resources/requests/inputs.ts";
import { chooseNeed, mayUseRealIds, type Need } from "../../resources/safety.ts";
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
  readonly needsPreparation: boolean;
  readonly scope: RequestScope;
}

/** How many found parents are searched for a child. */
const MOST_PARENTS = 4;

/** Binds the steps of a path, parents first, each child under its own parent. */
export class PathBinder {
  constructor(
    private readonly request: PathRequest,
    private readonly binder: StepBinder,
    private readonly context: ProvisionContext,
  ) {}

  /** Binds the steps that follow `bound`. */
  async bind(bound: readonly BoundStep[] = []): Promise<readonly BoundStep[]> {
    const { profile, candidate } = this.request;
    const step = profile.steps[bound.length];
    if (step === undefined) {
      return bound;
    }
    if (step === profile.steps.at(-1)) {
      return [...bound, await this.bindStep(step, bound, candidate)];
    }

    const first = await this.bindStep(step, bound, 0);
    const path = await this.bind([...bound, first]);
    const mayTryOthers =
      lacksItem(path) &&
      first.instance !== undefined &&
      this.findSettled(step, bound) === undefined;
    return (mayTryOthers ? await this.bindUnderOtherParents(step, bound) : undefined) ?? path;
  }

  /** The first parent of a list may have no children, while the next one has. */
  private async bindUnderOtherParents(
    step: PathStep,
    bound: readonly BoundStep[],
  ): Promise<readonly BoundStep[] | undefined> {
    for (let rank = 1; rank < MOST_PARENTS; rank++) {
      const parent = await this.bindStep(step, bound, rank);
      if (parent.instance === undefined) {
        return undefined;
      }
      const path = await this.bind([...bound, parent]);
      if (!lacksItem(path)) {
        return path;
      }
    }
    return undefined;
  }

  private async bindStep(
    step: PathStep,
    bound: readonly BoundStep[],
    rank: number,
  ): Promise<BoundStep> {
    const { request, context } = this;
    const settled = this.findSettled(step, bound);
    if (settled !== undefined) {
      return settled;
    }
    // The request that goes first changes the item, even where this one only reads it.
    const isPrepared = request.needsPreparation && step === request.profile.steps.at(-1);
    const need = isPrepared ? "exclusive" : chooseNeed(request.profile, bound.length);
    const scope = {
      ...request.scope,
      steps: [...bound, ...request.scope.steps, ...withLineage(bound)],
    };
    const found = isWorthLookingUp(request.profile, bound, context)
      ? await this.binder.bind({ step, need, before: bound, scope }, rank)
      : undefined;
    return keepIfConsistent(found, step, request) ?? makeUp(step, need, request, context);
  }

  /** The step as the user gave it, or as the request that asks for this one has it. */
  private findSettled(step: PathStep, bound: readonly BoundStep[]): BoundStep | undefined {
    const { profile, scope } = this.request;
    const needsNewKey = chooseNeed(profile, bound.length) === "new";
    return (
      findGiven(step, this.request) ??
      (needsNewKey ? undefined : findInScope(scope.steps, step.resource))
    );
  }
}

const lacksItem = (path: readonly BoundStep[]): boolean =>
  path.some(({ standing }) => standing === "made-up");

function findGiven(
  { resource, parameters }: PathStep,
  { given }: PathRequest,
): BoundStep | undefined {
  const values = parameters.map(({ name }) => own(given, name));
  return values.includes(undefined) ? undefined : { resource, values, standing: "given" };
}

/**
 * Without `--allow-writes`, what is found serves only reads. And nothing lies under an id that does
 * not exist.
 */
function isWorthLookingUp(
  profile: OperationProfile,
  before: readonly BoundStep[],
  { run }: ProvisionContext,
): boolean {
  return (
    mayUseRealIds(profile, run.allowWrites) &&
    before.every(({ standing }) => standing !== "unlikely")
  );
}

/** Where the user gave only one of two keys, an instance serves only if it has that key. */
function keepIfConsistent(
  found: BoundStep | undefined,
  { parameters }: PathStep,
  { given }: PathRequest,
): BoundStep | undefined {
  const agrees = parameters.every(
    ({ name }, index) =>
      String(own(given, name) ?? found?.values[index]) === String(found?.values[index]),
  );
  return agrees ? found : undefined;
}

/**
 * A read keeps the generated id. In a write that could be anybody's, so an unlikely one takes its
 * place.
 */
function makeUp(
  step: PathStep,
  need: Need,
  { validCase, given, profile }: PathRequest,
  context: ProvisionContext,
): BoundStep {
  const { resource, parameters } = step;
  const generated = parameters.map(
    ({ name }) => own(given, name) ?? own(validCase.pathParams, name),
  );
  if (need === "any" && isReadMethod(profile.operation.method)) {
    return { resource, values: generated, standing: "made-up" };
  }
  // A fixed root, such as a default namespace, is often known only from the document's example.
  const isFixedRoot =
    resource.recipes.length === 0 &&
    parameters.every((one) => hasWrittenValue(toParameterInput(one, context.document)));
  if ((need === "parent" || need === "any") && isFixedRoot && context.run.allowWrites) {
    return { resource, values: generated, standing: "found" };
  }
  const unlikely = parameters.map(({ name, schema }) =>
    own(given, name) === undefined ? context.fresh.makeUnlikelyId(name, schema) : undefined,
  );
  const values = generated.map((value, index) => unlikely[index] ?? value);
  return {
    resource,
    values,
    standing: unlikely.some((value) => value !== undefined) ? "unlikely" : "made-up",
  };
}
