import { Buffer } from "node:buffer";
import { decodeHTMLStrict } from "entities/decode";
import { percentDecode } from "../../../data/pointer.ts";

/** A way to write characters by other characters. */
export interface Escaping {
  readonly pattern: RegExp;
  /** What is left of an escape where the text was cut in its middle. */
  readonly unfinished: RegExp;
  decode(escaped: string): string;
}

const BACKSLASH_LETTERS: Readonly<Record<string, string>> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
};

export const ESCAPINGS: readonly Escaping[] = [
  {
    pattern: /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|[bfnrt]|[^\w\s])/g,
    unfinished: /\\(?:[ux][\da-f]{0,3})?$/i,
    decode: (escaped) => {
      if (escaped.length > 2) {
        return String.fromCharCode(Number.parseInt(escaped.slice(2), 16));
      }
      return BACKSLASH_LETTERS[escaped.slice(1)] ?? escaped.slice(1);
    },
  },
  {
    // One character, which is one byte or a lead byte with those that follow it.
    pattern: /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3}/gi,
    unfinished: /%[\da-f]?$/i,
    decode: percentDecode,
  },
  {
    pattern: /&#?\w{1,30};/g,
    unfinished: /&#?\w{0,30}$/,
    decode: (escaped) => decodeHTMLStrict(escaped),
  },
  // Base64 for mail is broken into lines.
  { pattern: /\r?\n(?<=[A-Za-z\d+/]{60}\r?\n)/g, unfinished: /\r$/, decode: () => "" },
];

/** The secret as a form writes it, and as a server that took its bytes for Latin-1 does. */
export function listPlainSpellings(secret: string): string[] {
  return [
    secret,
    secret.replaceAll(" ", "+"),
    secret.replaceAll("+", " "),
    Buffer.from(secret).toString("latin1"),
  ];
}

/**
 * The base64 characters that the secret alone decides, for each of the three places in a group of
 * bytes where it can start. So it is found inside a longer encoded text too, such as `Bearer …` or
 * a whole request.
 */
export function listBase64Spellings(secret: string): string[] {
  const bytes = Buffer.from(secret);
  return [0, 1, 2].flatMap((offset) => {
    const shifted = Buffer.concat([Buffer.alloc(offset), bytes]);
    const [start, end] = [Math.ceil((offset * 4) / 3), Math.floor((shifted.length * 4) / 3)];
    return [
      shifted.toString("base64").slice(start, end),
      shifted.toString("base64url").slice(start, end),
    ];
  });
}
