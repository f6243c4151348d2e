import { stringifyJson } from "../../data/json.ts";
import { isObject } from "../../data/values.ts";
import { describeError } from "../../model/errors.ts";
import { describeOperation } from "../../resources/describe-catalog.ts";
import { readIdentity } from "../../resources/entities.ts";
import type { Recipe, Resource } from "../../resources/model.ts";
import type { Operation } from "../../spec/document.ts";
import { summariseRefusal } from "./describe-refusal.ts";
import { type BoundStep, findInScope, type Instance } from "./instance.ts";
import {
  type Attempt,
  isAccepted,
  listNamedSteps,
  type RequestScope,
  type RequestTemplate,
} from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import { readAnswer } from "./read-answer.ts";
import type { ResourceRecipe } from "./resource-recipe.ts";
import type { Task } from "./shared-tasks.ts";

const DEEPEST_RECIPE = 8;
/** How often a shared instance is replaced after a request has removed it. */
const MOST_REMAKES = 10;
const MOST_FOUND_INSTANCES = 4;
const MARK_OF_ANY_RUN = /tg[a-z]{8}/i;

/** Carries recipes out. What one gives is shared by all who ask under the same parents. */
export class RecipeRunner {
  /** Goes up as the run proceeds, so that a list which was empty is read again. */
  round = 0;
  private readonly withReferences = new Set<Operation>();
  private readonly problems = new Map<string, string>();

  constructor(private readonly context: ProvisionContext) {}

  get mayMake(): boolean {
    return this.context.run.allowWrites && !this.context.dispatcher.isCleaningUp;
  }

  /** Why the best recipe of a resource gave nothing. */
  findProblem(resource: Resource): string | undefined {
    return this.problems.get(resource.id);
  }

  async share(
    resource: Resource,
    recipe: Recipe,
    scope: RequestScope,
  ): Promise<readonly Instance[]> {
    const { operation } = recipe;
    const key = `${operation.name} ${this.withReferences.has(operation)} ${this.describeParents(operation, scope)}`;
    const run = (suffix: string) =>
      this.context.tasks.run(key + suffix, scope.task, (task) =>
        this.carryOut(resource, recipe, { ...scope, task }),
      );
    let instances = (await run("")) ?? [];
    for (let remake = 1; remake <= MOST_REMAKES && this.areSpent(instances); remake++) {
      instances = (await run(` remake ${remake}`)) ?? [];
    }
    if (instances.length > 0 || recipe.kind === "make") {
      return instances;
    }
    return this.round === 0 ? instances : ((await run(` round ${this.round}`)) ?? []);
  }

  /**
   * A server may make an item without its optional parent, and then hide it from every read. This
   * has the recipe name such parents from now on, and says whether it does.
   */
  async addReferences(
    { operation }: Pick<Recipe, "operation">,
    scope: RequestScope,
  ): Promise<boolean> {
    const template = this.context.findTemplate(operation);
    if (template === undefined || !this.mayMake) {
      return false;
    }
    const inner = { ...this.narrow(scope, template), depth: scope.depth + 1 };
    const add = (task: Task) => this.context.addReferences(template, { ...inner, task });
    if (await this.context.tasks.run(`references ${operation.name}`, scope.task, add)) {
      this.withReferences.add(operation);
    }
    return this.withReferences.has(operation);
  }

  private areSpent(instances: readonly Instance[]): boolean {
    return (
      this.mayMake &&
      instances.length > 0 &&
      instances.every((one) => this.context.inventory.isSpent(one))
    );
  }

