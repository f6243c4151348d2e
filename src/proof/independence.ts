import { isContainer, own } from "../data/values.ts";
import { unmerged } from "../schema/conjunction.ts";
import type { MergedSchema } from "../schema/merge.ts";
import { validate } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import type { Proof } from "./proof.ts";
import { NoCase } from "./wire.ts";

// A part of a value is independent if nothing around it bears on whether it is valid. Then the
// whole value has exactly the faults of the part, provided that the rest of it has none, and a
// proof need only look at the part.

/**
 * None of these looks at the value of a property or an item, except to hand it to that part's own
 * schema.
 */
const HARMLESS_KEYWORDS = new Set([
  ...[
    "$pointer",
    "$writtenAs",
    "$overrides",
    "title",
    "example",
    "examples",
    "default",
    "xml",
    "readOnly",
    "writeOnly",
  ],
  ...["type", "nullable", "format", "allOf", "discriminator"],
  ...["properties", "additionalProperties", "required", "minProperties"],
  ...["items", "minItems", "maxItems"],
]);

/** Whether an object or array schema leaves each of its parts to the part's own schema. */
export function leavesPartsAlone({ $members }: MergedSchema): boolean {
  let memberCount = 1;
  for (const member of $members) {
    for (const keyword in member) {
      if (!HARMLESS_KEYWORDS.has(keyword) && !keyword.startsWith("x-")) {
        return false;
      }
    }
    memberCount += member.allOf?.length ?? 0;
  }
  // A member that is reached in two ways reports each fault twice, which a proof of the part would
  // not see.
  return memberCount === $members.length;
}

/**
 * Whether one member of the parent, and no other, has a schema for this key, and `part` is that
 * schema.
 */
export function isOnlySchemaFor(parent: MergedSchema, key: string | number, part: Schema): boolean {
  let found: Schema | false | undefined;
  for (const member of parent.$members) {
    const schema =
      typeof key === "number"
        ? member.items
        : (own(member.properties, key) ?? member.additionalProperties);
    if (schema === undefined) {
      continue;
    }
    if (found !== undefined) {
      return false;
    }
    found = schema;
  }
  return found === unmerged(part);
}

/**
 * Whether the object or array that a wrong part is put into has no fault of its own, as it is sent
 * or as it is meant.
 */
export function isFaultlessBase(base: unknown, proof: Proof): boolean {
  // An item that is put into an empty array changes its length.
  if (!isContainer(base) || (Array.isArray(base) && base.length === 0)) {
    return false;
  }
  const read = proof.roundTrip(base);
  if (read instanceof NoCase || validate(proof.schema, read).length > 0) {
    return false;
  }
  return !proof.wire.isText || validate(proof.schema, base).length === 0;
}
