import { groupBy } from "../../../data/collections.ts";
import { childPointer, pointerSteps } from "../../../data/pointer.ts";
import { isContainer } from "../../../data/values.ts";
import { isExpression } from "../../../resources/inference/apply-links.ts";
import { guessKeyFields } from "../../../resources/inference/key-fields.ts";
import type { Recipe, Resource } from "../../../resources/model.ts";
import { listAllFields, listOwnFields, readFieldName } from "../../../resources/records.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";
import { normaliseName } from "../../../resources/words.ts";
import type { Operation } from "../../../spec/document.ts";
import { readItemField } from "../../execute/item-fields.ts";
import type { BoundStep, Item } from "../../execute/prepared-request.ts";

const NAMES_ITEM = /(id|name|slug|key|alias|title|code)$/i;

/** Where the keys of one step of a path came from. */
export interface KeyOrigin {
  readonly kind: Recipe["kind"];
  readonly operation: Operation;
  /** For each key, the field of the answer that held it. */
  readonly fields: readonly (string | undefined)[];
  /**
   * The answer of a creation may name something older, such as its owner. A write must not trust
   * such a key.
   */
  readonly isDoubtful: boolean;
  /** What tells the item from the others of its list. */
  readonly prefer?: string;
}

/** Gives nothing for an id that was made up, that the user gave, or that a plugin supplied. */
export function findOrigin(
  { item, values, standing }: BoundStep,
  resource: Resource,
): KeyOrigin | undefined {
  const operation = findOriginOperation(item);
  if (item === undefined || operation === undefined) {
    return undefined;
  }
  const { kind } = item;
  const recipe = resource.recipes.find((candidate) => candidate.operation === operation);
  const guesses = guessKeyFields(resource.keys, resource.noun);
  const fields = values.map((value, index) => {
    const candidates = [...(recipe?.fields[index] ?? []), ...(guesses[index] ?? [])];
    return findField(item, candidates, value);
  });
  const isDoubtful = kind === "make" && standing !== "own";
  return { kind, operation, fields, isDoubtful, prefer: findLastingName(item) };
}

/**
 * What a new parent brings along has new ids each time, and may come in any order, but keeps its
 * names. The names of other people's items are not saved.
 */
export function findLastingName(item: Item | undefined): string | undefined {
  const names = (item && isFoundInsideOwn(item) ? listOwnFields(item.record) : []).filter(
    ({ pointer, value }) => NAMES_ITEM.test(readFieldName(pointer)) && isLastingWord(value),
  );
  return names[0]?.value.toString();
}

export function isFoundInsideOwn(item: Item | undefined): boolean {
  return item?.kind === "find" && item.lineage.some(({ standing }) => standing === "own");
}

export function isLastingWord(value: unknown): boolean {
  return typeof value === "string" && /^\D{1,60}$/.test(value) && !ANY_MARK.test(value);
}

/** Finds the candidate field that holds a value, and spells it as the answer did. */
export function findField(
  item: Item,
  candidates: readonly string[],
  value: unknown,
): string | undefined {
  const all = listAllFields(item.record).map(({ pointer }) => pointer);
  const field = [...candidates.filter((one) => !isExpression(one)), ...all].find(
    (candidate) => String(readItemField(item, candidate)) === String(value),
  );
  return field === undefined ? undefined : respell(field, item.record);
}

export function findOriginOperation(item: Item | undefined): Operation | undefined {
  return item?.sources[0]?.prepared.profile.operation;
}

export function describeOrigin({ operation, fields, prefer }: KeyOrigin): string {
  return JSON.stringify([operation.name, fields, prefer]);
}

export function findCommonest(origins: readonly KeyOrigin[]): KeyOrigin | undefined {
  const groups = [...groupBy(origins, describeOrigin).values()];
  return groups.sort((a, b) => b.length - a.length)[0]?.[0];
}

function respell(field: string, record: unknown): string {
  let pointer = "";
  let holder = record;
  for (const step of pointerSteps(field)) {
    const members = isContainer(holder) ? Object.entries(holder) : [];
    const exact = members.find(([key]) => key === step);
    const [key = step, member] =
      exact ?? members.find(([name]) => normaliseName(name) === normaliseName(step)) ?? [];
    pointer = childPointer(pointer, key);
    holder = member;
  }
  return pointer;
}
