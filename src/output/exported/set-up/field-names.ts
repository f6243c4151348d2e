import { pointerSteps } from "../../../data/pointer.ts";
import { readAnswerShape } from "../../../resources/inference/answer-shape.ts";
import { isExpression } from "../../../resources/inference/apply-links.ts";
import { guessKeyFields, isOwnKeyName } from "../../../resources/inference/key-fields.ts";
import type { Resource } from "../../../resources/model.ts";
import { readFieldName } from "../../../resources/records.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Operation } from "../../../spec/document.ts";
import type { KeyFields } from "../model.ts";

/**
 * Code that people read keeps the likeliest fields. Where a read can tell, the exported code tries
 * the others of an answer too.
 */
const MOST_GUESSES_FOR_KEY = 4;
const MOST_GUESSES_IN_TEST = 2;

/**
 * Lists, for each key of a resource, the fields that may hold it in the answer of an operation.
 * Where that has `made` an item, a foreign key in the answer is not among them.
 */
export function listKeyFields(
  resource: Resource,
  operation: Operation,
  made?: Resource,
): KeyFields {
  const recipe = resource.recipes.find((candidate) => candidate.operation === operation);
  // What has no path of its own is still known by its id.
  const keys = resource.keys.length > 0 ? resource.keys : ["id"];
  const fields = recipe?.fields.length ? recipe.fields : guessKeyFields(keys, resource.noun);
  return new Map(
    keys.map((key, index) => {
      const pointers = fields[index] ?? [];
      const isGuess = !(recipe?.isStated && pointers.length === 1) && !pointers.some(isExpression);
      const mayBeForeign = made !== undefined && isGuess && index === keys.length - 1;
      const kept = pointers.filter((pointer) => !mayBeForeign || isOwnField(pointer, made));
      return [key, chooseFields(kept, operation, MOST_GUESSES_FOR_KEY)];
    }),
  );
}

function isOwnField(pointer: string, made: Resource): boolean {
  const [holder = "", ...inner] = pointerSteps(pointer);
  return (
    (inner.length === 0 || holder === "metadata") && isOwnKeyName(readFieldName(pointer), made)
  );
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
    pointerSteps(
      pointer.replace(/^\$\w+\.body#|^\$\w+\.\w+\./, (start) => (start.endsWith("#") ? "" : "/")),
    )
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