  async carryOut(
    resource: Resource,
    { kind, operation }: Recipe,
    scope: RequestScope,
  ): Promise<readonly Instance[]> {
    const template = this.context.findTemplate(operation);
    if (
      template === undefined ||
      scope.depth >= DEEPEST_RECIPE ||
      (kind === "make" && !this.mayMake)
    ) {
      return [];
    }
    const attempt = await this.context.sendValid(template, {
      ...this.narrow(scope, template),
      depth: scope.depth + 1,
    });
    const instances = kind === "make" ? attempt.made : toFoundInstances(attempt, resource);
    if (
      instances.length === 0 &&
      !this.problems.has(resource.id) &&
      attempt.result.kind !== "not-sent"
    ) {
      this.problems.set(
        resource.id,
        `${describeOperation(operation)} ${describeFailure(attempt, resource)}`,
      );
    }
    return instances;
  }

  noteProblem(resource: Resource, problem: string): void {
    if (!this.problems.has(resource.id)) {
      this.problems.set(resource.id, problem);
    }
  }

  async runPlugin(
    plugin: ResourceRecipe,
    kind: Recipe["kind"],
    resource: Resource,
    parents: readonly BoundStep[],
  ): Promise<Instance[]> {
    const { client, fresh, inventory } = this.context;
    if (client.stopped !== undefined) {
      return [];
    }
    const keys = parents.flatMap((step) =>
      step.resource.keys.map((key, index) => [key, step.values[index]]),
    );
    const told = {
      baseUrl: client.baseUrl,
      parents: Object.fromEntries(keys),
      freshName: String(fresh.make("text", {})),
    };
    try {
      const entity = await plugin[kind]?.(told);
      if (!isObject(entity)) {
        return [];
      }
      const instance = {
        entity,
        answer: entity,
        isMade: kind === "make",
        lineage: parents,
        freshValues: [told.freshName],
      };
      if (kind === "make") {
        inventory.add(instance, resource, plugin.remove && (() => plugin.remove?.(entity, told)));
      }
      return [instance];
    } catch (thrown) {
      this.noteProblem(
        resource,
        `the recipe "${plugin.id}" failed: ${describeError(thrown).replace(/\.$/, "")}`,
      );
      return [];
    }
  }

  /** Only the parents in its path tell one result of a recipe from another. */
  private narrow(scope: RequestScope, { operation }: RequestTemplate): RequestScope {
    return { ...scope, steps: this.listParents(operation, scope) };
  }

  private listParents(operation: Operation, scope: RequestScope): BoundStep[] {
    const { steps, effect } = this.context.catalog.profile(operation);
    const parents = effect === "create-item" ? steps.slice(0, -1) : steps;
    return parents.flatMap(({ resource }) => findInScope(scope.steps, resource) ?? []);
  }

  private describeParents(operation: Operation, scope: RequestScope): string {
    return stringifyJson(
      this.listParents(operation, scope).map(({ resource, values }) => [resource.id, values]),
    );
  }
}

/** Things with the mark of some run come last, since they are about to be changed or removed. */
function toFoundInstances(attempt: Attempt, { noun }: Resource): Instance[] {
  const { result, prepared } = attempt;
  if (result.kind !== "answered" || !isAccepted(attempt)) {
    return [];
  }
  const { answer, entities } = readAnswer(result.response, noun);
  const isMarked = (entity: Instance["entity"]): boolean =>
    MARK_OF_ANY_RUN.test(`${readIdentity(entity)} ${entity.name}`);
  const origin = {
    operation: prepared.profile.operation,
    request: result.request,
    kind: "find",
  } as const;
  return entities
    .toSorted((a, b) => Number(isMarked(a)) - Number(isMarked(b)))
    .slice(0, MOST_FOUND_INSTANCES)
    .map((entity) => ({
      entity,
      answer: entity === entities[0] ? answer : entity,
      isMade: false,
      origin,
      lineage: listNamedSteps(prepared),
      freshValues: [],
    }));
}

function describeFailure(attempt: Attempt, { noun }: Resource): string {
  const { result } = attempt;
  if (result.kind === "answered" && isAccepted(attempt)) {
    return readAnswer(result.response, noun).problem ?? "made nothing new";
  }
  return summariseRefusal(result);
}
