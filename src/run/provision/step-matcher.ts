import type { PathStep, Recipe } from "../../resources/model.ts";
import type { Need } from "../../resources/safety.ts";
import type { BoundStep, Instance } from "./instance.ts";
import { type Offer, offerInstances } from "./instance-supply.ts";
import type { KeyChecker, KeyChoice } from "./key-checker.ts";
import type { RequestScope } from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import type { RecipeRunner } from "./recipe-runner.ts";

/** One step of a path that is to be bound. */
export interface StepRequest {
  readonly step: PathStep;
  readonly need: Need;
  /** The earlier steps of the same path. */
  readonly before: readonly BoundStep[];
  readonly scope: RequestScope;
}

export interface StepMatch {
  readonly offer: Offer;
  readonly choice: KeyChoice;
  /** Whether a read with these keys found nothing. */
  readonly isRefused?: boolean;
}

/** Lists the instances that could stand in one step of a path, each with the keys that name it. */
export class StepMatcher {
  constructor(
    private readonly context: ProvisionContext,
    private readonly runner: RecipeRunner,
    private readonly keys: KeyChecker,
  ) {}

  /** Keys that a read refuses come last. The read may have been refused for another reason. */
  async *listMatches(
    request: StepRequest,
    candidates: readonly Recipe[],
  ): AsyncIterable<StepMatch> {
    const recipes = selectRecipes(request, candidates);
    const refused: StepMatch[] = [];
    let hasMatch = false;
    for await (const match of this.checkOffers(request, recipes)) {
      hasMatch ||= !match.isRefused;
      if (match.isRefused) {
        refused.push(match);
      } else {
        yield match;
      }
    }
    const unreadable = hasMatch
      ? undefined
      : refused.find(({ offer }) => offer.recipe.kind === "make");
    const maker = recipes.find((recipe) => recipe === unreadable?.offer.recipe);
    if (maker !== undefined && (await this.runner.addReferences(maker, request.scope))) {
      yield* this.checkOffers(request, [maker]);
    }
    yield* refused.filter(({ offer }) => offer.recipe.kind === "make" || offer.recipe.isDirect);
  }

  private async *checkOffers(
    { step, scope }: StepRequest,
    recipes: readonly Recipe[],
  ): AsyncIterable<StepMatch> {
    const { context, runner } = this;
    for await (const offer of offerInstances(step.resource, recipes, scope, { context, runner })) {
      const choices = this.keys.listChoices(step, offer.instance, offer.recipe.fields);
      if (choices.length === 0) {
        runner.noteProblem(step.resource, describeMissingKey(offer, step));
      }
      for (const choice of choices) {
        const verdict = await this.keys.check(step, offer, choice, scope, false);
        yield { offer, choice, isRefused: verdict === "no-item" };
      }
    }
  }
}

/**
 * What the run can make and remove goes first, even for a read, which may need a child to be made.
 * What the run finds can be its own only inside something that it made.
 */
function selectRecipes(
  { need, before, step }: StepRequest,
  recipes: readonly Recipe[],
): readonly Recipe[] {
  if (need === "any" && step.resource.remove === undefined) {
    return recipes;
  }
  const mayFind =
    need === "any" || need === "parent" || before.some(({ standing }) => standing === "own");
  const makers = recipes.filter(({ kind }) => kind === "make");
  return mayFind ? [...makers, ...recipes.filter(({ kind }) => kind === "find")] : makers;
}

function describeMissingKey(
  { instance }: { readonly instance: Instance },
  { resource }: PathStep,
): string {
  const source = instance.origin?.operation;
  return `the answer${source ? ` of ${source.method} ${source.path}` : ""} has no field for {${resource.keys.join("}/{")}}`;
}
