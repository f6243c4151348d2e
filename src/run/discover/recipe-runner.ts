import { stringifyJson } from "../../data/json.ts";
import type { JsonObject } from "../../data/values.ts";
import { isObject } from "../../data/values.ts";
import { describeError } from "../../model/errors.ts";
import { describeRoute } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import type { Recipe, Resource } from "../../resources/model.ts";
import { readIdentity } from "../../resources/records.ts";
import { ANY_MARK } from "../../resources/requests/fresh-values.ts";
import type { Operation } from "../../spec/document.ts";
import type { Remover } from "../clean-up/remover.ts";
import type { Effects } from "../evidence/effects.ts";
import { listOwnKeys } from "../evidence/item-keys.ts";
import { toItemSource } from "../evidence/reader.ts";
import { noteFoundKeys } from "../evidence/surveyor.ts";
import type { RunContext } from "../execute/context.ts";
import { isOwnItem, isSpent, mayMakeItems } from "../execute/context.ts";
import type { Attempt, BoundStep, Item, RequestScope } from "../execute/prepared-request.ts";
import {
  findInScope,
  isAccepted,
  listNamedSteps,
  readResponse,
} from "../execute/prepared-request.ts";
import {
  describeEmptyAnswer,
  readLastingAnswer,
  readValueHeaders,
} from "../execute/read-answer.ts";
import type { UnusedItems } from "../execute/unused-items.ts";
import { summariseRefusal } from "./describe-refusal.ts";
import type { ResourceRecipe } from "./resource-recipe.ts";
import type { Task } from "./shared-tasks.ts";

const DEEPEST_RECIPE = 8;
const MOST_FOUND_ITEMS = 4;
const MOST_CANDIDATE_NAMES = 5;

/** Why a recipe gave nothing. */
interface Problem {
  readonly text: string;
  readonly attempt?: Attempt;
}

/** Carries recipes out. What one gives is shared by all who ask under the same parents. */
export class RecipeRunner {
  /** For each resource, what some of the items that a list showed are called. */
  readonly candidates = new Map<string, string[]>();
  private readonly versions = new Map<Operation, number>();
  /** How often each shared result has been replaced, after a request had removed its item. */
  private readonly remakes = new Map<string, number>();
  private readonly problems = new Map<string, Problem>();
  private readonly madeResources = new Set<string>();

  constructor(
    readonly context: RunContext,
    private readonly effects: Effects,
    private readonly pluginRemovals: Remover["pluginRemovals"],
    readonly unused: UnusedItems,
  ) {}

  /** Why the best recipe of a resource gave nothing. */
  findProblem(resource: Resource): Problem | undefined {
    return this.problems.get(resource.id);
  }

  /** A later refusal of the same recipe tells more, since its parents may have been mended. */
  noteProblem({ id }: Resource, text: string, attempt?: Attempt): void {
    const known = this.problems.get(id);
    if (
      known === undefined ||
      (attempt && known.attempt?.prepared.profile === attempt.prepared.profile)
    ) {
      this.problems.set(id, { text, attempt });
    }
  }

  /** A new member leaves traces in its parent, so a found one serves only where none can be made. */
  canMake({ id }: Resource): boolean {
    return this.madeResources.has(id);
  }

  /** An operation's plan has changed, so what it has made before is no longer handed out. */
  renew(operation: Operation): void {
    this.versions.set(operation, (this.versions.get(operation) ?? 0) + 1);
  }

  share(resource: Resource, recipe: Recipe, scope: RequestScope): Promise<readonly Item[]> {
    const kind = recipe.kind === "find" ? resource.noun : "";
    return this.shareResult(`${kind} ${this.describe(recipe.operation, scope)}`, scope, (task) =>
      this.carryOut(resource, recipe, { ...scope, task, lease: undefined }),
    );
  }

  /** An item for one request alone. */
  lend(resource: Resource, recipe: Recipe, scope: RequestScope): Promise<Item | undefined> {
    return this.unused.lend(
      `${resource.id} ${this.describe(recipe.operation, scope)}`,
      scope,
      async () => {
        const [item] = await this.carryOut(resource, recipe, scope);
        return item;
      },
    );
  }

  /** Has what an operation's own valid request made serve as its shared item. Says if it does. */
  adopt({ prepared, items }: Attempt): boolean {
    const isOwn = items.length > 0 && items.every((item) => isOwnItem(item, this.context));
    const scope = { steps: prepared.steps, depth: 0 };
    const key = ` ${this.describe(prepared.profile.operation, scope)}`;
    return isOwn && this.context.tasks.offer(`${key} ${this.remakes.get(key) ?? 0}`, items);
  }

  async shareResult(
    key: string,
    { task }: RequestScope,
    work: (task: Task) => Promise<readonly Item[]>,
  ): Promise<readonly Item[]> {
    const { context } = this;
    const run = async (remake: number): Promise<readonly Item[]> => {
      const items = (await context.tasks.run(`${key} ${remake}`, task, work)) ?? [];
      const isDue = items.length === 0 && context.tasks.forgetIfOld(`${key} ${remake}`);
      return isDue ? ((await context.tasks.run(`${key} ${remake}`, task, work)) ?? []) : items;
    };
    const remake = this.remakes.get(key) ?? 0;
    const items = await run(remake);
    const usable = items.filter((item) => !isSpent(item, context));
    if (usable.length > 0 || items.length === 0 || !mayMakeItems(context)) {
      return usable;
    }
    this.remakes.set(key, Math.max(remake + 1, this.remakes.get(key) ?? 0));
    return (await run(remake + 1)).filter((item) => !isSpent(item, context));
  }

