import { pointerSteps } from "../../../data/pointer.ts";
import { readAnswerShape } from "../../../resources/inference/answer-shape.ts";
import { guessKeyFields } from "../../../resources/inference/key-fields.ts";
import type { Resource } from "../../../resources/model.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Operation } from "../../../spec/document.ts";
import type { KeyFields } from "../model.ts";

/** The exported code reads these for each key of a resource, in the answer of an operation. */
export function listKeyFields(resource: Resource, operation: Operation): KeyFields {
  const recipe = resource.recipes.find((candidate) => candidate.operation === operation);
  const fields = recipe?.fields.length ? recipe.fields : guessKeyFields(resource.keys, resource.noun);
  return new Map(resource.keys.map((key, index) => [key, shortenFields(fields[index] ?? [], operation)]));
}

/**
 * Writes candidate fields as the exported code names them, such as `owner/login`. Where the document lists the fields
 * of the answer, the candidates that it lacks are left out, so that a reader sees which one is meant.
 */
export function shortenFields(pointers: readonly string[], operation: Operation): string[] {
  const { properties } = readAnswerShape(operation);
  const paths = pointers.map((pointer) => pointerSteps(pointer).map((step) => step.replaceAll("/", "_")));
  const listed = paths.filter(([first = ""]) => properties.has(normaliseName(first)));
  const [best] = listed;
  // An id is often missing from the schema, and the server then still sends it.
  const idComesFirst = paths.find((path) => path === best || path.join() === "id") !== best;
  if (best === undefined || idComesFirst) return paths.map((path) => path.join("/"));
  return listed.filter(([first]) => first === best[0]).map((path) => path.join("/"));
}
