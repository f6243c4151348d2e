import { mayLockItem } from "../../../policy/field-words.ts";
import { isDestructiveWord } from "../../../policy/words.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { guessFreshFormat } from "../../../resources/requests/fresh-formats.ts";
import type { FreshValues } from "../../../resources/requests/fresh-values.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { splitWords } from "../../../resources/words.ts";
import { computeStep, findBound } from "../../../schema/bounds.ts";
import { preferredKind } from "../../../schema/derive.ts";
import { validate } from "../../../schema/validation/validate.ts";
import type { Schema } from "../../../spec/schema.ts";
import { isKept, PLAIN_ENDING } from "./compare-values.ts";

export type ValueKind = "text" | "address" | "number" | "flag" | "choice" | "moment" | "list";

/** A field has three plain values, which differ and rise with their rank where they can. */
const RANKS = [0, 1, 2] as const;

/** As texts, these are in another order. */
const NUMBERS = [2, 10, 31];
const FIRST_LETTERS = "amx";
/** Far enough ahead to expire nothing, and within 32 bits of seconds. */
const DAYS = ["2037-03-15", "2037-06-15", "2037-09-15"];
const OTHER_SCRIPTS = ["漢字", "\u{1F600}", "слово", "مرحبا"];
const LONG_TEXT = 3000;
const LONGEST_TEXT = 10_000;

export const isProvedValid = (schema: Schema, value: unknown): boolean =>
  validate(schema, value).length === 0;

export function classifyInput(input: Input): ValueKind | undefined {
  const plain = toPlainSchema(input.schema);
  if (plain.const !== undefined) {
    return undefined;
  }
  if (plain.enum !== undefined) {
    return listHarmlessMembers(input.schema).length > 1 ? "choice" : undefined;
  }
  switch (preferredKind(plain)) {
    case "boolean":
      return "flag";
    case "number":
      return "number";
    case "array":
      return plain.items && classifyInput({ ...input, schema: plain.items }) ? "list" : undefined;
    case "string":
      return classifyText(input, plain);
    default:
      return undefined;
  }
}

function classifyText(input: Input, { format }: Schema): ValueKind | undefined {
  if (format === "date" || format === "date-time") {
    return "moment";
  }
  const fresh = guessFreshFormat({ ...input, schema: { type: "string", format } });
  if (fresh === "email" || fresh === "url") {
    return "address";
  }
  return fresh === "text" ? "text" : undefined;
}

/** The members of an `enum` that neither end an item nor lock it, by their names. */
export function listHarmlessMembers(schema: Schema): unknown[] {
  return (toPlainSchema(schema).enum ?? []).filter(
    (one) =>
      one !== null && !mayLockItem(`${one}`) && !splitWords(`${one}`).some(isDestructiveWord),
  );
}

/** Chooses valid values that a read shows apart from any others. */
export class FieldValues {
  constructor(private readonly fresh: FreshValues) {}

  plain(input: Input, rank: number): unknown {
    return this.propose(input, rank).find((value) => isProvedValid(input.schema, value));
  }

  /** A plain value that a read has not shown, if there is one. */
  other(input: Input, ...shown: readonly unknown[]): unknown {
    return RANKS.map((rank) => this.plain(input, rank)).find(
      (value) => value !== undefined && !shown.some((one) => isKept(value, one)),
    );
  }

  /** As long as the schema allows, or just over `cutAt`. */
  long({ schema }: Input, cutAt = LONGEST_TEXT): string | undefined {
    const length = Math.min(toPlainSchema(schema).maxLength ?? LONG_TEXT, cutAt + 8);
    const text = String(this.fresh.make("text", {})).padEnd(length, "longtext");
    return isProvedValid(schema, text) ? text : undefined;
  }

  inOtherScripts({ schema }: Input): string | undefined {
    const mark = this.fresh.make("text", {});
    const { maxLength = Number.POSITIVE_INFINITY } = toPlainSchema(schema);
    return [4, 2, 1]
      .map((count) => `${mark}${OTHER_SCRIPTS.slice(0, count).join("")}${PLAIN_ENDING}`)
      .find((text) => text.length <= maxLength && isProvedValid(schema, text));
  }

  private propose(input: Input, rank: number): unknown[] {
    const plain = toPlainSchema(input.schema);
    const choose = (values: readonly unknown[]): unknown[] => [values[rank % values.length]];
    switch (classifyInput(input)) {
      case "flag":
        return choose([true, false]);
      case "choice":
        return choose(listHarmlessMembers(input.schema));
      case "number":
        return choose(listNumbers(input.schema));
      case "moment":
        return choose(DAYS.map((day) => (plain.format === "date" ? day : `${day}T00:00:00Z`)));
      case "list":
        return this.proposeLists({ ...input, schema: plain.items || {} }, rank);
      default: {
        const format = guessFreshFormat({ ...input, schema: { ...plain, type: "string" } });
        const value = this.fresh.make(format ?? "text", input.schema);
        const mayHavePrefix = format !== "url" && this.fresh.isUnlikely(value);
        return mayHavePrefix ? [`${FIRST_LETTERS[rank]}${value}`, value] : [value];
      }
    }
  }

  private proposeLists(member: Input, rank: number): unknown[][] {
    const members = [...new Set([this.plain(member, rank), this.plain(member, rank)])];
    return members.includes(undefined) ? [] : [members, members.slice(0, 1)];
  }
}

function listNumbers(schema: Schema): number[] {
  const plain = toPlainSchema(schema);
  const [low, high] = ([-1, 1] as const).map((end) => findBound(plain, end)?.value);
  const span = Number(high ?? Number.POSITIVE_INFINITY) - Number(low ?? 0);
  const step = Number(computeStep(plain) ?? Math.min(1, Math.abs(span) / 4));
  const start = Math.ceil(Number(low ?? Math.min(0, Number(high ?? 0) - 4 * step)) / step);
  const from = (first: number): number[] => RANKS.map((rank) => (first + rank) * step);
  const valid = [NUMBERS, from(start + 1), from(start)].map((numbers) =>
    numbers.filter((one) => isProvedValid(schema, one)),
  );
  return valid.reduce((best, other) => (other.length > best.length ? other : best));
}