  async carryOut(
    resource: Resource,
    { kind, operation }: Recipe,
    scope: RequestScope,
  ): Promise<readonly Item[]> {
    const { context } = this;
    const template = context.findTemplate(operation);
    const steps = this.listParents(operation, scope);
    const hasBetterParent =
      steps.every(({ standing }) => standing !== "own") &&
      steps.some((step) => step.standing === "found" && this.canMake(step.resource));
    const isBarred = kind === "make" && (!mayMakeItems(context) || hasBetterParent);
    if (template === undefined || scope.depth >= DEEPEST_RECIPE || isBarred) {
      return [];
    }
    const attempt = await context.sendValid(template, { ...scope, steps, depth: scope.depth + 1 });
    const items = kind === "make" ? attempt.items : this.toFoundItems(attempt, resource);
    if (items.some((item) => isOwnItem(item, context))) {
      this.madeResources.add(resource.id);
      this.problems.delete(resource.id);
    }
    if (
      items.length === 0 &&
      (readResponse(attempt) !== undefined || "heldBack" in attempt.result)
    ) {
      this.noteProblem(
        resource,
        `${describeRoute(operation)} ${describeFailure(attempt)}`,
        attempt,
      );
    }
    return items;
  }

  async runPlugin(
    plugin: ResourceRecipe,
    kind: Recipe["kind"],
    resource: Resource,
    parents: readonly BoundStep[],
  ): Promise<Item[]> {
    const { client, fresh, journal } = this.context;
    const keys = parents.flatMap((step) =>
      step.resource.keys.map((key, index) => [key, step.values[index]]),
    );
    const freshName = String(fresh.make("text", {}));
    const told = { baseUrl: client.baseUrl, parents: Object.fromEntries(keys), freshName };
    try {
      const record = client.stopped === undefined ? await plugin[kind]?.(told) : undefined;
      if (!isObject(record)) {
        return [];
      }
      const item = {
        id: journal.takeNumber(),
        resource,
        kind,
        record,
        sources: [],
        lineage: parents,
      };
      if (kind === "make") {
        const marks = [freshName];
        const values = listOwnKeys(item, marks, this.context)[0]?.values ?? [readIdentity(record)];
        this.effects.own(item, [...parents, { resource, values }], { evidence: "plugin", marks });
        this.madeResources.add(resource.id);
      }
      if (kind === "make" && plugin.remove !== undefined) {
        this.pluginRemovals.set(item.id, () => plugin.remove?.(record, told));
      }
      return [item];
    } catch (thrown) {
      const fault = describeError(thrown).replace(/\.$/, "");
      this.noteProblem(resource, `the recipe "${plugin.id}" failed: ${fault}`);
      return [];
    }
  }

  /** Things with the mark of some run come last, since they are about to be changed or removed. */
  toFoundItems(attempt: Attempt, resource: Resource): Item[] {
    const { context } = this;
    const response = readResponse(attempt);
    if (response === undefined || !isAccepted(attempt)) {
      return [];
    }
    const { answer, records } = readLastingAnswer(response, resource.noun);
    const isMarked = (record: JsonObject): number =>
      Number(ANY_MARK.test(`${readIdentity(record, resource.noun)} ${record.name}`));
    const ofHeaders = readValueHeaders(response.headers);
    const ranked = records.toSorted((a, b) => isMarked(a) - isMarked(b));
    if (ranked.length === 0 && Object.keys(ofHeaders).length > 0 && resource.keys.length === 0) {
      ranked.push(ofHeaders);
    }
    if (attempt.prepared.steps.every(({ standing }) => standing !== "own")) {
      noteFoundKeys(records, resource, context);
      const names = ranked.flatMap((one) =>
        isMarked(one) ? [] : (readIdentity(one, resource.noun) ?? []),
      );
      this.candidates.set(resource.id, names.slice(0, MOST_CANDIDATE_NAMES));
    }
    return ranked.slice(0, MOST_FOUND_ITEMS).map((record) => ({
      id: context.journal.takeNumber(),
      resource,
      kind: "find",
      record,
      sources: toItemSource(attempt, answer),
      lineage: listNamedSteps(attempt.prepared),
    }));
  }

  /** Only the parents in its path tell one result of a recipe from another. */
  private listParents(operation: Operation, scope: RequestScope): BoundStep[] {
    const { steps, effect } = this.context.catalog.profile(operation);
    const parents = effect === "create-item" ? steps.slice(0, -1) : steps;
    return parents.flatMap(({ resource }) => findInScope(scope.steps, resource) ?? []);
  }

  private describe(operation: Operation, scope: RequestScope): string {
    const parents = this.listParents(operation, scope).map(({ resource, values, item }) => [
      resource.id,
      values.map(String),
      // An id may come back, for another item.
      this.context.holdings.get(item?.id)?.item,
    ]);
    return `${operation.name} ${this.versions.get(operation) ?? 0} ${stringifyJson(parents)}`;
  }
}

function describeFailure(attempt: Attempt): string {
  const response = readResponse(attempt);
  if (response === undefined || !isAccepted(attempt)) {
    return summariseRefusal(attempt.result);
  }
  return onlyReads(attempt.prepared.profile) ? describeEmptyAnswer(response) : "made nothing new";
}
