import type { Recipe } from "../../resources/model.ts";
import { isScalar } from "../../resources/records.ts";
import { findVacantKey } from "../evidence/vacancy.ts";
import { isOwnItem } from "../execute/context.ts";
import type { BoundStep, Item, RequestScope } from "../execute/prepared-request.ts";
import { withLineage } from "../execute/prepared-request.ts";
import { AddressProver } from "./address-prover.ts";
import { orderRecipes } from "./item-supply.ts";
import type { RecipeRunner } from "./recipe-runner.ts";
import type { StepMatcher } from "./step-matcher.ts";
import type { StepMatch, StepRequest } from "./step-request.ts";

type Candidate = () => Promise<BoundStep | undefined>;

/** Chooses the item for one step of a path. */
export class StepBinder {
  readonly addresses: AddressProver;
  private readonly siblings = new WeakMap<Item, BoundStep>();

  constructor(
    private readonly runner: RecipeRunner,
    private readonly matcher: StepMatcher,
  ) {
    this.addresses = new AddressProver(runner.context, (steps, scope) =>
      this.shareTwin(steps, scope),
    );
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

  /** Another item like the last of these steps, for the asker alone. */
  async makeSibling(
    steps: readonly BoundStep[],
    scope: RequestScope,
  ): Promise<BoundStep | undefined> {
    const last = steps.at(-1);
    const step = last && this.runner.context.catalog.findStep(last.resource);
    const before = steps.slice(0, -1);
    const inner = { ...scope, steps: withLineage(before) };
    const made = step && (await this.bind({ step, need: "exclusive", before, scope: inner }, 0));
    return made?.isExclusive ? made : undefined;
  }

  /** As `makeSibling`, but one that the asker has got before and not used serves again. */
  async takeSibling(
    steps: readonly BoundStep[],
    scope: RequestScope,
  ): Promise<BoundStep | undefined> {
    const isSibling = (item: Item): boolean =>
      this.runner.unused.has(item) && item.resource === steps.at(-1)?.item?.resource;
    const item = [...(scope.lease ?? [])].find(isSibling);
    const sibling = (item && this.siblings.get(item)) ?? (await this.makeSibling(steps, scope));
    if (sibling?.item !== undefined) {
      this.siblings.set(sibling.item, sibling);
    }
    return sibling;
  }

  /** Another item like the last of these steps, which all that need one share. */
  async shareTwin(
    steps: readonly BoundStep[],
    scope: RequestScope,
  ): Promise<BoundStep | undefined> {
    const { tasks, holdings } = this.runner.context;
    const resource = steps.at(-1)?.resource;
    if (
      resource === undefined ||
      !(holdings.canRemove(resource) || steps.at(-2)?.standing === "own")
    ) {
      return undefined;
    }
    const key = `twin ${resource.id} ${steps.slice(0, -1).map(({ item, values }) => item?.id ?? values)}`;
    return tasks.run(key, scope.task, (task) =>
      this.makeSibling(steps, { ...scope, task, lease: undefined }),
    );
  }

  /** Each is a function, so that an exclusive item is made only for the one that is taken. */
  private async *listCandidates(
    request: StepRequest,
    recipes: readonly Recipe[],
  ): AsyncIterable<Candidate> {
    const { need, step, before } = request;
    const isInsideOwn = before.some(({ standing }) => standing === "own");
    for await (const match of this.matcher.listMatches(request, recipes)) {
      const bound = await this.toBoundStep(request, match);
      const mayBeFound =
        need === "any" || (need === "parent" && !this.runner.canMake(step.resource));
      if (bound.standing === "own" || mayBeFound) {
        yield* this.toCandidate(request, match, bound);
      } else if (isInsideOwn && !match.isRefused) {
        request.onUnproved?.();
      }
    }
  }

  private toCandidate(request: StepRequest, match: StepMatch, bound: BoundStep): Candidate[] {
    if (request.need !== "exclusive") {
      return [async () => bound];
    }
    if (match.offer.makeAnother !== undefined) {
      return [() => this.makeExclusive(request, match)];
    }
    // A list also shows the items that others of the run are using.
    return isOwnItem(bound.item, this.runner.context) ? [async () => bound] : [];
  }

  private async toBoundStep(request: StepRequest, match: StepMatch): Promise<BoundStep> {
    return {
      resource: request.step.resource,
      values: match.choice.values,
      item: match.offer.item,
      standing: await this.addresses.judge(request, match),
    };
  }

  private async makeExclusive(
    request: StepRequest,
    { offer, choice }: StepMatch,
  ): Promise<BoundStep | undefined> {
    const item = await offer.makeAnother?.();
    if (item === undefined) {
      return undefined;
    }
    const other = { ...offer, item };
    const same = this.matcher
      .listChoices(request.step, other)
      .find(({ fields }) => fields.join() === choice.fields.join());
    const bound = same && (await this.toBoundStep(request, { offer: other, choice: same }));
    return bound?.standing === "own" ? { ...bound, isExclusive: true } : undefined;
  }

  /**
   * A PUT to an item either links something that exists elsewhere, as `/teams/{id}/members/{user}`
   * does, or takes a fresh name. The link does not exist yet, so no read can check its keys.
   */
  private async *listNewKeys(request: StepRequest): AsyncIterable<Candidate> {
    const { step } = request;
    const { recipes } = step.resource;
    const hasOwnCollection = recipes.some((recipe) => recipe.isDirect && this.makesMembers(recipe));
    const foreign = hasOwnCollection ? [] : recipes.filter(({ isDirect }) => !isDirect);
    const linked = {
      ...request,
      step: { ...step, resource: { ...step.resource, read: undefined } },
    };
    const makers = foreign.filter((recipe) => this.makesMembers(recipe));
    if (makers.length > 0) {
      yield* this.listCandidates({ ...linked, need: "exclusive", isLink: true }, makers);
    }
    yield () => this.makeFreshKeys(request);
    const finders = foreign.filter(({ kind }) => kind === "find");
    yield* this.listCandidates({ ...linked, need: "own", isLink: true }, finders);
  }

  private makesMembers({ kind, operation }: Recipe): boolean {
    return kind === "make" && this.runner.context.catalog.profile(operation).effect === "create";
  }

  private async makeFreshKeys({
    step,
    before,
    scope,
  }: StepRequest): Promise<BoundStep | undefined> {
    const { context } = this.runner;
    const unlikely = step.parameters.map(({ name, schema }) =>
      context.fresh.makeUnlikelyId(name, schema, "text"),
    );
    const values = unlikely.every(isScalar)
      ? unlikely
      : [await findVacantKey(step, before, scope, context)];
    return values.every(isScalar)
      ? { resource: step.resource, values, standing: "unlikely" }
      : undefined;
  }
}
