import { stringifyJson } from "../../../data/json.ts";
import { isContainer, isNumeric } from "../../../data/values.ts";
import { counted } from "../../../data/words.ts";
import { findWriteOnly } from "../../../schema/conjunction.ts";
import type { Schema } from "../../../spec/schema.ts";
import { describeType } from "./describe-type.ts";

const LONGEST_QUOTED = 40;
const NAMES_SECRET = /pass|pwd|secret|token|key$|credential|cookie|session|(^|[/_-])(pin|t?otp)$/i;

/** A value of an answer, and the constraint that it breaks. */
export interface WrongValue {
  readonly value: unknown;
  /** Its path in the body, or the name of its header. */
  readonly place: string;
  readonly keyword: string;
  readonly schema: Schema;
}

function mayBeSecret({ place, keyword, schema }: WrongValue): boolean {
  const name =
    place
      .replace(/(\/\d+)+$/, "")
      .split("/")
      .at(-1) ?? "";
  const isMarked = schema.format === "password" || findWriteOnly(schema) !== undefined;
  return keyword === "writeOnly" || isMarked || NAMES_SECRET.test(name);
}

/**
 * An answer holds the API's real data, so a report shows only the values that cannot be private:
 * those that stand for "none", and one of a few choices.
 */
export function mayQuote(wrong: WrongValue): boolean {
  const { value, keyword } = wrong;
  if (value === null || value === "") {
    return true;
  }
  const isChoice = keyword === "enum" || keyword === "const";
  const isWord =
    !isContainer(value) && String(value).length <= LONGEST_QUOTED && !/@/.test(String(value));
  const isPlain = typeof value === "boolean" || value === 0 || value === -1;
  return !mayBeSecret(wrong) && (isPlain || (isChoice && isWord));
}

/** The value itself where it may be quoted, else what about it breaks the constraint. */
export function describeAnswerValue(wrong: WrongValue): string {
  const { value, keyword } = wrong;
  if (mayQuote(wrong)) {
    return stringifyJson(value);
  }
  if (keyword === "type" || mayBeSecret(wrong)) {
    return describeType(value);
  }
  if (typeof value === "string") {
    return describeText(value, keyword);
  }
  if (isNumeric(value)) {
    const digits = counted(
      BigInt(Math.trunc(Math.min(Math.abs(Number(value)), Number.MAX_VALUE))).toString().length,
      "digit",
    );
    const kind =
      value < 0 ? describeType(value).replace(/^an? /, "a negative ") : describeType(value);
    return kind.endsWith("integer") ? `${kind} of ${digits}` : kind;
  }
  if (Array.isArray(value)) {
    return `an array of ${counted(value.length, "item")}`;
  }
  const size = Object.keys(value ?? {}).length;
  return `an object with ${size} ${size === 1 ? "property" : "properties"}`;
}

function describeText(text: string, keyword: string): string {
  const { length } = [...text];
  if (length > LONGEST_QUOTED || (keyword !== "format" && keyword !== "pattern")) {
    return `a string of ${counted(length, "character")}`;
  }
  const form = text
    .replace(/\p{N}/gu, "9")
    .replace(/[\p{L}\p{M}]/gu, (letter) => (/\p{Lu}/u.test(letter) ? "A" : "a"));
  return `a string of the form ${stringifyJson(form)}`;
}
