import type { BindingSetting } from "../../config/resource-settings.ts";
import { getOrPut } from "../../data/collections.ts";
import { percentDecode } from "../../data/pointer.ts";
import type { Link, Operation } from "../../spec/document.ts";
import type { Recipe } from "../model.ts";
import type { DraftProfile, Inference } from "./infer-resources.ts";
import { guessKeyFields } from "./key-fields.ts";
import { toShape } from "./route.ts";

const FROM_BODY = /^\{?\$response\.body#(\/[^}]*)\}?$/;

/** For each operation, the bindings that links give its parameters outside the path. */
export type LinkedBindings = Map<Operation, Record<string, BindingSetting>>;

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
      const fields = readLinkedFields(link);
      addRecipe(source, target, fields, inference);
      for (const [name, field] of fields) {
        const isOutsidePath = target.operation.parameters.some(
          (one) => one.name === name && one.in !== "path",
        );
        if (isOutsidePath && source.makes) {
          getOrPut(bindings, target.operation, (): Record<string, BindingSetting> => ({}))[name] = {
            resource: source.makes.id,
            field,
          };
        }
      }
    }
  }
  return bindings;
}

function isTarget(operation: Operation, { operationId, operationRef }: Link): boolean {
  return operationRef === undefined
    ? operation.name === operationId
    : operation.pointer === percentDecode(operationRef);
}

/** The parameters that the link takes from the answer's body, each with its pointer. */
function readLinkedFields({ parameters }: Link): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [name, expression] of Object.entries(parameters)) {
    const pointer = FROM_BODY.exec(expression)?.[1];
    if (pointer !== undefined) {
      fields.set(name.replace(/^(path|query|header|cookie)\./, ""), percentDecode(pointer));
    }
  }
  return fields;
}

function addRecipe(
  source: DraftProfile,
  target: DraftProfile,
  linked: Map<string, string>,
  inference: Inference,
): void {
  const step = target.steps.findLast(({ parameters }) =>
    parameters.some(({ name }) => linked.has(name)),
  );
  const resource = step && inference.resources.get(toShape(step.resource.id));
  const needsItself = source.steps.some((sourceStep) => sourceStep.resource === resource);
  if (step === undefined || resource === undefined || needsItself || source.effect === "change") {
    return;
  }

  const guessed = guessKeyFields(resource.keys, resource.noun);
  const fields = step.parameters.map(({ name }, index) =>
    [linked.get(name) ?? [], guessed[index] ?? []].flat(),
  );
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
