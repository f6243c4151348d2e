import { getOrPut } from "../../data/collections.ts";
import type { Operation } from "../../spec/document.ts";
import type { Effect, OperationProfile, Recipe, Resource } from "../model.ts";
import { type Clues, gatherClues } from "./clues.ts";
import { classifyEffect } from "./effects.ts";
import { indexProducers } from "./producer-index.ts";
import { type Producer, toProducer } from "./producers.ts";
import { rankRecipes } from "./rank-recipes.ts";
import { type Route, readRoutes } from "./route.ts";
import { RouteIndex } from "./route-index.ts";

/** A resource while links and the config may still correct it. */
export interface DraftResource extends Resource {
  recipes: Recipe[];
  remove: Operation | undefined;
}

export interface DraftProfile extends OperationProfile {
  steps: OperationProfile["steps"];
  makes: Resource | undefined;
  preparation: Operation | undefined;
}

export interface Inference {
  /** By the shapes of their paths. */
  readonly resources: Map<string, DraftResource>;
  readonly profiles: Map<Operation, DraftProfile>;
}

interface Analysis {
  readonly index: RouteIndex;
  readonly producers: ReadonlyMap<Operation, Producer>;
  readonly clues: ReadonlyMap<string, Clues>;
  readonly resources: Map<string, DraftResource>;
}

/** Finds the resources of a document from its paths, its schemas and their names. */
export function inferResources(operations: readonly Operation[]): Inference {
  const routes = readRoutes(operations);
  const index = RouteIndex.from(routes);
  const effects = new Map(routes.map((route) => [route, classifyEffect(route, index)]));
  const producers = [...effects].flatMap(([route, effect]) => toProducer(route, effect) ?? []);
  const clues = gatherAllClues(routes, index);
  const analysis = {
    index,
    clues,
    producers: new Map(producers.map((producer) => [producer.route.operation, producer])),
    resources: buildResources(clues, producers, index),
  };
  const findMade = indexMadeResources(analysis);
  const profiles = [...effects].map(([route, effect]) =>
    buildProfile(route, effect, findMade(route), analysis),
  );
  return {
    resources: analysis.resources,
    profiles: new Map(profiles.map((profile) => [profile.operation, profile])),
  };
}

/**
 * The shortest path that has a step gives it its names. So a parent also comes before its children.
 */
function gatherAllClues(routes: readonly Route[], index: RouteIndex): Map<string, Clues> {
  const byShape = new Map<string, Clues>();
  for (const route of routes.toSorted((a, b) => a.shape.length - b.shape.length)) {
    for (const [position, step] of route.steps.entries()) {
      getOrPut(byShape, step.shape, () => gatherClues(route, position, step, index));
    }
  }
  return byShape;
}

function buildResources(
  cluesByShape: ReadonlyMap<string, Clues>,
  producers: readonly Producer[],
  index: RouteIndex,
): Map<string, DraftResource> {
  const findProducers = indexProducers(producers);
  const resources = new Map<string, DraftResource>();
  for (const [shape, clues] of cluesByShape) {
    resources.set(shape, {
      id: clues.step.template,
      noun: clues.noun,
      keys: clues.step.parameters.map(({ name }) => name),
      parent: resources.get(clues.ancestors.at(-1) ?? ""),
      recipes: rankRecipes(clues, findProducers(clues)),
      schemaNames: clues.schemaNames,
      read: index.find("GET", shape),
      remove: index.find("DELETE", shape),
    });
  }
  return resources;
}

/**
 * What a POST makes lives in its own collection, or else where an item of its schema or noun can be
 * removed.
 */
function indexMadeResources(analysis: Analysis): (route: Route) => Resource | undefined {
  const byCollection = new Map<string, Resource>();
  const byKind = new Map<string, DraftResource[]>();
  for (const [shape, clues] of analysis.clues) {
    const resource = analysis.resources.get(shape);
    if (resource === undefined) {
      continue;
    }
    if (byCollection.get(clues.collectionShape)?.remove === undefined) {
      byCollection.set(clues.collectionShape, resource);
    }
    const isLink =
      analysis.index.find("PUT", shape) !== undefined &&
      analysis.index.find("PUT", shape)?.requestBody === undefined;
    if (isLink || resource.remove === undefined) {
      continue;
    }
    for (const kind of [clues.noun, ...clues.schemaNames]) {
      getOrPut(byKind, kind, (): DraftResource[] => []).push(resource);
    }
  }
  return (route) => {
    const producer = analysis.producers.get(route.operation);
    if (producer?.kind !== "make") {
      return undefined;
    }
    if (producer.effect === "create-item") {
      return analysis.resources.get(route.shape);
    }
    const own = byCollection.get(producer.collectionShape);
    if (own?.remove !== undefined) {
      return own;
    }
    const alike = [producer.answer.schemaName ?? "", producer.noun].flatMap(
      (kind) => byKind.get(kind) ?? [],
    );
    const parents = route.steps.map(({ shape }) => analysis.resources.get(shape));
    const home = alike.find(
      ({ parent }) => parent === undefined || parents.some((one) => one === parent),
    );
    if (producer.effect === "change") {
      return home;
    }
    return home ?? own ?? addCollection(producer, analysis);
  };
}

/**
 * A collection without a path for its items is still a resource, which bodies and queries may name.
 */
function addCollection(
  { route, collectionShape, noun }: Producer,
  { resources, index }: Analysis,
): Resource {
  const list = index.find("GET", collectionShape);
  const recipes: Recipe[] = [
    { kind: "make", operation: route.operation, isDirect: true, fields: [] },
  ];
  if (list !== undefined) {
    recipes.push({ kind: "find", operation: list, isDirect: true, fields: [] });
  }
  const parent = resources.get(route.steps.at(-1)?.shape ?? "");
  const resource = {
    id: route.operation.path,
    noun,
    keys: [],
    parent,
    recipes,
    read: undefined,
    remove: undefined,
  };
  return getOrPut(resources, route.shape, () => resource);
}

function buildProfile(
  route: Route,
  effect: Effect,
  makes: Resource | undefined,
  analysis: Analysis,
): DraftProfile {
  const { operation, shape } = route;
  const { index, resources } = analysis;
  const steps = route.steps.flatMap(({ shape: stepShape, parameters }) => {
    const resource = resources.get(stepShape);
    return resource === undefined ? [] : [{ resource, parameters }];
  });
  const mayNeedPreparation =
    (operation.method === "GET" || operation.method === "DELETE") && route.tail.length > 0;
  return {
    operation,
    steps,
    isOnItem: steps.length > 0 && route.tail.length === 0,
    effect,
    route,
    routes: index,
    makes,
    preparation: mayNeedPreparation
      ? (index.find("PUT", shape) ?? index.find("POST", shape))
      : undefined,
  };
}
