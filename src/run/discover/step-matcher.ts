import { describeRoute } from "../../model/test-case.ts";
import type { PathStep, Recipe } from "../../resources/model.ts";
import { isScalar } from "../../resources/records.ts";
import type { Operation } from "../../spec/document.ts";
import { toSteps } from "../evidence/own.ts";
import type { KeyChoice } from "../execute/item-fields.ts";
import { listKeyChoices } from "../execute/item-fields.ts";
import type { RequestScope } from "../execute/prepared-request.ts";
import { isLongKey } from "../journal/owned-item.ts";
import type { Offer } from "./item-supply.ts";
import { offerItems } from "./item-supply.ts";
import { KeyChecker } from "./key-checker.ts";
import type { RecipeRunner } from "./recipe-runner.ts";
import type { SeenValues } from "./seen-values.ts";
import type { StepMatch, StepRequest } from "./step-request.ts";

/** Has an operation name its optional parents from now on, and says whether it does. */
type AddReferences = (operation: Operation, scope: RequestScope) => Promise<boolean>;

/** Lists the items that could stand in one step of a path, each with the keys that name it. */
export class StepMatcher {
  private readonly keys: KeyChecker;

  constructor(
    private readonly runner: RecipeRunner,
    private readonly seen: SeenValues,
    private readonly addReferences: AddReferences,
  ) {
    this.keys = new KeyChecker(runner.context);
  }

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
    // A server may make an item without its optional parent, and then hide it from every read.
    const unreadable = hasMatch
      ? undefined
      : refused.find(({ offer }) => offer.recipe.kind === "make");
    const maker = recipes.find((recipe) => recipe === unreadable?.offer.recipe);
    if (maker !== undefined && (await this.addReferences(maker.operation, request.scope))) {
      yield* this.checkOffers(request, [maker]);
    }
    const isPlausible = ({ offer, choice }: StepMatch): boolean =>
      (offer.recipe.kind === "make" || offer.recipe.isDirect) &&
      (choice.fields.length === 0 ||
        offer.recipe.fields.at(-1)?.includes(choice.fields.at(-1) ?? "") === true);
    yield* refused.filter(isPlausible);
    const proposed = request.isLink ? [] : this.seen.proposeRecipes(request.step, request.before);
    const others = selectRecipes(request, proposed);
    for await (const match of this.checkOffers(request, others, true)) {
      if (!match.isRefused) {
        yield match;
      }
    }
  }

  /** The keys by which an item could be named in a step. An own item's are proved already. */
  listChoices(step: PathStep, { item, recipe }: Offer): KeyChoice[] {
    const { context } = this.runner;
    const choices = listKeyChoices(step, item, recipe.fields, context.literalShapes);
    const address = context.holdings.get(item.id)?.address;
    if (address?.resource !== step.resource.id || item.kind === "find") {
      return choices;
    }
    const values = toSteps(address, context).at(-1)?.values.filter(isScalar) ?? [];
    const others = choices.filter(
      (one) => one.values.join() !== values.join() && isLongKey(one.values.at(-1)),
    );
    return [{ fields: [], values }, ...(step.resource.read === undefined ? others : [])];
  }

  private async *checkOffers(
    request: StepRequest,
    recipes: readonly Recipe[],
    hasOnlyNamedKey = false,
  ): AsyncIterable<StepMatch> {
    const { step, scope } = request;
    const { runner } = this;
    // Each item's best key goes before any item's next one.
    const later: StepMatch[] = [];
    for await (const offer of offerItems(step.resource, recipes, scope, runner)) {
      const choices = this.listChoices(step, offer).slice(0, hasOnlyNamedKey ? 1 : undefined);
      if (choices.length === 0) {
        runner.noteProblem(step.resource, describeMissingKey(offer, step));
      }
      const isNamed = ({ fields }: KeyChoice): boolean =>
        fields.length === 0 || offer.recipe.fields.at(-1)?.includes(fields.at(-1) ?? "") === true;
      for (const choice of choices.filter(isNamed)) {
        yield await this.check(request, { offer, choice }, choices.length > 1 || hasOnlyNamedKey);
      }
      const mayGuess =
        offer.recipe.isDirect && !later.some((one) => one.offer.recipe === offer.recipe);
      later.push(
        ...choices.filter((one) => mayGuess && !isNamed(one)).map((choice) => ({ offer, choice })),
      );
    }
    for (const match of later) {
      yield await this.check(request, match, true);
    }
  }

  private async check(
    request: StepRequest,
    match: StepMatch,
    hasRivals: boolean,
  ): Promise<StepMatch> {
    const { offer, choice } = match;
    if (request.isLink) {
      return match;
    }
    if (choice.fields.length > 0) {
      return { ...match, isRefused: await this.keys.isRefused(request, offer, choice, hasRivals) };
    }
    const evidence = this.runner.context.holdings.get(offer.item.id)?.evidence;
    const wasReadInVain =
      request.step.resource.read !== undefined && offer.item.sources.length === 1;
    return { ...match, isRefused: wasReadInVain && evidence !== "chosen-key" };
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

function describeMissingKey({ recipe: { operation } }: Offer, { resource }: PathStep): string {
  const source = operation ? ` of ${describeRoute(operation)}` : "";
  return `the answer${source} has no field for {${resource.keys.join("}/{")}}`;
}
