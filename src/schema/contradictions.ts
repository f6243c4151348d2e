import { own } from "../data/values.ts";
import { ANY, type Schema } from "../spec/schema.ts";
import { isReadOnly, listAllOfMembers } from "./conjunction.ts";
import { memoizeOnSchema } from "./memoize-on-schema.ts";
import { merge, propertySchema } from "./merge.ts";
import { collectKinds, hasType } from "./types.ts";

/** A schema may require itself, so the look into required properties has to end somewhere. */
const DEEPEST = 3;

/** Lists the properties that an object must have, although the schema allows no value for them. */
export const listImpossibleProperties = memoizeOnSchema((schema: Schema) =>
  listImpossibleBelow(schema, DEEPEST),
);

function listImpossibleBelow(schema: Schema, depthLeft: number): readonly string[] {
  const members = listAllOfMembers(schema);
  if (depthLeft === 0 || !members.some(({ required }) => required) || !isResolved(schema)) {
    return [];
  }
  return (merge(schema).required ?? []).filter((name) => {
    if (members.some(({ properties }) => isReadOnly(own(properties, name) ?? ANY))) {
      return false;
    }
    const property = propertySchema(schema, name);
    return property === false || allowsNoValue(property, depthLeft - 1);
  });
}

function allowsNoValue(schema: Schema, depthLeft: number): boolean {
  if (!isResolved(schema) || collectKinds(schema).has("null")) {
    return false;
  }
  const { type, enum: listed } = merge(schema);
  if (type === undefined) {
    return false;
  }
  if (type.length === 0 || listed?.every((value) => !hasType(value, type))) {
    return true;
  }
  return type === "object" && listImpossibleBelow(schema, depthLeft).length > 0;
}

function isResolved(schema: Schema): boolean {
  return listAllOfMembers(schema).every((member) => member.$unresolved === undefined);
}
