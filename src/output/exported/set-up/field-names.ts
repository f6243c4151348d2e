import { pointerSteps } from "../../../data/pointer.ts";
import { readAnswerShape } from "../../../resources/inference/answer-shape.ts";
import { guessKeyFields } from "../../../resources/inference/key-fields.ts";
import type { Resource } from "../../../resources/model.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Operation } from "../../../spec/document.ts";
import type { KeyFields } from "../model.ts";

/**
 * `run` tries some twenty fields. Code that people read keeps the likeliest, and a learned config
 * names the right one.
 */
const MOST_GUESSES_FOR_KEY = 4;
const MOST_GUESSES_IN_TEST = 2;

/** Lists, for each key of a resource, the fields that may hold it in the answer of an operation. */
export function listKeyFields(resource: Resource, operation: Operation): KeyFields {
  const recipe = resource.recipes.find((candidate) => candidate.operation === operation);
  const fields = recipe?.fields.length
    ? recipe.fields
    : guessKeyFields(resource.keys, resource.noun);
  return new Map(
    resource.keys.map((key, index) => [key, chooseKeyFields(fields[index] ?? [], operation)]),
  );
}

export function chooseKeyFields(pointers: readonly string[], operation: Operation): string[] {
  return chooseFields(pointers, operation, MOST_GUESSES_FOR_KEY);
}

/** Chooses the fields that a test names in its own request. */
export function chooseInputFields(pointers: readonly string[], operation: Operation): string[] {
  return chooseFields(pointers, operation, MOST_GUESSES_IN_TEST);
}

/** Writes the best candidates as the exported code names them, such as `owner/login`. */
function chooseFields(
  pointers: readonly string[],
  operation: Operation,
  mostGuesses: number,
): string[] {
  const { properties } = readAnswerShape(operation);
  const names = pointers.map((pointer) =>
    pointerSteps(pointer)
      .map((step) => step.replace(/[/ ]/g, "_"))
      .join("/"),
  );
  const findTopField = (name: string): string => normaliseName(name.replace(/\/.*/, ""));
  const documented = names.filter((name) => properties.has(findTopField(name)));
  const [best] = documented;
  if (best === undefined) {
    return keepBestGuesses(names, mostGuesses);
  }
  // An id is often missing from the schema, and the server then still sends it.
  const undocumentedId = names.slice(0, names.indexOf(best)).filter((name) => name === "id");
  const insideBest = documented.filter((name) => findTopField(name) === findTopField(best));
  return [...undocumentedId, ...insideBest.slice(0, 2 * MOST_GUESSES_FOR_KEY)];
}

/** A field called `id` is always worth a look. */
function keepBestGuesses(names: readonly string[], count: number): string[] {
  return names.filter((name, rank) => rank < count || name === "id");
}
