import {
  Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { sortedBy } from "../../data/collections.ts";
import { StagedFiles } from "../../output/staged-files.ts";
import { withLineFeeds } from "../../parsing/parse-text.ts";
import { type AcceptedFile, isPattern, type PlaceKey } from "../../scenario/accepted-file.ts";
import type { AcceptedPlace } from "./acceptance.ts";

const HEADING = ` Known findings of openapi-testgen, which do not fail a run. --accept-all brings this file up to date,
 and keeps reasons, comments and patterns. A * in a place stands for any text, and "places: everywhere" for all.`;

export interface NewPlace extends PlaceKey {
  readonly title: string;
}

/**
 * Adds the new places and drops the stale ones. It edits the syntax tree, so that the user's
 * comments stay.
 */
export function writeAcceptedFile(
  file: AcceptedFile,
  added: readonly NewPlace[],
  stale: readonly AcceptedPlace[],
): void {
  const document = openDocument(file);
  const list = document.get("accepted") as YAMLSeq<YAMLMap>;
  for (const { entry, place } of stale) {
    const places = list.items[file.entries.indexOf(entry)]?.get("places");
    if (isSeq(places) && !isPattern(place)) {
      places.items = places.items.filter((item) => readItem(item) !== place);
    }
  }
  for (const one of added) {
    const places = findOrAddPlaces(document, list, one);
    if (!places.items.includes(one.place)) {
      places.add(one.place);
    }
  }
  tidy(list);

  const text = document.toString({ lineWidth: 0 });
  const files = new StagedFiles(".");
  try {
    files.writeAt(file.path, file.text.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
    files.commit();
  } finally {
    files.discard();
  }
}

function openDocument({ text, entries }: AcceptedFile): Document {
  const written: Document = parseDocument(withLineFeeds(text), { schema: "core" });
  if (canBeEdited(written)) {
    return written;
  }
  const document = new Document({ accepted: entries });
  document.commentBefore = written.commentBefore ?? written.comment ?? HEADING;
  return document;
}

/** Sorting could put an alias before its anchor. */
function canBeEdited(document: Document): boolean {
  let hasAlias = false;
  visit(document, (_, node) => {
    hasAlias ||= isAlias(node);
  });
  return (
    document.errors.length === 0 &&
    !hasAlias &&
    isMap(document.contents) &&
    isSeq(document.get("accepted"))
  );
}

function findOrAddPlaces(
  document: Document,
  list: YAMLSeq<YAMLMap>,
  { check, rule, title }: NewPlace,
): YAMLSeq {
  const isSame = (entry: YAMLMap): boolean =>
    entry.get("check") === check &&
    String(entry.get("rule")) === rule &&
    entry.get("title") === title;
  const places = list.items.find(isSame)?.get("places");
  if (isSeq(places)) {
    return places;
  }
  const entry = document.createNode({ check, rule, title, reason: "", places: [] }) as YAMLMap;
  list.add(entry);
  return entry.get("places") as YAMLSeq;
}

function readItem(item: unknown): string {
  return String(isScalar(item) ? item.value : item);
}

function tidy(list: YAMLSeq<YAMLMap>): void {
  const [first] = list.items;
  // The parser gives the comment above the first entry to the list, but it has to move with that
  // entry.
  if (first && list.commentBefore) {
    [first.commentBefore, list.commentBefore] = [list.commentBefore, undefined];
  }
  const kept = list.items.filter((entry) => {
    const places = entry.get("places");
    if (!isSeq(places)) {
      return true;
    }
    places.flow = false;
    places.items = sortedBy(places.items, readItem);
    return places.items.length > 0;
  });
  list.flow = false;
  list.items = sortedBy(kept, (entry) =>
    ["check", "title", "rule"].map((key) => entry.get(key) ?? "").join("\n"),
  );
  for (const [index, entry] of list.items.entries()) {
    entry.spaceBefore = index > 0;
  }
}
