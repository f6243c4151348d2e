import { percentDecode } from "../data/pointer.ts";
import { isObject } from "../data/values.ts";
import { chooseDelimiter } from "../http/styles.ts";
import { type Escape, type Pair, verbatim } from "../http/text.ts";
import type { Serialization } from "../spec/document.ts";
import {
  type Decode,
  readBracketed,
  readDelimited,
  readRepeated,
  readSpread,
} from "./read-back.ts";

/** Why a value makes no case. */
export class NoCase {
  constructor(
    readonly reason: string,
    /** Whether the same change might be proved inside another valid value. */
    readonly dependsOnRest = false,
  ) {}
}

export const OTHER_ROUTE = new NoCase(
  "A path with a value that breaks it would reach another route.",
);
export const TOO_LONG = new NoCase(
  "A request with such a value is too long for common servers (valueLimits.maxParameterLength).",
);
export const NOT_THIS_PARAMETER = new NoCase(
  "The name that breaks it would not be read as a part of this parameter.",
);

/** How the values of one parameter or body are encoded, and what a server reads back from that. */
export interface Wire {
  /** Whether values arrive as text, which has no types. */
  readonly isText: boolean;
  /** Whether a request without the element is invalid, so that an empty one is too. */
  readonly needsValue: boolean;
  /**
   * Encodes the value and reads it back. Gives `undefined` where nothing arrives, or a `NoCase`.
   */
  roundTrip(value: unknown): unknown;
  /** Whether the part at this JSON pointer travels as JSON, although the whole is text. */
  isJsonAt?(path: string): boolean;
}

/** Whether the part at this JSON pointer arrives as text, which has no types. */
export function isTextAt(wire: Wire, path: string): boolean {
  return wire.isText && !wire.isJsonAt?.(path);
}

export const chooseDecoder = (quote: Escape): Decode =>
  quote === verbatim ? verbatim : percentDecode;

/** Reads back the pairs that `formPairs` made of a value. */
export function readPairs(
  name: string,
  value: unknown,
  pairs: readonly Pair[],
  serialization: Serialization,
  quote: Escape,
): unknown {
  const [first] = pairs;
  if (first === undefined) {
    return undefined;
  }
  const decode = chooseDecoder(quote);
  const decoded = pairs.map(([key, raw]): Pair => [key, decode(raw)]);
  if (serialization.style === "deepObject") {
    return readBracketed(name, decoded);
  }
  if (!serialization.explode) {
    return readDelimited(first[1], chooseDelimiter(serialization, quote), false, decode);
  }
  return isObject(value) ? readSpread(decoded) : readRepeated(decoded.map(([, text]) => text));
}
