import { unlessUnresolved } from "../../spec/references.ts";
import type { Effect } from "../model.ts";
import { isPlural, normaliseName, splitWords } from "../words.ts";
import { namesSingleton } from "./effects.ts";
import type { Route } from "./route.ts";
import type { RouteIndex } from "./route-index.ts";

const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** Even a GET with one of these as its last word is held back. */
const ENDING_WORDS = wordSet(
  "logout logoff signout shutdown restart reboot reset purge flush wipe revoke clear delete",
);

const DESTRUCTIVE_WORDS =
  wordSet(`${[...ENDING_WORDS].join(" ")} remove destroy drop truncate prune erase empty clean
  cleanup evict expire invalidate rotate regenerate renew refresh reload restore rollback revert replace overwrite stop
  halt quit kill terminate cancel abort disable deactivate suspend pause lock seal ban archive unregister deregister
  uninstall unsubscribe disconnect`);

/** These also count at the start of a longer word, as in `deleteall`. */
const DESTRUCTIVE_START = /^(delete|remove|purge|reset|revoke|flush|clear)(?!s$|d$|ed$|ance|ing)/;

const MANY_WORDS = wordSet("bulk batch mass all multi many");
const CHANGE_WORDS = wordSet(
  "set update edit change modify patch mark move assign toggle apply save install upgrade sync",
);
const CALLER_WORDS = wordSet("me my self myself user account profile current currentuser");
const CREDENTIAL_WORDS = wordSet("password passwd secret 2fa mfa totp credential credentials");

const REASONS = {
  noOneItem: "it changes or removes no one item, but a collection or a singleton",
  destructive: "its name says that it clears, resets, revokes or ends something",
  ownAccount: "it changes the caller's own account or credential",
};

/**
 * Why an operation could harm data that a run did not make, if it could. When in doubt, it could.
 */
export function describeDanger(
  route: Route,
  effect: Effect,
  isUndoable: boolean,
  index: RouteIndex,
): string | undefined {
  if (effect === "read") {
    return endsSomething(route) ? REASONS.destructive : undefined;
  }
  if (route.steps.length > 0) {
    return describeDangerBelowItem(route, effect, index);
  }
  if (route.operation.method !== "POST" && effect !== "search") {
    return REASONS.noOneItem;
  }
  const isRemovableMember = effect === "create" && isUndoable;
  if (isDestructive(route, isRemovableMember)) {
    return REASONS.destructive;
  }
  if (isRemovableMember || effect === "search") {
    return undefined;
  }
  if (isAboutCaller(route) || issuesCredential(route)) {
    return REASONS.ownAccount;
  }
  const isInPlace = effect === "action" ? changesInPlace(route, index) : isCalledAnUpdate(route);
  return isInPlace ? REASONS.noOneItem : undefined;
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
  const isCollection = index.holdsItems(shape) || isPlural(tail.at(-1) ?? "");
  if (operation.method !== "POST" && isCollection) {
    return REASONS.noOneItem;
  }
  // In `/{tenant}/reset` and `/pots/{id}/lids/purge`, the action is not on the item that the key
  // names.
  const isOnItem = steps.at(-1)?.literals.length !== 0 && tail.length === 1;
  if (isOnItem || (effect === "create" && index.holdsItems(shape))) {
    return undefined;
  }
  return isDestructive(route, false) ? REASONS.destructive : undefined;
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
  return words.some((word) => DESTRUCTIVE_WORDS.has(word) || DESTRUCTIVE_START.test(word));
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
  const isOnAll = words.includes("all") || (words.some((word) => MANY_WORDS.has(word)) && isChange);
  return (
    (hasOtherMethod && !operation.statuses.includes("201")) ||
    isChange ||
    isOnAll ||
    namesSingleton(route)
  );
}
