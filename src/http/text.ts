import { wellFormed } from "../data/escapes.ts";
import { stringifyJson } from "../data/json.ts";

/** A name and a value. */
export type Pair = readonly [name: string, value: string];

/** Writes text so that it stays one value in its place. */
export type Escape = (text: string) => string;

/** A scalar as it reads, and anything nested as JSON. */
export function toText(value: unknown): string {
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

/** Percent-encodes what the pattern matches, but leaves the escapes that the text already has. */
function encodeOnce(unsafe: RegExp): Escape {
  const encodePiece = (piece: string, i: number): string =>
    i % 2 === 0 ? piece.replace(unsafe, percentEncode) : piece;
  return (text) =>
    text
      .split(/(%[\da-f]{2})/i)
      .map(encodePiece)
      .join("");
}

// For `allowReserved`. What would end the value or change its meaning in its place is encoded all
// the same.
export const keepReserved = encodeOnce(/[^:/?@!$()*,;=]+/g);
export const keepReservedInPath = encodeOnce(/[^:@!$&'()*+,;=]+/g);
export const keepReservedInCookie = encodeOnce(/[^:/?#[\]@!$&'()*+=]+/g);

/**
 * For a value that the server takes as it comes, such as a credential: only what a cookie cannot
 * hold is encoded.
 */
export const escapeCookie: Escape = (text) => text.replace(/[^!#-+\--:<-[\]-~]+/g, percentEncode);

export const verbatim: Escape = (text) => text;

export const joinPairs = (pairs: readonly Pair[], separator: string): string =>
  pairs.map(([name, value]) => `${name}=${value}`).join(separator);
