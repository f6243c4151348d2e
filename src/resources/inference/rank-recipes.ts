import type { Recipe } from "../model.ts";
import { normaliseName, splitIdentifier, toNoun } from "../words.ts";
import type { Clues } from "./clues.ts";
import { guessKeyFields } from "./key-fields.ts";
import type { Producer } from "./producers.ts";

/** How strongly each kind of evidence speaks for a recipe. */
const SCORES = {
  ownCollection: 100,
  schemaAndNoun: 75,
  schema: 65,
  sameKey: 58,
  noun: 55,
  keyNoun: 50,
  keyInAnswer: 30,
  idInAnswer: 20,
};
const SHARED_PARENT_BONUS = 8;
const EXTRA_PARENT_PENALTY = 3;
const MAKE_BONUS = 2;
const MOST_RECIPES_OF_A_KIND = 4;

/** The ways to get the items of one step, best first. */
export function rankRecipes(clues: Clues, producers: readonly Producer[]): Recipe[] {
  const hasOwnMaker = producers.some(
    (producer) => producer.effect === "create" && isOwn(producer, clues),
  );
  const scored = producers
    .filter((producer) => isUsable(producer, clues, hasOwnMaker))
    .map((producer) => ({ producer, evidence: weighEvidence(producer, clues) }))
    .filter(({ evidence }) => evidence > (hasOwnMaker ? SCORES.keyInAnswer : 0))
    .map((entry) => ({ ...entry, score: entry.evidence + weighNearness(entry.producer, clues) }))
    .sort((a, b) => b.score - a.score);
  const counts = { make: 0, find: 0 };
  return scored
    .filter(({ producer }) => ++counts[producer.kind] <= MOST_RECIPES_OF_A_KIND)
    .map(({ producer, evidence }) => toRecipe(producer, evidence, clues));
}

function toRecipe({ kind, route }: Producer, evidence: number, { step, noun }: Clues): Recipe {
  const keys = step.parameters.map(({ name }) => name);
  const fields = evidence === SCORES.idInAnswer ? [[`/${noun} id`]] : guessKeyFields(keys, noun);
  return { kind, operation: route.operation, isDirect: evidence === SCORES.ownCollection, fields };
}

function isOwn({ collectionShape, route, effect }: Producer, clues: Clues): boolean {
  if (effect === "create-item") {
    return route.shape === clues.step.shape;
  }
  return collectionShape === clues.collectionShape && clues.step.literals.length > 0;
}

const listOuterShapes = ({ route, effect }: Producer): string[] =>
  (effect === "create-item" ? route.steps.slice(0, -1) : route.steps).map(({ shape }) => shape);

/**
 * A recipe cannot need its own resource. Where a collection has a POST, things from other parents
 * are not its members.
 */
function isUsable(producer: Producer, { step, ancestors }: Clues, hasOwnMaker: boolean): boolean {
  const shapes = listOuterShapes(producer);
  if (shapes.includes(step.shape)) {
    return false;
  }
  if (ancestors.length === 0 || shapes[0] === ancestors[0]) {
    return true;
  }
  return !hasOwnMaker && shapes.length <= 1;
}

function weighEvidence(producer: Producer, clues: Clues): number {
  if (isOwn(producer, clues)) {
    return SCORES.ownCollection;
  }
  const { schemaName } = producer.answer;
  const nouns = [producer.noun, toNoun(schemaName ?? "")].filter((noun) => noun !== "");
  const hasSchema = schemaName !== undefined && clues.schemaNames.has(schemaName);
  const hasNoun = nouns.includes(clues.noun);
  // The item that a PUT makes elsewhere is often only a link to something else.
  if (producer.effect === "create-item") {
    return weighOtherItem(producer, clues, hasNoun);
  }
  if (hasSchema) {
    return producer.noun === clues.noun ? SCORES.schemaAndNoun : SCORES.schema;
  }
  if (hasNoun) {
    return SCORES.noun;
  }
  if (nouns.includes(clues.keyNoun)) {
    return SCORES.keyNoun;
  }
  return weighAnswerFields(producer, clues);
}

function weighOtherItem(
  producer: Producer,
  { step, ancestors, keyNoun }: Clues,
  hasNoun: boolean,
): number {
  if (listOuterShapes(producer).join() !== ancestors.join()) {
    return 0;
  }
  if (hasNoun) {
    return SCORES.noun;
  }
  const key = producer.route.steps.at(-1)?.parameters.at(-1)?.name;
  const hasSameKey = keyNoun !== "" && key === step.parameters.at(-1)?.name;
  return hasSameKey && producer.route.operation.requestBody !== undefined ? SCORES.sameKey : 0;
}

function weighAnswerFields(producer: Producer, { step, ancestors, noun }: Clues): number {
  const key = step.parameters.at(-1)?.name ?? "";
  const isSibling = listOuterShapes(producer).join() === ancestors.join();
  if (!isSibling || step.parameters.length > 1) {
    return 0;
  }
  const { properties } = producer.answer;
  if (splitIdentifier(key).noun !== "" && properties.has(normaliseName(key))) {
    return SCORES.keyInAnswer;
  }
  return properties.has(normaliseName(`${noun} id`)) ? SCORES.idInAnswer : 0;
}

function weighNearness(producer: Producer, { ancestors }: Clues): number {
  const shapes = listOuterShapes(producer);
  const shared = shapes.filter((shape) => ancestors.includes(shape)).length;
  const extra = shapes.length - shared;
  const isPlainCreate = producer.effect === "create";
  const kindBonus = Number(isPlainCreate) + Number(producer.kind === "make") * MAKE_BONUS;
  const listBonus = Number(producer.answer.isList && producer.kind === "find") / 2;
  return shared * SHARED_PARENT_BONUS - extra * EXTRA_PARENT_PENALTY + kindBonus + listBonus;
}
