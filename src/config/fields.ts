import * as v from "valibot";
import { isNumeric, isObject } from "../data/values.ts";
import { booleanIn } from "../parsing/scalars.ts";

// A flag can only give text, and YAML gives a number for `123`, so each field takes both spellings.

export const text = v.pipe(
  v.union([v.string(), v.number(), v.bigint(), v.boolean()], "text"),
  v.transform(String),
);

export const nonEmptyText = v.pipe(text, v.nonEmpty("text that is not empty"));

export const flag = v.pipe(
  v.union(
    [v.boolean(), v.pipe(v.string(), v.regex(/^(true|false|yes|no|on|off)$/i, "true or false"))],
    "true or false",
  ),
  v.transform((value) => booleanIn(String(value)) === true),
);

export function integer(min: number, max: number = Number.MAX_SAFE_INTEGER) {
  const expected =
    max === Number.MAX_SAFE_INTEGER
      ? `a whole number of at least ${min}`
      : `a whole number from ${min} to ${max}`;
  return v.pipe(
    v.union([v.number(), v.pipe(v.string(), v.regex(/^-?\d+$/, expected))], expected),
    v.transform(Number),
    v.integer(expected),
    v.minValue(min, expected),
    v.maxValue(max, expected),
  );
}

/** One of `options`, in any letter case. */
export function choice<const T extends string>(options: readonly T[]) {
  const expected = `one of ${options.join(", ")}`;
  return v.pipe(
    v.string(expected),
    v.transform(
      (value) => options.find((option) => option.toLowerCase() === value.toLowerCase()) ?? value,
    ),
    v.picklist(options, expected),
  );
}

/** A list of text; one item may stand for a list of one. */
export const textList = v.pipe(
  v.union([v.array(text), text], "a list of text"),
  v.transform((value) => (Array.isArray(value) ? value : [value])),
);

/** Valibot takes a list for an object, which would lose the user's values without a word. */
const refuseLists = <T>() => v.custom<T>(isObject, "a map");

/** A map whose keys are the user's. */
export function map<T extends v.GenericSchema>(value: T) {
  return v.pipe(
    refuseLists<Record<string, v.InferInput<T>>>(),
    v.record(v.string(), value, "a map"),
  );
}

type StrictMap<T extends v.ObjectEntries> = v.StrictObjectSchema<T, "a map">;

/** A map with known keys. */
export function section<T extends v.ObjectEntries>(
  entries: T,
): v.SchemaWithPipe<
  readonly [
    v.CustomSchema<v.InferInput<StrictMap<T>>, v.ErrorMessage<v.CustomIssue> | undefined>,
    StrictMap<T>,
  ]
> {
  const known = v.strictObject(entries, "a map");
  return v.pipe(refuseLists<v.InferInput<typeof known>>(), known);
}

/** A field with the words that editors show for it. */
export function about<T extends v.GenericSchema>(description: string, schema: T) {
  return v.pipe(schema, v.description(description));
}

export function describeValue(value: unknown): string {
  if (Array.isArray(value)) {
    return "a list";
  }
  if (isObject(value)) {
    return "a map";
  }
  return isNumeric(value) ? String(value) : (JSON.stringify(value) ?? "nothing");
}
