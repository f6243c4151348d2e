import { isScalar, readIdentity } from "../../resources/entities.ts";
import type { Recipe } from "../../resources/model.ts";
import { isUnlikely } from "../../resources/requests/fresh-values.ts";
import { type BoundStep, containsAny } from "./instance.ts";
import { liesInsideOwn, type Offer, orderRecipes } from "./instance-supply.ts";
import { areKeysBeyondDoubt, type KeyChecker, type KeyChoice } from "./key-checker.ts";
import type { ProvisionContext } from "./provision-context.ts";
import type { RecipeRunner } from "./recipe-runner.ts";
import { type StepMatch, StepMatcher, type StepRequest } from "./step-matcher.ts";

/** Chooses the instance for one step of a path. */
export class StepBinder {
  private readonly matcher: StepMatcher;

  constructor(
    private readonly context: ProvisionContext,
    runner: RecipeRunner,
    private readonly keys: KeyChecker,
  ) {
    this.matcher = new StepMatcher(context, runner, keys);
  }

  /** The candidate of this rank among those that meet the need, if there are so many. */
  async bind(request: StepRequest, rank: number): Promise<BoundStep | undefined> {
    let passedOver = 0;
    const candidates =
      request.need === "new"
        ? this.listNewKeys(request)
        : this.listCandidates(request, orderRecipes(request.step.resource));
    for await (const take of candidates) {
      if (passedOver++ === rank) {
        return take();
      }
    }
    return undefined;
  }

  /** Names a given instance in a step, only if the keys are sure to mean that instance. */
  async bindExactly(request: StepRequest, offer: Offer): Promise<BoundStep | undefined> {
    for (const choice of this.keys.listChoices(request.step, offer.instance, offer.recipe.fields)) {
      const bound = await this.toBoundStep({ ...request, need: "own" }, { offer, choice });
      if (bound.standing === "own") {
        return bound;
      }
    }
    return undefined;
  }

  /**
   * Names an instance by its own id where a read by that id finds nothing. A removal then tells
   * whether it is gone.
   */
  async bindUnreadable({ step, scope }: StepRequest, offer: Offer): Promise<BoundStep | undefined> {
    const { instance, recipe } = offer;
    const [choice] = this.keys.listChoices(step, instance, recipe.fields);
    const key = choice?.values.at(-1);
    const isOwnLongId = isUnlikely(key) && key === readIdentity(instance.entity);
    if (
      choice === undefined ||
      !instance.isMade ||
      !(isOwnLongId || areKeysBeyondDoubt(offer, choice, "unknown"))
    ) {
      return undefined;
    }
    const verdict = await this.keys.check(step, offer, choice, scope, true);
    return verdict === "no-item"
      ? { resource: step.resource, values: choice.values, instance, standing: "own" }
      : undefined;
  }

  /**
   * Each candidate is a function, so that an exclusive instance is made only for the one that is
   * taken.
   */
  private async *listCandidates(
    request: StepRequest,
    recipes: readonly Recipe[],
  ): AsyncIterable<() => Promise<BoundStep | undefined>> {
    const { need } = request;
    for await (const match of this.matcher.listMatches(request, recipes)) {
      const bound = await this.toBoundStep(request, match);
      if (bound.standing !== "own" && !this.mayBeFound(request)) {
        continue;
      }
      const needsAnother = need === "exclusive" && match.offer.makeAnother !== undefined;
      yield needsAnother ? () => this.makeExclusive(request, match) : async () => bound;
    }
  }

  /**
   * A new member leaves traces in its parent, so a found parent serves only where the run can make
   * none.
   */
  private mayBeFound({ need, step }: StepRequest): boolean {
    return need === "any" || (need === "parent" && !this.context.inventory.hasMade(step.resource));
  }

  private async toBoundStep(
    request: StepRequest,
    { offer, choice }: StepMatch,
  ): Promise<BoundStep> {
    const { step, before, scope } = request;
    const { instance } = offer;
    const bound = { resource: step.resource, values: choice.values, instance };
    if (liesInsideOwn(instance, before)) {
      return { ...bound, standing: "own" };
    }
    if (offer.recipe.kind === "find" || instance.wasThereBefore || this.isCaller(choice)) {
      return { ...bound, standing: "found" };
    }
    const isFreshKey =
      choice.fields.length === 0 || containsAny(choice.values.at(-1), instance.freshValues);
    const verdict = isFreshKey
      ? "unknown"
      : await this.keys.check(step, offer, choice, scope, true);
    const isOwn = areKeysBeyondDoubt(offer, choice, verdict) && (instance.isMade || isFreshKey);
    return { ...bound, standing: isOwn ? "own" : "found" };
  }

  private isCaller({ values }: KeyChoice): boolean {
    return this.context.client.identityHints().includes(String(values.at(-1)));
  }

  private async makeExclusive(
    request: StepRequest,
    { offer, choice }: StepMatch,
  ): Promise<BoundStep | undefined> {
    const instance = await offer.makeAnother?.();
    if (instance === undefined) {
      return undefined;
    }
    const fields = choice.fields.map((field) => [field]);
    const [same] = this.keys.listChoices(request.step, instance, fields);
    const bound =
      same && (await this.toBoundStep(request, { offer: { ...offer, instance }, choice: same }));
    return bound?.standing === "own" ? { ...bound, isExclusive: true } : undefined;
  }

  /**
   * A PUT to an item either links something that exists elsewhere, as `/teams/{id}/members/{user}`
   * does, or takes a fresh name.
   */
  private async *listNewKeys(
    request: StepRequest,
  ): AsyncIterable<() => Promise<BoundStep | undefined>> {
    const { recipes } = request.step.resource;
    const hasOwnCollection = recipes.some((recipe) => recipe.isDirect && this.makesMembers(recipe));
    const foreign = hasOwnCollection ? [] : recipes.filter(({ isDirect }) => !isDirect);
    const linked = {
      ...request,
      step: { ...request.step, resource: { ...request.step.resource, read: undefined } },
    };
    const makers = foreign.filter((recipe) => this.makesMembers(recipe));
    yield* this.listLinkTargets(linked, makers);
    yield async () => this.makeFreshKeys(request);
    yield* this.listCandidates(
      { ...linked, need: "own" },
      foreign.filter(({ kind }) => kind === "find"),
    );
  }

  /**
   * The link does not exist yet, so no read can check the keys. They are the target's own, by its
   * fresh name or its id.
   */
  private async *listLinkTargets(
    request: StepRequest,
    makers: readonly Recipe[],
  ): AsyncIterable<() => Promise<BoundStep | undefined>> {
    const trusted = makers.map((recipe) => ({ ...recipe, isDirect: true }));
    yield* this.listCandidates({ ...request, need: "exclusive" }, trusted);
  }

  private makesMembers({ kind, operation }: Recipe): boolean {
    return kind === "make" && this.context.catalog.profile(operation).effect === "create";
  }

  private makeFreshKeys({ step }: StepRequest): BoundStep | undefined {
    const values = step.parameters.map(({ name, schema }) =>
      this.context.fresh.makeUnlikelyId(name, schema, "text"),
    );
    return values.every(isScalar)
      ? { resource: step.resource, values, standing: "unlikely" }
      : undefined;
  }
}
