import { getOrPut } from "../../data/collections.ts";
import { toNoun } from "../words.ts";
import type { Clues } from "./clues.ts";
import type { Producer } from "./producers.ts";

/**
 * In a very large document, thousands of operations share a noun. The first few hundred are enough
 * for a guess.
 */
const MOST_UNDER_ONE_LABEL = 300;

/**
 * Narrows the producers to those that a step's clues could speak for, so that inference stays near
 * linear.
 */
export function indexProducers(producers: readonly Producer[]): (clues: Clues) => Producer[] {
  const byLabel = new Map<string, Producer[]>();
  for (const producer of producers) {
    for (const label of listLabels(producer)) {
      const labelled = getOrPut(byLabel, label, (): Producer[] => []);
      if (labelled.length < MOST_UNDER_ONE_LABEL) {
        labelled.push(producer);
      }
    }
  }
  return ({ collectionShape, noun, keyNoun, schemaNames, ancestors }) => {
    const labels = [
      `collection ${collectionShape}`,
      `noun ${noun}`,
      `noun ${keyNoun}`,
      ...[...schemaNames].map((name) => `noun ${toNoun(name)}`),
      `parent ${ancestors.at(-1) ?? ""}`,
    ];
    return [...new Set(labels.flatMap((label) => byLabel.get(label) ?? []))];
  };
}

function listLabels({ collectionShape, noun, answer, route, effect }: Producer): Set<string> {
  const parent = route.steps.at(effect === "create-item" ? -2 : -1);
  const nouns = [noun, toNoun(answer.schemaName ?? "")].filter((word) => word !== "");
  return new Set([
    `collection ${collectionShape}`,
    `parent ${parent?.shape ?? ""}`,
    ...nouns.map((word) => `noun ${word}`),
  ]);
}
