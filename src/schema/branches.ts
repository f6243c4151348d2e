import { own, sameValue } from "../data/values.ts";
import type { Schema } from "../spec/schema.ts";
import { listAllOfMembers } from "./conjunction.ts";
import { ownConstraints } from "./constraints.ts";
import { memoizeOnSchema } from "./memoize-on-schema.ts";
import { admits, collectKinds, listFamily, wantsInteger } from "./types.ts";

// A value is refused by `anyOf` or `oneOf` only if every branch refuses it. So a lenient branch
// hides the constraints of the others.

export const SHADOWED =
  "Another branch takes every value of this type, so a value that breaks it is still valid.";

const NESTING_KEYWORDS = [
  ...([
    "additionalProperties",
    "unevaluatedProperties",
    "patternProperties",
    "dependentSchemas",
  ] as const),
  ...([
    "items",
    "prefixItems",
    "unevaluatedItems",
    "anyOf",
    "oneOf",
    "if",
    "$advisory",
    "$unresolved",
  ] as const),
];

/**
 * Finds the branches of which every value, right or wrong, is taken by another branch that asks
 * only for a type.
 */
export function findShadowedBranches(branches: readonly Schema[]): Schema[] {
  const catchAlls = branches.filter(takesAnyValueOfItsType);
  if (catchAlls.length === 0) {
    return [];
  }
  return branches.filter(
    (branch) =>
      !catchAlls.includes(branch) && catchAlls.some((catchAll) => admitsAllKinds(catchAll, branch)),
  );
}

/**
 * Whether a branch takes any object, as long as the properties that it declares are right or
 * absent.
 */
export const isOpenObject = memoizeOnSchema((branch: Schema): boolean =>
  listAllOfMembers(branch).every(
    (member) => admits(member, "object") && hasOnlyTypeAndProperties(member),
  ),
);

export function declaresProperty(schema: Schema, name: string): boolean {
  return listAllOfMembers(schema).some(({ properties }) => own(properties, name) !== undefined);
}

/** Whether the open branch takes whatever the other one does under each name that both declare. */
export function agreesOnSharedProperties(open: Schema, other: Schema): boolean {
  const agrees = ([name, property]: [string, Schema]): boolean =>
    listFamily(other).every((member) =>
      takesSameValues(property, own(member.properties, name) ?? property),
    );
  return listAllOfMembers(open).every(({ properties = {} }) =>
    Object.entries(properties).every(agrees),
  );
}

function takesSameValues(property: Schema, other: Schema): boolean {
  return property === other || (asksOnlyForType(property) && sameValue(property.type, other.type));
}

function takesAnyValueOfItsType(branch: Schema): boolean {
  return asksOnlyForType(branch) && !wantsInteger(branch);
}

function asksOnlyForType(schema: Schema): boolean {
  return (
    schema.properties === undefined &&
    schema.allOf === undefined &&
    hasOnlyTypeAndProperties(schema)
  );
}

function hasOnlyTypeAndProperties(schema: Schema): boolean {
  if (NESTING_KEYWORDS.some((keyword) => schema[keyword] !== undefined)) {
    return false;
  }
  return ownConstraints(schema).every(({ keyword }) => keyword === "type");
}

function admitsAllKinds(catchAll: Schema, branch: Schema): boolean {
  const kinds = [...collectKinds(branch)].filter((kind) => kind !== "null");
  return kinds.length > 0 && kinds.every((kind) => admits(catchAll, kind));
}
