import { childPointer } from "../../data/pointer.ts";
import type { Resource } from "../model.ts";
import { normaliseName, splitIdentifier, splitWords } from "../words.ts";

const IDS = ["id", "uuid", "uid", "pk"];
const NAMES = ["name", "slug", "login", "username", "key", "code"];
const LAST_RESORTS = ["number", "sha", "hash", "path", "title"];
/** What the first of two keys usually is, as in `/{owner}/{name}`. */
const HOLDERS = ["owner", "namespace", "parent"];

const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  id: IDS,
  uuid: ["uuid", ...IDS],
  pk: ["pk", ...IDS],
  index: ["number"],
  name: NAMES,
};

const toPointer = (...steps: string[]): string => steps.reduce<string>(childPointer, "");

function listSynonyms(word: string): readonly string[] {
  return Object.hasOwn(SYNONYMS, word) ? (SYNONYMS[word] ?? []) : [word];
}

/** The fields of a record that may hold the value for an input of this name, best first. */
export function guessFields(name: string, resourceNoun: string): string[] {
  const { noun, identifier } = splitIdentifier(name);
  const isId = identifier !== undefined && IDS.includes(identifier);
  const usual = isId ? [...IDS, ...NAMES] : [...NAMES, ...IDS];
  const spoken = listSynonyms(identifier ?? splitWords(name).at(-1) ?? name);
  const names = [
    name,
    ...spoken,
    `${name}_name`,
    ...usual,
    `${resourceNoun} id`,
    `${resourceNoun} name`,
    ...LAST_RESORTS,
  ];
  const nested = [
    toPointer("metadata", identifier ?? "name"),
    ...(noun === "" ? [] : [toPointer(noun, identifier ?? "name")]),
  ];
  return [...new Set([...names.map((field) => toPointer(field)), ...nested])];
}

/** The same for a key that names what holds the item, as `owner` does in `/{owner}/{repo}`. */
function guessHolderFields(name: string): string[] {
  const { noun, identifier } = splitIdentifier(name);
  const holders = [noun, splitWords(noun).at(-1) ?? noun, ...HOLDERS].filter(
    (holder) => holder !== "",
  );
  const inner = [...(identifier === undefined ? [] : listSynonyms(identifier)), ...NAMES, ...IDS];
  const pointers = holders.flatMap((holder) => [
    toPointer(holder),
    ...inner.map((field) => toPointer(holder, field)),
  ]);
  return [...new Set([toPointer(name), ...pointers])];
}

/** The fields for each key of a resource. Only the last key is the item's own. */
export function guessKeyFields(keys: readonly string[], resourceNoun: string): string[][] {
  return keys.map((key, index) =>
    index === keys.length - 1 ? guessFields(key, resourceNoun) : guessHolderFields(key),
  );
}

/** Whether a field of this name may hold an item's own key. `petId` in a visit is a foreign one. */
export function isOwnKeyName(name: string, resource: Resource): boolean {
  const { noun } = splitIdentifier(name);
  const isKeyName = resource.keys
    .slice(-1)
    .some((key) => normaliseName(key) === normaliseName(name));
  const isOwnName = noun === "" || ` ${resource.noun}`.endsWith(` ${noun}`) || isKeyName;
  return /^(index|login|sha|hash|iid|title)$/.test(name) || isOwnName;
}
