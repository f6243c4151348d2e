import { findDanger, onlyReads } from "../../../policy/dangers.ts";
import type { PathStep, Recipe, Resource } from "../../../resources/model.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Engine } from "../../engine.ts";
import { isSpent } from "../../execute/context.ts";
import type { BoundStep, PreparedRequest } from "../../execute/prepared-request.ts";
import { listOperationsOfPath } from "../declared-routes.ts";

const MOST_LISTS = 3;

/** Where and how the items of a bench are made. */
export interface BenchPlan {
  readonly resource: Resource;
  readonly step: PathStep | undefined;
  readonly recipe: Recipe;
  /** The accepted request of the recipe. */
  readonly creation: PreparedRequest;
  readonly reader: Operation | undefined;
  readonly parents: readonly BoundStep[];
  /** The resource by whose removal the items go: their own, or that of a parent. */
  readonly removed: Resource;
  /** Whether the items are made at another path, whose own bench does all but read them here. */
  readonly isSecondPath: boolean;
}

/**
 * A resource has its bench at its read, or where it has none at its creation. This does not wait
 * for the read to be reached, since a server that stores nothing never lets it be.
 */
export function planBench(request: PreparedRequest, engine: Engine): BenchPlan | undefined {
  const { catalog } = engine.context;
  const { operation, makes, steps: path } = request.profile;
  const isRead = path.at(-1)?.resource.read === operation;
  const resource = isRead ? path.at(-1)?.resource : makes;
  // A guess at an operation that makes such items would prove nothing.
  const makers =
    resource?.recipes.filter(({ kind, isDirect }) => kind === "make" && isDirect) ?? [];
  const used = isRead
    ? request.steps.at(-1)?.item?.sources[0]?.prepared.profile.operation
    : operation;
  const recipe = makers.find((one) => one.operation === used) ?? makers[0];
  const creation = recipe && findAccepted(recipe.operation, engine);
  if (
    !resource ||
    !recipe ||
    !creation ||
    (!isRead && (resource.read || makers[0] !== recipe || used !== recipe.operation))
  ) {
    return undefined;
  }
  const parents = request.steps.slice(0, catalog.listAncestors(resource).length);
  const ownParent = parents.find(({ standing }) => standing === "own")?.resource;
  const removed = ownParent ?? creation.profile.makes;
  const isSecondPath = creation.profile.makes?.id !== resource.id;
  const step = isRead ? path.at(-1) : catalog.findStep(resource);
  const reader = resource.read;
  return removed && { resource, step, recipe, creation, reader, parents, removed, isSecondPath };
}

/** The plan with parents that are still there. */
export async function withLiveParents(
  plan: BenchPlan,
  engine: Engine,
): Promise<BenchPlan | undefined> {
  const { context } = engine;
  const template = context.findTemplate(plan.recipe.operation);
  const isGood = ({ item, isMadeUp }: BoundStep): boolean => !isMadeUp && !isSpent(item, context);
  if (plan.parents.every(isGood) || template === undefined) {
    return plan;
  }
  const { steps } = await context.prepare(template, { steps: [], depth: 0 });
  const parents = steps.slice(0, plan.parents.length);
  return parents.length === plan.parents.length && parents.every(isGood)
    ? { ...plan, parents }
    : undefined;
}

export function findAccepted(
  operation: Operation | undefined,
  { validRequests }: Engine,
): PreparedRequest | undefined {
  return operation && validRequests.discoveries.get(operation)?.acceptedRequest;
}

/** The reached operations that edit an item, or a part of it that a GET on the same path shows. */
export function listChangers(
  { resource, reader, isSecondPath }: BenchPlan,
  engine: Engine,
): { accepted: PreparedRequest; reader: Operation | undefined }[] {
  const { document } = engine.context;
  return (isSecondPath ? [] : document.operations).flatMap((operation) => {
    const accepted = findAccepted(operation, engine);
    const { steps, isOnItem } = accepted?.profile ?? {};
    const isEdit =
      ["PUT", "PATCH"].includes(operation.method) || (isOnItem && operation.method === "POST");
    if (
      !accepted ||
      !isEdit ||
      steps?.at(-1)?.resource.id !== resource.id ||
      findDanger(accepted.profile)
    ) {
      return [];
    }
    const ofPart = listOperationsOfPath(document, operation.path).find(
      (one) => one.method === "GET" && findAccepted(one, engine),
    );
    return isOnItem || ofPart ? [{ accepted, reader: isOnItem ? reader : ofPart }] : [];
  });
}

/** The reached operations that may list the items, under their parents or without any. */
export function listLists(
  { resource, parents, isSecondPath }: BenchPlan,
  engine: Engine,
): PreparedRequest[] {
  const isUnderParents = ({ profile }: PreparedRequest): boolean =>
    profile.steps.every((step, index) => step.resource.id === parents[index]?.resource.id);
  return (isSecondPath ? [] : resource.recipes)
    .flatMap(({ operation }) => findAccepted(operation, engine) ?? [])
    .filter((one) => onlyReads(one.profile) && isUnderParents(one))
    .slice(0, MOST_LISTS);
}
