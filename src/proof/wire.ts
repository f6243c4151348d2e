import { percentDecode } from "../data/pointer.ts";
import { isObject } from "../data/values.ts";
import { delimiterOf } from "../http/styles.ts";
import { type Escape, type Pair, verbatim } from "../http/text.ts";
import type { Serialization } from "../spec/document.ts";
import { type Decode, readBracketed, readDelimited, readRepeated, readSpread } from "./read-back.ts";

/** Why a value makes no case. */
export class Refusal {
  constructor(
    readonly reason: string,
    /** Whether the same change might be proved inside another valid value. */
    readonly dependsOnRest = false,
  ) {}
}

export const OTHER_ROUTE = new Refusal("A path with a value that breaks it would reach another route.");
export const TOO_LONG = new Refusal(
  "A request with such a value is too long for common servers (valueLimits.maxParameterLength).",
);
export const NOT_THIS_PARAMETER = new Refusal("The name that breaks it would not be read as a part of this parameter.");

/** The way of one element, a parameter or a body, from a case to a server. */
export interface Wire {
  /** Whether values arrive as text, which has no types. */
  readonly isText: boolean;
  /** Whether a request without the element is invalid, so that an empty one is too. */
  readonly needsValue: boolean;
  /** Encodes the value and reads it back. Gives `undefined` where nothing arrives, or a `Refusal`. */
  carry(value: unknown): unknown;
  /** Whether the part at this JSON pointer travels as JSON, although the whole is text. */
  isJsonAt?(path: string): boolean;
}

/** Whether the part at this JSON pointer arrives as text, which has no types. */
export function isTextAt(wire: Wire, path: string): boolean {
  return wire.isText && !wire.isJsonAt?.(path);
}

export const decoderOf = (quote: Escape): Decode => (quote === verbatim ? verbatim : percentDecode);

/** Reads back the pairs that `formPairs` made of a value. */
export function readPairs(
  name: string,
  value: unknown,
  pairs: readonly Pair[],
  how: Serialization,
  quote: Escape,
): unknown {
  const [first] = pairs;
  if (first === undefined) return undefined;
  const decode = decoderOf(quote);
  const decoded = pairs.map(([key, raw]): Pair => [key, decode(raw)]);
  if (how.style === "deepObject") return readBracketed(name, decoded);
  if (!how.explode) return readDelimited(first[1], delimiterOf(how, quote), false, decode);
  return isObject(value) ? readSpread(decoded) : readRepeated(decoded.map(([, text]) => text));
}
