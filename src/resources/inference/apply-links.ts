import type { BindingSetting } from "../../config/resource-settings.ts";
import { getOrPut } from "../../data/collections.ts";
import { percentDecode } from "../../data/pointer.ts";
import { isObject } from "../../data/values.ts";
import type { Link, Operation } from "../../spec/document.ts";
import type { Recipe, Resource } from "../model.ts";
import { listAllFields } from "../records.ts";
import { toNoun } from "../words.ts";
import type { DraftProfile, Inference } from "./infer-resources.ts";
import { guessKeyFields } from "./key-fields.ts";
import { toShape } from "./route.ts";

const FROM_BODY = /^\{?\$response\.body#(\/[^}]*)\}?$/;

/** For each operation, the bindings that links give its inputs outside the path. */
export type LinkedBindings = Map<Operation, Record<string, BindingSetting>>;

/** A field of a record is a JSON pointer. Anything else is one of a link's runtime expressions. */
export const isExpression = (field: unknown): field is string =>
  typeof field === "string" && /^\$(url|method|statusCode|request\.|response\.)|\{\$/.test(field);

/** Puts the recipes that `links` describe ahead of the inferred ones. */
export function applyLinks(inference: Inference): LinkedBindings {
  const bindings: LinkedBindings = new Map();
  const profiles = [...inference.profiles.values()];
  for (const source of profiles) {
    for (const link of source.operation.links ?? []) {
      const target = profiles.find(({ operation }) => isTarget(operation, link));
      if (target === undefined) {
        continue;
      }
      const values = readLinkedValues(link);
      addRecipe(source, target, values, inference);
      const known = bindings.get(target.operation);
      bindings.set(target.operation, {
        ...known,
        ...bindInputs(source, target, values, inference),
      });
    }
  }
  return bindings;
}

function isTarget(operation: Operation, { operationId, operationRef }: Link): boolean {
  return operationRef === undefined
    ? operation.name === operationId
    : operation.pointer === percentDecode(operationRef);
}

/** What the link gives each input, by a parameter's name or a JSON pointer into the body. */
function readLinkedValues({ parameters, requestBody }: Link): Map<string, unknown> {
  const ofParameters = Object.entries(parameters).map(([name, value]): [string, unknown] => [
    name.replace(/^(path|query|header|cookie)\./, ""),
    value,
  ]);
  const ofBody = isObject(requestBody)
    ? listAllFields(requestBody).map(({ pointer, value }): [string, unknown] => [pointer, value])
    : [["", requestBody] as [string, unknown]];
  return new Map([...ofParameters, ...ofBody].filter(([, value]) => value !== undefined));
}

function toField(expression: string): string {
  const pointer = FROM_BODY.exec(expression)?.[1];
  if (pointer !== undefined) {
    return percentDecode(pointer);
  }
  // An item's ETag changes with each write, so it has to be read anew.
  return /^\$response\.header\.etag$/i.test(expression) ? "/etag" : expression;
}

function bindInputs(
  source: DraftProfile,
  target: DraftProfile,
  values: ReadonlyMap<string, unknown>,
  inference: Inference,
): Record<string, BindingSetting> {
  const isInPath = (key: string): boolean =>
    target.operation.parameters.some(({ name, in: place }) => name === key && place === "path");
  const settings = [...values].flatMap(([key, value]): [string, BindingSetting][] => {
    if (isInPath(key) || source.operation === target.operation) {
      return [];
    }
    if (!isExpression(value)) {
      return [[key, { value }]];
    }
    const resource = findAnsweredResource(source, inference);
    return [[key, { resource: resource.id, field: toField(value) }]];
  });
  return Object.fromEntries(settings);
}

/** What an operation answers with is a resource to the links, even where no path names one. */
function findAnsweredResource(source: DraftProfile, { resources }: Inference): Resource {
  const { operation, steps, makes, isOnItem, effect } = source;
  const known = makes ?? (isOnItem ? steps.at(-1)?.resource : undefined);
  const kind = effect === "read" || effect === "search" ? "find" : "make";
  return (
    known ??
    getOrPut(resources, toShape(operation.path), () => ({
      ...toAnswerResource(operation, steps.at(-1)?.resource),
      recipes: [{ kind, operation, isDirect: true, fields: [] } satisfies Recipe],
    }))
  );
}

/** Stands for the things in an operation's answer, where the document has no path for one. */
export function toAnswerResource({ path }: Operation, parent?: Resource): Resource {
  const noun = toNoun(path.split("/").findLast((part) => /^[^{]/.test(part)) ?? "item");
  return { id: path, noun, keys: [], parent, recipes: [], read: undefined, remove: undefined };
}

function addRecipe(
  source: DraftProfile,
  target: DraftProfile,
  linked: ReadonlyMap<string, unknown>,
  inference: Inference,
): void {
  const step = target.steps.findLast(({ parameters }) =>
    parameters.some(({ name }) => isExpression(linked.get(name))),
  );
  const resource = step && inference.resources.get(toShape(step.resource.id));
  const needsItself = source.steps.some((sourceStep) => sourceStep.resource === resource);
  if (step === undefined || resource === undefined || needsItself || source.effect === "change") {
    return;
  }
  const guessed = guessKeyFields(resource.keys, resource.noun);
  const fields = step.parameters.map(({ name }, index) => [
    ...[linked.get(name)].filter(isExpression).map(toField),
    ...(guessed[index] ?? []),
  ]);
  const kind = source.effect === "read" || source.effect === "search" ? "find" : "make";
  const recipe: Recipe = { kind, operation: source.operation, isDirect: true, fields };
  resource.recipes = [
    recipe,
    ...resource.recipes.filter(({ operation }) => operation !== source.operation),
  ];
  // A link may also lead to something that the new item only refers to, such as its author.
  const isUnhoused = source.makes?.remove === undefined;
  const removesIt =
    target.operation.method === "DELETE" && target.isOnItem && step === target.steps.at(-1);
  if (kind === "make" && isUnhoused && removesIt) {
    source.makes = resource;
  }
}
