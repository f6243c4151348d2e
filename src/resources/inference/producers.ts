import type { Effect, Recipe } from "../model.ts";
import { splitWords, toNoun } from "../words.ts";
import { type AnswerShape, readAnswerShape } from "./answer-shape.ts";
import { CREATE_WORDS } from "./effects.ts";
import { type Route, toCollectionShape } from "./route.ts";

/** An operation whose answer may give items of some resource. */
export interface Producer {
  readonly kind: Recipe["kind"];
  readonly route: Route;
  readonly effect: Effect;
  /** The shape of the collection that it adds to or lists. */
  readonly collectionShape: string;
  readonly noun: string;
  readonly answer: AnswerShape;
}

const LIST_WORDS = new Set(["search", "filter", "query", "list", "paginate", "find", "all"]);

export function toProducer(route: Route, effect: Effect): Producer | undefined {
  const kind = chooseKind(route, effect);
  if (kind === undefined) {
    return undefined;
  }
  const answer = readAnswerShape(route.operation);
  const item = route.steps.at(-1);
  if (effect === "create-item" && item !== undefined) {
    const noun = toNoun(item.literals.at(-1) ?? "");
    return { kind, route, effect, answer, collectionShape: toCollectionShape(item), noun };
  }
  return { kind, route, effect, answer, ...findCollection(route) };
}

function chooseKind({ operation, tail }: Route, effect: Effect): Recipe["kind"] | undefined {
  if (effect === "create" || effect === "create-item") {
    return "make";
  }
  const isPostAction = effect === "action" || (effect === "change" && operation.method === "POST");
  if (isPostAction) {
    return operation.statuses.includes("201") ? "make" : undefined;
  }
  if (effect === "search") {
    return LIST_WORDS.has(tail.at(-1) ?? "") ? "find" : undefined;
  }
  return operation.method === "GET" && tail.length > 0 ? "find" : undefined;
}

/** `/pots/search` and `/pots/new` are about `/pots`, and `/kilns/{id}/create_pot` is about pots. */
function findCollection({ shape, tail }: Route): Pick<Producer, "collectionShape" | "noun"> {
  const last = tail.at(-1) ?? "";
  if (LIST_WORDS.has(last) || CREATE_WORDS.has(last)) {
    return { collectionShape: shape.slice(0, -last.length - 1), noun: toNoun(tail.at(-2) ?? "") };
  }
  const words = splitWords(last).filter((word, index) => index > 0 || !CREATE_WORDS.has(word));
  return { collectionShape: shape, noun: toNoun(words.join(" ")) };
}
