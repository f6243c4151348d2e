import { getOrPut } from "../data/collections.ts";
import { ANY, type Schema } from "../spec/schema.ts";
import { memoizeOnSchema } from "./memoize-on-schema.ts";

const pairsWith = memoizeOnSchema((_: Schema) => new Map<Schema, Schema>());

/** The schema that a merged view was made from; any other schema is its own. */
export function unmerged(schema: Schema): Schema {
  return (schema as { $whole?: Schema }).$whole ?? schema;
}

/**
 * A schema that demands both. The same two always give the same node, so work on it is remembered.
 */
export function conjoin(first: Schema, second: Schema): Schema {
  const [a, b] = [unmerged(first), unmerged(second)];
  if (a === ANY || a === b) {
    return b;
  }
  return b === ANY ? a : getOrPut(pairsWith(a), b, () => ({ allOf: [a, b] }));
}

/** Like `conjoin`, for the keywords that may be absent or `false`. */
export function conjoinAll(
  schemas: readonly (Schema | false | undefined)[],
): Schema | false | undefined {
  let joined: Schema | undefined;
  for (const schema of schemas) {
    if (schema === false) {
      return false;
    }
    if (schema) {
      joined = joined ? conjoin(joined, schema) : schema;
    }
  }
  return joined;
}

/** The schema and everything that it takes in through `allOf`, in the order written. */
export const listAllOfMembers = memoizeOnSchema((schema: Schema): readonly Schema[] => {
  const found = new Set<Schema>();
  const pending = [schema];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (found.has(node)) {
      continue;
    }
    found.add(node);
    for (const member of node.allOf?.toReversed() ?? []) {
      pending.push(member);
    }
    if (node.$advisory) {
      pending.push(node.$advisory);
    }
  }
  return [...found];
});

/** How deep the document nests `allOf` below this schema. */
export function measureAllOfDepth(schema: Schema): number {
  const depths = new Map([[schema, 0]]);
  let deepest = 0;
  for (const [node, depth] of depths) {
    deepest = Math.max(deepest, depth);
    const below = node.$pointer === undefined ? depth : depth + 1;
    for (const member of node.allOf ?? []) {
      if (!depths.has(member)) {
        depths.set(member, below);
      }
    }
  }
  return deepest;
}

export function isReadOnly(schema: Schema): boolean {
  return (
    schema.readOnly === true ||
    (schema.allOf !== undefined && listAllOfMembers(schema).some((member) => member.readOnly))
  );
}

/** The schema, or the member of its `allOf`, that says `writeOnly`. */
export function findWriteOnly(schema: Schema): Schema | undefined {
  if (schema.writeOnly) {
    return schema;
  }
  return schema.allOf && listAllOfMembers(schema).find((member) => member.writeOnly);
}
