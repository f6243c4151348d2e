import { asList, isNumeric } from "../../../data/values.ts";
import { toMemberSchema, toPlainSchema } from "../../../resources/plain-schema.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { splitWords, toNoun } from "../../../resources/words.ts";
import type { Schema } from "../../../spec/schema.ts";
import { isKept, ROUNDING_MS, readMoment } from "../../probes/bench/compare-values.ts";

/** What a filter does with its value, as its name says. */
type Comparison = "equal" | "at-least" | "at-most" | "above" | "below";

/** One way to read the name of a filter. */
export interface Reading {
  /** The names that its field may have. */
  readonly fields: readonly string[];
  readonly comparison: Comparison;
}

const AFFIXES: readonly [RegExp, Comparison][] = [
  [/^(min|minimum) | (min|gte|ge)$/, "at-least"],
  [/^(max|maximum) | (max|lte|le)$/, "at-most"],
  [/^(from|since|after) | (gt|after|since|from|above|over|greater than)$/, "above"],
  [/^(to|until|before) | (lt|before|until|to|below|under|less than)$/, "below"],
  [/^(is|by|has) | (eq|equals?|exact|iexact|in|is|contains|icontains|like)$/, "equal"],
];

/** These choose how the items are shown, though an item may have a field of that name. */
const NO_FILTER =
  /^(lang|locale|format|tz|timezone|view|fields|include|expand|sort|order|version|q|query|search)$/;
/** An input that says so may let other items through on purpose, or compare in another way. */
const IS_NOT_PLAIN =
  /\b(includ\w+|also|as well|at (least|most)|minimum|maximum|or (higher|lower|more|less|above|below|later|earlier)|up to|exclud\w+|except|convert\w*|boost\w*|prefer\w*|deprecated|ignored|only (if|when|with)|not (yet )?(supported|implemented))\b/i;

/** The likelier first. */
export function listReadings({ name, description }: Input): Reading[] {
  const words = splitWords(name)
    .join(" ")
    .replace(/^(filter|where) (by )?| filter$/, "");
  const toFields = (stem: string): string[] => [
    stem,
    toNoun(stem),
    `${stem}s`,
    `${stem} at`,
    `${stem} date`,
    `is ${stem}`,
  ];
  const readings = AFFIXES.filter(([affix]) => affix.test(words)).map(([affix, comparison]) => ({
    fields: toFields(words.replace(affix, "")),
    comparison,
  }));
  const isPlain = ({ comparison }: Reading): boolean =>
    comparison === "equal"
      ? !IS_NOT_PLAIN.test(description)
      : !/\b(deprecated|ignored)\b/i.test(description);
  const exact: Reading = {
    fields: [words, toNoun(words), `${words}s`, `is ${words}`],
    comparison: "equal",
  };
  return NO_FILTER.test(words) ? [] : [exact, ...readings].filter(isPlain);
}

/** Whether an item with this value belongs in the answer. Nothing where correct servers differ. */
export function belongs(
  stored: unknown,
  asked: unknown,
  { comparison }: Reading,
  { description }: Input,
): boolean | undefined {
  if (stored === undefined || stored === null) {
    return undefined;
  }
  if (comparison === "equal") {
    return asList(stored).some((one) => isKept(asked, one));
  }
  const isTime = !isNumeric(stored);
  const lead = isTime ? readMoment(stored) - readMoment(asked) : Number(stored) - Number(asked);
  if (Number.isNaN(lead) || (isTime && Math.abs(lead) <= ROUNDING_MS)) {
    return undefined;
  }
  if (lead !== 0) {
    return lead > 0 === (comparison === "at-least" || comparison === "above");
  }
  const mayBeExclusive = /\b(exclusive|than|above|below|over|under|strictly)\b/i.test(description);
  return comparison.startsWith("at-") && !mayBeExclusive ? true : undefined;
}

const PIVOT_DAYS = ["2037-05-01", "2037-08-01", "2001-01-01", "2037-12-01"];

/** The values to ask for, given those that the own items have. Each keeps some of them, or all or none. */
export function listQuestions(
  stored: readonly unknown[],
  { comparison }: Reading,
  { schema }: Input,
): unknown[] {
  const known = stored
    .flatMap((one) => asList(one).slice(0, 1))
    .filter((one) => one !== null && one !== "" && typeof one !== "object");
  const distinct = [...new Set(known)];
  if (comparison === "equal") {
    const isTime = distinct.some((one) => !Number.isNaN(readMoment(one)));
    const differ = distinct.length > 1 || (distinct.length === 1 && known.length < stored.length);
    return differ && !isTime ? distinct.slice(0, 2) : [];
  }
  if (distinct.every(isNumeric)) {
    return distinct.length > 1
      ? distinct.toSorted((a, b) => Number(a) - Number(b)).slice(distinct.length > 2 ? 1 : 0, 2)
      : [];
  }
  return listPivotDays(distinct.map(readMoment), schema);
}

function listPivotDays(moments: readonly number[], schema: Schema): string[] {
  const { format } = toPlainSchema(toMemberSchema(schema));
  const splits = (day: string): boolean =>
    new Set(moments.map((one) => one > Date.parse(day))).size > 1;
  const days = PIVOT_DAYS.some(splits)
    ? PIVOT_DAYS.filter(splits).slice(0, 1)
    : PIVOT_DAYS.slice(2);
  return moments.some(Number.isNaN) || !/^date/.test(format ?? "")
    ? []
    : days.map((day) => (format === "date" ? day : `${day}T00:00:00Z`));
}
