import type { Effect } from "../model.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { isPlural, splitWords, toNoun } from "../words.ts";
import { readAnswerShape } from "./answer-shape.ts";
import type { Route } from "./route.ts";
import type { RouteIndex } from "./route-index.ts";

const READ_METHODS = new Set(["GET", "HEAD", "OPTIONS"]);

const SEARCH_WORDS = new Set(
  "search filter query count list paginate find lookup get fetch read history validate check preview render".split(
    " ",
  ),
);
export const CREATE_WORDS = new Set(["new", "create", "add"]);

export const isReadMethod = (method: string): boolean => READ_METHODS.has(method);

export function classifyEffect(route: Route, index: RouteIndex): Effect {
  const { operation, steps, tail } = route;
  if (isReadMethod(operation.method)) {
    return "read";
  }
  if (operation.method === "QUERY") {
    return "search";
  }
  if (tail.length === 0 && steps.length > 0) {
    return makesItsItem(route, index) ? "create-item" : "change";
  }
  if (operation.method === "POST" ? addsMember(route, index) : putsMember(route, index)) {
    return "create";
  }
  if (operation.method === "POST" && isSearch(route)) {
    return "search";
  }
  return steps.length > 0 || operation.method !== "POST" ? "change" : "action";
}

/** These are plural, but a POST to them replaces what is there. */
export function namesSingleton({ tail }: Route): boolean {
  return /^(settings|preferences|prefs|options|defaults|config|configuration)$/.test(
    splitWords(tail.at(-1) ?? "").at(-1) ?? "",
  );
}

function isSearch({ tail, operation }: Route): boolean {
  const words = splitWords(tail.at(-1) ?? "");
  const [verb = ""] = splitWords(operation.summary ?? "");
  // "Check" may as well be a check-out or a check-in, so it has to be the whole name.
  const isWorded = [words[0] ?? "", toNoun(words.at(-1) ?? ""), verb].some(
    (word) => SEARCH_WORDS.has(word) && (word !== "check" || words.join() === word),
  );
  const isDryRun = words.join("").endsWith("dryrun");
  const alsoWrites = [...words, ...splitWords(operation.summary ?? "").slice(0, 2)].some(
    (word) => CREATE_WORDS.has(word) || word === "and" || word === "or",
  );
  return (isDryRun || (isWorded && !alsoWrites)) && !operation.statuses.includes("201");
}

function addsMember(route: Route, index: RouteIndex): boolean {
  const { operation, tail, shape } = route;
  const last = tail.at(-1) ?? "";
  if (index.holdsItems(shape) || CREATE_WORDS.has(splitWords(last)[0] ?? "")) {
    return true;
  }
  if (!isPlural(last) || isSearch(route) || SEARCH_WORDS.has(toNoun(last))) {
    return false;
  }
  if (namesSingleton(route)) {
    return false;
  }
  const list = index.find("GET", shape);
  if (operation.statuses.includes("201") || (list !== undefined && readAnswerShape(list).isList)) {
    return true;
  }
  return list === undefined && splitWords(last).length === 1;
}

/** A PUT of one record to a collection that takes no POST is its creation, if the document says so. */
function putsMember({ operation, shape }: Route, index: RouteIndex): boolean {
  const [verb = ""] = splitWords(operation.summary ?? operation.name);
  const takesOneRecord = operation.requestBody?.content.some(({ schema }) =>
    toPlainSchema(schema).required?.includes("name"),
  );
  return (
    operation.method === "PUT" &&
    CREATE_WORDS.has(verb) &&
    takesOneRecord === true &&
    index.holdsItems(shape) &&
    index.find("POST", shape) === undefined
  );
}

/** A PUT or POST to an item makes it if the document says so, or if nothing else does. */
function makesItsItem(route: Route, index: RouteIndex): boolean {
  const { method, statuses } = route.operation;
  if (method !== "PUT" && method !== "POST") {
    return false;
  }
  if (method === "PUT" && index.find("POST", route.shape) !== undefined) {
    return false;
  }
  return statuses.includes("201") || index.findCollectionPost(route) === undefined;
}
