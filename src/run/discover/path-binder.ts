import { own } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { HeldBack } from "../../policy/authorize.ts";
import { FOUND_TARGET, GIVEN_TARGET } from "../../policy/authorize.ts";
import type { Standing } from "../../policy/holdings.ts";
import { chooseNeed, mayUseRealIds, type Need } from "../../policy/needs.ts";
import { combineGivers } from "../../policy/read-request.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import type { OperationProfile, PathStep } from "../../resources/model.ts";
import { hasWrittenValue } from "../../resources/requests/guess-source.ts";
import { toParameterInput } from "../../resources/requests/inputs.ts";
import type { RunContext } from "../execute/context.ts";
import type { BoundStep, RequestScope } from "../execute/prepared-request.ts";
import { findInScope, withLineage } from "../execute/prepared-request.ts";
import type { StepBinder } from "./step-binder.ts";

/** The path of one request that is to be bound. */
export interface PathRequest {
  readonly profile: OperationProfile;
  /** It has the made-up values. */
  readonly validCase: TestCase;
  /** The path parameters that the user gave, and whether for this very operation. */
  readonly given: ReadonlyMap<string, { readonly value: unknown; readonly giver: Standing }>;
  /** Which candidate serves the last step. */
  readonly candidate: number;
  readonly needsPreparation: boolean;
  readonly scope: RequestScope;
}

/** How many found parents are searched for a child. */
const MOST_PARENTS = 4;

/** Binds the steps of a path, parents first, each child under its own parent. */
export class PathBinder {
  /** Why an item that was at hand could not serve. */
  forgone: HeldBack | undefined;
  constructor(
    private readonly request: PathRequest,
    private readonly binder: StepBinder,
    private readonly context: RunContext,
  ) {}

  /** Binds the steps that follow `bound`. */
  async bind(bound: readonly BoundStep[] = []): Promise<readonly BoundStep[]> {
    const { profile, candidate } = this.request;
    const step = profile.steps[bound.length];
    if (step === undefined) {
      return bound;
    }
    if (step === profile.steps.at(-1)) {
      return this.keepOthersFromRemoval([...bound, await this.bindStep(step, bound, candidate)]);
    }

    const first = await this.bindStep(step, bound, 0);
    const path = await this.bind([...bound, first]);
    const mayTryOthers =
      lacksItem(path) && first.item !== undefined && this.findSettled(step, bound) === undefined;
    return (mayTryOthers ? await this.bindUnderOtherParents(step, bound) : undefined) ?? path;
  }

  /** What came with a shared parent cannot be made again, so its removal gets a parent of its own. */
  private async keepOthersFromRemoval(path: readonly BoundStep[]): Promise<readonly BoundStep[]> {
    const { profile, scope } = this.request;
    const last = path.at(-1);
    const isBorn = last?.item?.kind === "find" && last.standing === "own";
    const index = path.findLastIndex(({ item }) => item?.kind === "make");
    const parent = path[index];
    if (
      !isBorn ||
      !parent ||
      parent.isExclusive ||
      scope.steps.includes(parent) ||
      profile.operation.method !== "DELETE" ||
      !profile.isOnItem
    ) {
      return path;
    }
    const sibling = await this.binder.takeSibling(path.slice(0, index + 1), {
      ...scope,
      asker: profile.operation,
    });
    return sibling === undefined ? path : this.bind([...path.slice(0, index), sibling]);
  }

