import { getOrPut } from "../data/collections.ts";
import { asList } from "../data/values.ts";
import type { Schema } from "../spec/schema.ts";
import { conjoin } from "./conjunction.ts";
import { memoizeOnSchema } from "./memoize-on-schema.ts";
import { type MergedSchema, merge } from "./merge.ts";
import { admits, type Kind, ownKinds } from "./types.ts";

// Schemas made from other schemas. The same question always gives the same node, so work on it is
// remembered.

export const negated = memoizeOnSchema((schema: Schema): Schema => ({ not: schema }));

const typeNodes = new Map<Kind, Schema>();

export function ofKind(schema: Schema, kind: Kind): Schema {
  return conjoin(
    schema,
    getOrPut(typeNodes, kind, () => ({ type: kind })),
  );
}

const relaxations = memoizeOnSchema((_: Schema) => new Map<string, Schema>());

/**
 * The schema as it would be without a keyword, and without the examples that were written for it.
 */
export function relaxed(schema: Schema, keyword: keyof Schema): Schema {
  const view = merge(schema);
  return getOrPut(relaxations(view), keyword, () => ({
    allOf: view.$members.map(
      ({ [keyword]: _, allOf, $advisory, $overrides, example, ...rest }) => rest as Schema,
    ),
  }));
}

const EVERY_KIND: readonly Kind[] = ["string", "number", "boolean", "object", "array"];

/** The kinds of value to try for a schema: first those that it speaks of, and null last. */
export const kindsToTry = memoizeOnSchema((view: MergedSchema): readonly Kind[] => {
  const spoken = view.type === undefined ? view.$members.flatMap(ownKinds) : ownKinds(view);
  const kinds = new Set(
    [...spoken, ...EVERY_KIND].filter((kind) => kind !== "null" && admits(view, kind)),
  );
  return view.nullable || asList(view.type).includes("null") || spoken.includes("null")
    ? [...kinds, "null"]
    : [...kinds];
});

export function preferredKind(schema: Schema): Kind | undefined {
  return kindsToTry(merge(schema))[0];
}

/** The values of one keyword in all members of a schema, without repeats. */
export function listKeywordValues<K extends keyof Schema>(
  schema: Schema,
  keyword: K,
): NonNullable<Schema[K]>[] {
  const view = merge(schema);
  if (view[keyword] === undefined) {
    return [];
  }
  return [...new Set(view.$members.map((member) => member[keyword]))].filter(
    (value): value is NonNullable<Schema[K]> => value !== undefined && value !== null,
  );
}
