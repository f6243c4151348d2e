import { stringifyJson } from "../../data/json.ts";
import type { JsonObject } from "../../data/values.ts";
import type { Resource } from "../../resources/model.ts";
import type { Operation } from "../../spec/document.ts";
import { type BoundStep, findInScope } from "./instance.ts";
import { isAccepted, type RequestScope } from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import { readAnswer } from "./read-answer.ts";

const MOST_LISTS = 2;

/**
 * The resources whose lists are read before anything is sent, so that clean-up can tell what has
 * appeared as a side effect.
 */
export function listRootsToSurvey(
  operations: readonly Operation[],
  { catalog, run }: ProvisionContext,
): Resource[] {
  if (!run.allowWrites) {
    return [];
  }
  const selected = new Set(operations);
  return catalog.resources.filter(({ parent, recipes }) => {
    const hasSelectedList = recipes.some(
      ({ kind, isDirect, operation }) => kind === "find" && isDirect && selected.has(operation),
    );
    return parent === undefined && hasSelectedList && recipes.some(({ kind }) => kind === "make");
  });
}

/**
 * Reads the lists of a resource before the run adds to it, so that old items are never taken for
 * the run's own.
 */
export async function surveyResource(
  resource: Resource,
  scope: RequestScope,
  context: ProvisionContext,
): Promise<void> {
  const lists = resource.recipes
    .filter(({ kind }) => kind === "find")
    .flatMap(({ operation, isDirect }) => {
      const steps = findListSteps(operation, scope.steps, context);
      return steps !== undefined && (isDirect || steps.length === 0)
        ? [{ operation, steps, isDirect }]
        : [];
    });
  const hasOwnList = lists.some(({ isDirect }) => isDirect);
  // Other lists show other things, unless the resource is made at one path and listed at another.
  const chosen = lists.filter(
    ({ isDirect, operation }) =>
      isDirect ||
      (!hasOwnList && resource.parent === undefined) ||
      isListOfMaker(operation, resource),
  );
  for (const { operation, steps } of chosen.slice(0, MOST_LISTS)) {
    const key = `survey ${resource.id} ${operation.name} ${stringifyJson(steps.map(({ values }) => values))}`;
    await context.tasks.run(key, scope.task, async (task) => {
      const entities = await readList(
        operation,
        resource,
        { steps, task, depth: scope.depth + 1 },
        context,
      );
      if (entities !== undefined) {
        context.inventory.addSurvey({ resource, operation, steps }, entities);
      }
    });
  }
}

const isListOfMaker = (list: Operation, { recipes }: Resource): boolean =>
  !recipes.some(({ kind, isDirect }) => kind === "make" && isDirect) &&
  recipes.some(({ kind, operation }) => kind === "make" && operation.path === list.path);

/**
 * The parents of a list, if all are known and none is the run's own. What lies inside an own
 * resource is own anyway.
 */
function findListSteps(
  operation: Operation,
  known: readonly BoundStep[],
  { catalog }: ProvisionContext,
): BoundStep[] | undefined {
  const steps = catalog
    .profile(operation)
    .steps.map(({ resource }) => findInScope(known, resource));
  const existing = steps.flatMap((step) =>
    step?.standing === "found" || step?.standing === "given" ? [step] : [],
  );
  return existing.length === steps.length ? existing : undefined;
}

export async function readList(
  operation: Operation,
  { noun }: Resource,
  scope: RequestScope,
  context: ProvisionContext,
): Promise<readonly JsonObject[] | undefined> {
  const template = context.findTemplate(operation);
  const attempt = template && (await context.sendValid(template, scope));
  if (attempt?.result.kind !== "answered" || !isAccepted(attempt)) {
    return undefined;
  }
  const { answer, entities } = readAnswer(attempt.result.response, noun);
  return answer === undefined ? undefined : entities;
}
