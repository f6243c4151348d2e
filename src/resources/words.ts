import pluralize from "pluralize";
import { memoizeText } from "../data/collections.ts";

/**
 * The lower-case words of a name in any style: `flowRunID` and `flow_run-id` both give flow, run
 * and id.
 */
export const splitWords = memoizeText((name: string): readonly string[] =>
  name
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter((word) => word !== ""),
);

/** The same text for names that differ only in letter case and separators. */
export const normaliseName = memoizeText((name: string): string =>
  name.toLowerCase().replace(/[^\p{L}\d]+/gu, ""),
);

/** What one member of a collection is called: `flow_runs` gives `flow run`. */
export const toNoun = memoizeText((name: string): string => {
  const words = splitWords(name);
  return [...words.slice(0, -1), pluralize.singular(words.at(-1) ?? "")].join(" ");
});

export function isPlural(name: string): boolean {
  const last = splitWords(name).at(-1) ?? "";
  return pluralize.singular(last) !== last;
}

export function withArticle(noun: string): string {
  return /^(?!us[ea]|uni)[aeiou]/.test(noun) ? `an ${noun}` : `a ${noun}`;
}

const IDENTIFIER_ENDING = /(uuid|id|pk|name|slug|key|number|code|path)$/;

/**
 * Splits a name such as `bucket_id` or `username` into the thing that it names, and the kind of
 * identifier.
 */
export function splitIdentifier(name: string): {
  readonly noun: string;
  readonly identifier: string | undefined;
} {
  const words = splitWords(toNoun(name));
  const last = words.at(-1) ?? "";
  const identifier = IDENTIFIER_ENDING.exec(last)?.[0];
  const stem = last.slice(0, last.length - (identifier?.length ?? 0));
  // The endings of words such as "paid" and "monkey" are no identifiers.
  if (identifier === undefined || (stem !== "" && stem.length < 4)) {
    return { noun: words.join(" "), identifier: undefined };
  }
  return { noun: toNoun([...words.slice(0, -1), stem].join(" ")), identifier };
}

/** How many of the wanted words a text has. A word also counts where the other starts with it. */
export function countSharedWords(wanted: readonly string[], text: string): number {
  const toStems = (name: string): string[] => splitWords(name).map((word) => toNoun(word));
  const words = toStems(text);
  const isAlike = (a: string, b: string): boolean =>
    a === b || (Math.min(a.length, b.length) >= 4 && a.slice(0, 4) === b.slice(0, 4));
  return [...new Set(wanted.flatMap(toStems))].filter((one) =>
    words.some((word) => isAlike(one, word)),
  ).length;
}

/** What one item is called in a message. A name stays as it is where its singular is in doubt. */
export function nameOne({ noun, id }: { readonly noun: string; readonly id: string }): string {
  const literal =
    id.split("/").findLast((part) => !part.includes("{") && toNoun(part) === noun) ?? "";
  const [word = "", singular = ""] = [splitWords(literal).at(-1), splitWords(noun).at(-1)];
  const isRegular = /[^isu]s$/.test(word) && /[aeiouy]/.test(singular) && singular.length > 2;
  return isRegular || word === "" || /^(people|children|ids)$/.test(word)
    ? noun
    : splitWords(literal).join(" ");
}
