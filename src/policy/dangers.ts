import { memoize } from "../data/collections.ts";
import { namesSingleton } from "../resources/inference/effects.ts";
import type { Route } from "../resources/inference/route.ts";
import type { RouteIndex } from "../resources/inference/route-index.ts";
import type { Effect, OperationProfile } from "../resources/model.ts";
import { toPlainSchema } from "../resources/plain-schema.ts";
import { isPlural, normaliseName, splitWords } from "../resources/words.ts";
import { unlessUnresolved } from "../spec/references.ts";
import {
  CALLER_WORDS,
  CHANGE_WORDS,
  CREDENTIAL_WORDS,
  ENDING_WORDS,
  isDestructiveWord,
  MANY_WORDS,
  NEW_SESSION,
} from "./words.ts";

/** From the least to the most likely to end the run's credential. */
export const DANGERS = {
  sweeping: "it may change many items at once",
  noOneItem: "it changes or removes no one item, but a collection or a singleton",
  unreadable: "its parameters cannot be read",
  destructive: "its name says that it clears, resets, revokes or ends something",
  ownAccount: "it changes the caller's own account or credential",
};

/**
 * Why an operation could harm data that a run did not make, if it could. When in doubt, it could.
 */
export const findDanger = memoize((profile: OperationProfile): string | null => {
  const { route, effect, makes, routes } = profile;
  if (route === undefined) {
    return effect === "read" ? null : DANGERS.unreadable;
  }
  const danger = describeDanger(route, effect, makes?.remove !== undefined, routes);
  if (danger === undefined && effect === "search" && saysThatItChanges(route)) {
    return DANGERS.sweeping;
  }
  const isAction = effect === "action" && makes === undefined;
  return danger ?? (isAction && isSweeping(route) ? DANGERS.sweeping : null);
});

export function onlyReads(profile: OperationProfile): boolean {
  return profile.effect === "read" || (profile.effect === "search" && !findDanger(profile));
}

/** `_update_by_query` ends like a search. */
function saysThatItChanges({ tail, operation }: Route): boolean {
  const [verb = ""] = splitWords(operation.summary ?? "");
  const words = [...splitWords(tail.at(-1) ?? ""), verb];
  return (
    !words.join("").includes("dryrun") &&
    words.some((word) => CHANGE_WORDS.has(word) || isDestructiveWord(word))
  );
}

/** An action on a collection that demands no input applies to all its items unless told not to. */
function isSweeping({ tail, operation }: Route): boolean {
  const words = [...tail, operation.name, operation.summary ?? ""].flatMap(splitWords);
  const demandsInput =
    operation.parameters.some(({ required }) => required) ||
    operation.requestBody?.content.some(({ schema }) => toPlainSchema(schema).required?.length);
  return (
    words.some((word) => MANY_WORDS.has(word)) || (isPlural(tail.at(-2) ?? "") && !demandsInput)
  );
}

function describeDanger(
  route: Route,
  effect: Effect,
  isUndoable: boolean,
  index: RouteIndex,
): string | undefined {
  if (effect === "read") {
    return endsSomething(route) ? DANGERS.destructive : undefined;
  }
  if (route.steps.length > 0) {
    return describeDangerBelowItem(route, effect, index);
  }
  if (route.operation.method !== "POST" && effect === "change") {
    return DANGERS.noOneItem;
  }
  const isRemovableMember = effect === "create" && isUndoable;
  if (isDestructive(route, isRemovableMember)) {
    return DANGERS.destructive;
  }
  if (isRemovableMember || effect === "search") {
    return undefined;
  }
  if (isAboutCaller(route) || issuesCredential(route)) {
    return DANGERS.ownAccount;
  }
  const isInPlace = effect === "action" ? changesInPlace(route, index) : isCalledAnUpdate(route);
  return isInPlace ? DANGERS.noOneItem : undefined;
}

