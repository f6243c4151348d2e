import { isContainer, isNumeric, isObject, sameValue } from "../../../data/values.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";

/** It ends a text in other scripts. A server that makes slugs does not keep it. */
export const PLAIN_ENDING = " x.y";

const MASK = /[*•]{3}|redacted|hidden/i;
const DATE = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d|$)/;
/** A server may round a moment to either end of its day, in any time zone. */
export const ROUNDING_MS = 40 * 3600 * 1000;

/** How a read shows a value that was sent. What a server may do on purpose is `reworked`. */
export type Fate = "kept" | "missing" | "cut" | "garbled" | "reworked";

export const readMoment = (value: unknown): number =>
  typeof value === "string" && DATE.test(value) ? Date.parse(value) : Number.NaN;

const fold = (value: unknown): string =>
  String(value).normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();

export const isBlank = (value: unknown): boolean =>
  (value ?? "") === "" || (isContainer(value) && Object.keys(value).length === 0);

/** Allows for trimming, letter case, rounded times, and sets in another order. */
export function isKept(sent: unknown, shown: unknown): boolean {
  if (Array.isArray(sent)) {
    return Array.isArray(shown) && sent.every((one) => shown.some((other) => isKept(one, other)));
  }
  if (shown === undefined || shown === null || isContainer(shown) || isContainer(sent)) {
    return sameValue(sent, shown);
  }
  if (isNumeric(sent) || typeof sent === "boolean") {
    return fold(sent) === fold(shown) || (shown !== "" && Number(sent) === Number(shown));
  }
  if (Math.abs(readMoment(sent) - readMoment(shown)) <= ROUNDING_MS) {
    return true;
  }
  return ANY_MARK.test(`${sent}`) ? fold(shown).includes(fold(sent)) : fold(shown) === fold(sent);
}

/** `before` is what a read showed without this write. */
export function judgeFate(sent: unknown, shown: unknown, before: unknown): Fate {
  if (isKept(sent, shown)) {
    return "kept";
  }
  if (typeof shown === "string" && MASK.test(shown)) {
    return "reworked";
  }
  if (isBlank(shown) || sameValue(shown, before)) {
    return "missing";
  }
  if (Array.isArray(sent) && Array.isArray(shown)) {
    return !shown.some(isObject) && isKept(shown, sent) ? "cut" : "reworked";
  }
  return typeof sent === "string" && typeof shown === "string"
    ? judgeText(sent, shown)
    : "reworked";
}

function judgeText(sent: string, shown: string): Fate {
  const mark = ANY_MARK.exec(sent)?.[0].toLowerCase();
  if (mark === undefined || !fold(shown).includes(mark)) {
    return "reworked";
  }
  // A server may keep only the start of an address on purpose.
  const isAddress = /[@/]/.test(sent);
  if (!isAddress && fold(sent).startsWith(fold(shown).replace(/\.{3}$/, ""))) {
    return "cut";
  }
  const keepsPlainPart = sent.endsWith(PLAIN_ENDING) && fold(shown).endsWith(PLAIN_ENDING);
  return keepsPlainPart || shown.includes("\ufffd") ? "garbled" : "reworked";
}
