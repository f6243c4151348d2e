import { normaliseName, splitIdentifier, toNoun } from "../words.ts";
import { readAnswerShape } from "./answer-shape.ts";
import { type Route, type RouteStep, toCollectionShape } from "./route.ts";
import type { RouteIndex } from "./route-index.ts";

/** What the document tells about the items that one step of a path names. */
export interface Clues {
  readonly step: RouteStep;
  /** The shapes of the steps before it. */
  readonly ancestors: readonly string[];
  readonly collectionShape: string;
  /** From the path. */
  readonly noun: string;
  /** From the last key, as `user` from `{username}`. It is empty for a key such as `{id}`. */
  readonly keyNoun: string;
  /** The schemas that answers use for it. */
  readonly schemaNames: ReadonlySet<string>;
}

export function gatherClues(
  route: Route,
  position: number,
  step: RouteStep,
  index: RouteIndex,
): Clues {
  const key = step.parameters.at(-1)?.name ?? "";
  const keyNoun = splitIdentifier(key).noun;
  const isLookup = isLookupByField(step, index);
  const ownCollection = toCollectionShape(step);
  const collectionShape = isLookup
    ? ownCollection.slice(0, ownCollection.lastIndexOf("/"))
    : ownCollection;
  const literal = step.literals.at(isLookup ? -2 : -1);
  const readers = [
    index.find("GET", step.shape),
    index.find("PATCH", step.shape),
    index.find("GET", collectionShape),
  ];
  return {
    step,
    ancestors: route.steps.slice(0, position).map(({ shape }) => shape),
    collectionShape,
    noun: literal === undefined ? keyNoun || "item" : toNoun(literal),
    keyNoun: isLookup ? "" : keyNoun,
    schemaNames: new Set(
      readers.flatMap((operation) => (operation && readAnswerShape(operation).schemaName) ?? []),
    ),
  };
}

/**
 * Whether the word before the key names a field, as in `/pots/slug/{slug}` and
 * `/pots/by-name/{name}`.
 */
function isLookupByField(step: RouteStep, index: RouteIndex): boolean {
  if (step.literals.length < 2) {
    return false;
  }
  const field = normaliseName(toNoun(step.literals.at(-1) ?? "")).replace(/^by/, "");
  if (
    /^(id|name|slug|key|uuid|email)$/.test(field) &&
    field === normaliseName(step.literals.at(-1) ?? "").replace(/^by/, "")
  ) {
    return true;
  }
  const collection = toCollectionShape(step);
  const hasOwnList =
    index.find("GET", collection) !== undefined || index.find("POST", collection) !== undefined;
  const isInCollection = index.holdsItems(collection.slice(0, collection.lastIndexOf("/")));
  return (
    field === normaliseName(step.parameters.at(-1)?.name ?? "") && isInCollection && !hasOwnList
  );
}
