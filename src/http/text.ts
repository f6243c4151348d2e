import { wellFormed } from "../data/escapes.ts";
import { stringifyJson } from "../data/json.ts";

/** A name and a value. */
export type Pair = readonly [name: string, value: string];

/** Writes text so that it stays one value in its place. */
export type Escape = (text: string) => string;

/** A scalar as it reads, and anything nested as JSON. */
export function textOf(value: unknown): string {
  return typeof value === "string" ? value : stringifyJson(value);
}

const UNRESERVED = /^[\w.~-]*$/;

export const percentEncode: Escape = (text) =>
  UNRESERVED.test(text)
    ? text
    : encodeURIComponent(wellFormed(text)).replace(
        /[!'()*]/g,
        (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
      );

/** For `allowReserved`. What would end the value or change its meaning is encoded all the same. */
export const keepReserved: Escape = (text) => text.replace(/[^:/?@!$()*,;=]+/g, percentEncode);

/** For a value that the server takes as it comes, such as a credential: only what a cookie cannot hold is encoded. */
export const escapeCookie: Escape = (text) => text.replace(/[^!#-+\--:<-[\]-~]+/g, percentEncode);

export const verbatim: Escape = (text) => text;

export const joinPairs = (pairs: readonly Pair[], separator: string): string =>
  pairs.map(([name, value]) => `${name}=${value}`).join(separator);
