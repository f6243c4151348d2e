import { narrowInteger } from "../../../data/json.ts";
import { merge } from "../../../schema/merge.ts";
import { collectKinds, listFamily } from "../../../schema/types.ts";
import type { AwkwardInput } from "./inputs.ts";

/** Longer than the usual text column, and short enough for the request line of common servers. */
const LONG_PARAMETER = 1000;
const LONG_PROPERTY = 10_000;

/** One way to make a valid request awkward. */
export interface Variation {
  readonly rule: string;
  /** Fits after "crashes on". */
  readonly description: string;
  /** The same for several variations that one mend tends to cover. */
  readonly family?: string;
  readonly addsOptionalInputs?: boolean;
}

export interface ValueVariation extends Variation {
  /** The value to try for an input, if the variation has one for its type. It need not be valid. */
  offer(input: AwkwardInput): unknown;
}

type TextChange = (usual: string, input: AwkwardInput) => string;

/** The text keeps its ordinary start, which makes it unique and marks it as the run's own. */
function changeText(input: AwkwardInput, change: TextChange): string | undefined {
  if (!collectKinds(input.schema).has("string")) {
    return undefined;
  }
  return change(typeof input.usualValue === "string" ? input.usualValue : "a", input);
}

function text(rule: string, description: string, change: TextChange): ValueVariation {
  return { rule, description, offer: (input) => changeText(input, change) };
}

function lengthen(usual: string, { schema, location }: AwkwardInput): string {
  const limits = listFamily(schema).map(({ maxLength }) => maxLength ?? Number.POSITIVE_INFINITY);
  return usual.padEnd(
    Math.min(location === "body" ? LONG_PROPERTY : LONG_PARAMETER, ...limits),
    "x",
  );
}

function number(rule: string, description: string, value: bigint): ValueVariation {
  const offer = ({ schema }: AwkwardInput): unknown =>
    collectKinds(schema).has("number") ? narrowInteger(value) : undefined;
  return { rule, description, offer, family: value ** 2n > 1n ? "a huge number" : undefined };
}

function moment(rule: string, description: string, dateTime: string): ValueVariation {
  const offer = ({ schema }: AwkwardInput): string | undefined => {
    const formats = listFamily(schema).map((member) => merge(member).format);
    if (formats.includes("date-time")) {
      return dateTime;
    }
    return formats.includes("date") ? dateTime.slice(0, "0000-00-00".length) : undefined;
  };
  return { rule, description, offer, family: "a date at the edge of the calendar" };
}

export const UNKNOWN_ID: ValueVariation = {
  rule: "unknown-id",
  description: "an id that does not exist",
  offer: (input) => input.unknownId,
};

/** Each is tried on all the inputs that it suits, in this order. */
export const VALUE_VARIATIONS: readonly ValueVariation[] = [
  {
    rule: "optional-fields",
    description: "an ordinary optional value",
    addsOptionalInputs: true,
    offer: (input) => (input.isPresent ? undefined : input.usualValue),
  },
  text("nul", "a NUL character", (usual) => `${usual}\u0000z`),
  // The quotes are left open, so that a server which pastes them into SQL or a shell fails to parse
  // it, and runs nothing.
  text("quotes", "quotes and brackets", (usual) => `${usual}'"([{<%\\z`),
  text("unicode", "emoji and other scripts", (usual) => `${usual}\u{1F600}漢字İßمرحبا`),
  {
    rule: "half-surrogate",
    description: "half a surrogate pair",
    // Only JSON has an escape for it. A client sends one when it cuts a text in the middle of an
    // emoji.
    offer: (input) => (input.isJson ? changeText(input, (usual) => `${usual}\ud83d`) : undefined),
  },
  text("long-text", "a very long text", lengthen),
  text("empty-text", "an empty text", () => ""),
  number("zero", "zero", 0n),
  number("negative", "a negative number", -1n),
  number("int32-max", "the largest int32", 2n ** 31n - 1n),
  number("int32-min", "the smallest int32", -(2n ** 31n)),
  number("int64-max", "the largest int64", 2n ** 63n - 1n),
  number("int64-min", "the smallest int64", -(2n ** 63n)),
  number("past-int64", "an integer past int64", 2n ** 64n),
  // The offsets take each moment out of the years 1 to 9999 once it is converted to UTC.
  moment("far-future", "a date in the year 9999", "9999-12-31T23:59:59-12:00"),
  moment("far-past", "a date in the year 1", "0001-01-01T00:00:00+14:00"),
];

/** Those for an input that names an item, where most values only lead to a 404. */
export const ID_VARIATIONS = VALUE_VARIATIONS.filter(({ rule }) =>
  ["nul", "unicode", "long-text", "zero", "negative", "past-int64"].includes(rule),
);