function describeDangerBelowItem(
  route: Route,
  effect: Effect,
  index: RouteIndex,
): string | undefined {
  const { operation, steps, tail, shape } = route;
  if (tail.length === 0 || effect === "search") {
    return undefined;
  }
  if (tail.flatMap(splitWords).some((word) => NEW_SESSION.test(word))) {
    return DANGERS.ownAccount;
  }
  const isCollection = index.holdsItems(shape) || isPlural(tail.at(-1) ?? "");
  if (operation.method !== "POST" && isCollection) {
    return DANGERS.noOneItem;
  }
  // In `/{tenant}/reset` and `/pots/{id}/lids/purge`, the action is not on the item that the key
  // names.
  const isOnItem = steps.at(-1)?.literals.length !== 0 && tail.length === 1;
  if (isOnItem || (effect === "create" && index.holdsItems(shape))) {
    return undefined;
  }
  return isDestructive(route, false) ? DANGERS.destructive : undefined;
}

function endsSomething({ tail }: Route): boolean {
  const last = tail.at(-1) ?? "";
  const words = splitWords(last);
  if (ENDING_WORDS.has(normaliseName(last))) {
    return true;
  }
  return (
    ENDING_WORDS.has(words[0] ?? "") &&
    !isPlural(last) &&
    !/^(status|preview|history|policy)$/.test(words.at(-1) ?? "")
  );
}

/**
 * The path of a collection may well be `/locks` or `/archive`, so there only the operation's own
 * verb counts.
 */
function isDestructive({ operation, tail }: Route, isCollection: boolean): boolean {
  const hasOperationId = !operation.name.includes(" /");
  const nameWords = hasOperationId ? splitWords(operation.name) : [];
  const summaryWords = splitWords(operation.summary ?? "");
  const verbs = [
    ...nameWords.slice(0, 1),
    ...summaryWords.slice(0, 1),
    summaryWords.slice(0, 2).join(""),
  ];
  const pathWords = tail.flatMap((literal) => [normaliseName(literal), ...splitWords(literal)]);
  const query = splitWords(operation.path.split(/[?#]/).slice(1).join(" "));
  const words = isCollection ? verbs : [...verbs, ...pathWords, ...query, ...nameWords];
  return words.some(isDestructiveWord);
}

function isAboutCaller({ tail }: Route): boolean {
  const isCaller = (literal: string): boolean => CALLER_WORDS.has(normaliseName(literal));
  // `POST /user` alone makes a user, and `/user/search` only reads.
  const isBelowCaller =
    tail.slice(0, -1).some(isCaller) || /^(me|self|myself|profile)$/.test(tail.at(-1) ?? "");
  return isBelowCaller || tail.flatMap(splitWords).some((word) => CREDENTIAL_WORDS.has(word));
}

/**
 * A login needs no credential. What does need one issues a token to the caller, which may end the
 * earlier one.
 */
function issuesCredential({ tail, operation }: Route): boolean {
  const security = unlessUnresolved(() => operation.security) ?? [];
  const isSecured = security.length > 0 && security.every((entry) => entry.length > 0);
  return isSecured && /^(api)?(token|key)s?$/.test(normaliseName(tail.at(-1) ?? ""));
}

function isCalledAnUpdate({ operation }: Route): boolean {
  return /^(update|set|change|edit|modify)$/.test(splitWords(operation.summary ?? "")[0] ?? "");
}

/** A POST to a singleton, or one whose name says that it changes what is there. */
function changesInPlace(route: Route, index: RouteIndex): boolean {
  const { tail, shape, operation } = route;
  const hasOtherMethod = ["GET", "PUT", "PATCH", "DELETE"].some(
    (method) => index.find(method, shape) !== undefined,
  );
  const words = [
    ...tail.flatMap(splitWords),
    splitWords(operation.name)[0] ?? "",
    splitWords(operation.summary ?? "")[0] ?? "",
  ];
  const isChange = words.some((word) => CHANGE_WORDS.has(word));

  return (
    (hasOtherMethod && !operation.statuses.includes("201")) || isChange || namesSingleton(route)
  );
}