  /** The first parent of a list may have no children, while the next one has. */
  private async bindUnderOtherParents(
    step: PathStep,
    bound: readonly BoundStep[],
  ): Promise<readonly BoundStep[] | undefined> {
    for (let rank = 1; rank < MOST_PARENTS; rank++) {
      const parent = await this.bindStep(step, bound, rank);
      if (parent.item === undefined) {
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
    const isLast = step === request.profile.steps.at(-1);
    const need =
      request.needsPreparation && isLast ? "exclusive" : chooseNeed(request.profile, bound.length);
    const onUnproved = (): void => {
      this.forgone ??= FOUND_TARGET;
    };
    const scope = {
      ...request.scope,
      asker: request.profile.operation,
      steps: [...bound, ...request.scope.steps, ...withLineage(bound)],
    };
    const found = isWorthLookingUp(request.profile, bound, context)
      ? await this.binder.bind(
          { step, need, before: bound, scope, isParent: !isLast, onUnproved },
          rank,
        )
      : undefined;
    const isGiven = findGiven(step, request) !== undefined;
    const kept = isGiven ? found : keepIfConsistent(found, step, request);
    if (kept === undefined && isGiven) {
      this.forgone = GIVEN_TARGET;
    }
    return (
      kept ?? makeUp(step, need, isGiven ? { ...request, given: new Map() } : request, context)
    );
  }

  /** The step as the user gave it, or as the request that asks for this one has it. */
  private findSettled(step: PathStep, bound: readonly BoundStep[]): BoundStep | undefined {
    const { profile, scope } = this.request;
    const need = chooseNeed(profile, bound.length);
    const inScope = need === "new" ? undefined : findInScope(scope.steps, step.resource);
    const given = findGiven(step, this.request);
    // An id for all operations is a place to work in, and nothing to change.
    const mayServe =
      given?.standing === "named" ||
      need === "any" ||
      need === "parent" ||
      this.context.consent.allowsHarm(profile.operation);
    return inScope ?? (mayServe ? given : undefined);
  }
}

const lacksItem = (path: readonly BoundStep[]): boolean =>
  path.some(({ standing, isMadeUp }) => isMadeUp && standing !== "unlikely");

function findGiven(
  { resource, parameters }: PathStep,
  { given }: PathRequest,
): BoundStep | undefined {
  const keys = parameters.flatMap(({ name }) => given.get(name) ?? []);
  const standing = combineGivers(keys.map(({ giver }) => giver));
  const values = keys.map(({ value }) => value);
  return keys.length < parameters.length ? undefined : { resource, values, standing };
}

/**
 * Without `--allow-writes`, what is found serves only reads. And nothing lies under an id that does
 * not exist.
 */
function isWorthLookingUp(
  profile: OperationProfile,
  before: readonly BoundStep[],
  { run }: RunContext,
): boolean {
  return (
    mayUseRealIds(profile, run.allowWrites) &&
    before.every(({ standing }) => standing !== "unlikely")
  );
}

/** Where the user gave only one of two keys, an item serves only if it has that key. */
function keepIfConsistent(
  found: BoundStep | undefined,
  { parameters }: PathStep,
  { given }: PathRequest,
): BoundStep | undefined {
  const agrees = parameters.every(
    ({ name }, index) =>
      String(given.get(name)?.value ?? found?.values[index]) === String(found?.values[index]),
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
  context: RunContext,
): BoundStep {
  const { resource, parameters } = step;
  const generated = parameters.map(
    ({ name }) => given.get(name)?.value ?? own(validCase.pathParams, name),
  );
  if (need === "any" && isReadMethod(profile.operation.method)) {
    return { resource, values: generated, standing: "found", isMadeUp: true };
  }
  // A fixed root, such as a default namespace, is often known only from the document's example.
  const isFixedRoot =
    resource.recipes.length === 0 &&
    parameters.every((one) => hasWrittenValue(toParameterInput(one, context.document)));
  if ((need === "parent" || need === "any") && isFixedRoot && context.run.allowWrites) {
    return { resource, values: generated, standing: "found" };
  }
  const unlikely = parameters.map(({ name, schema }) =>
    given.has(name) ? undefined : context.fresh.makeUnlikelyId(name, schema),
  );
  const values = generated.map((value, index) => unlikely[index] ?? value);
  return {
    resource,
    values,
    standing: unlikely.some((value) => value !== undefined) ? "unlikely" : "found",
    isMadeUp: true,
  };
}
