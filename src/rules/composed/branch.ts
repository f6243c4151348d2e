import { conjoin, listAllOfMembers } from "../../schema/conjunction.ts";
import { ownConstraints } from "../../schema/constraints.ts";
import { merge } from "../../schema/merge.ts";
import { admits, collectKinds, wantsInteger } from "../../schema/types.ts";
import { findSchemaName, type Schema } from "../../spec/schema.ts";
import type { ComposedSchemaValidationRule, SchemaPart } from "../schema-rule.ts";

const SHADOWED = "Another branch takes every value of this type, so a value that breaks it is still valid.";
const STRUCTURE = [
  "properties",
  "additionalProperties",
  "patternProperties",
  "items",
  "prefixItems",
  "allOf",
  "anyOf",
  "oneOf",
  "if",
] as const;

export class BranchSchemaValidationRule implements ComposedSchemaValidationRule {
  readonly id = "testgen.rules.composed.BranchSchemaValidationRule";
  readonly keywords = ["oneOf", "anyOf"];

  getRuleName(): string {
    return "Branch";
  }

  *parts(schema: Schema): Iterable<SchemaPart> {
    for (const branches of merge(schema).$unions) {
      const catchAlls = branches.filter(asksOnlyForType);
      for (const [i, branch] of branches.entries()) {
        const name = listAllOfMembers(branch).slice(0, 2).map(findSchemaName).find(Boolean);
        const isShadowed = !catchAlls.includes(branch) && catchAlls.some((other) => acceptsEveryValue(other, branch));
        yield {
          schema: conjoin(schema, branch),
          prefix: "",
          adds: { schema: branch, qualifier: name ?? branch.title ?? String(i + 1) },
          skipReason: isShadowed ? SHADOWED : undefined,
        };
      }
    }
  }
}

function asksOnlyForType(branch: Schema): boolean {
  const hasStructure = STRUCTURE.some((keyword) => branch[keyword] !== undefined) || branch.$advisory !== undefined;
  return !hasStructure && !wantsInteger(branch) && ownConstraints(branch).every(({ keyword }) => keyword === "type");
}

function acceptsEveryValue(catchAll: Schema, branch: Schema): boolean {
  const kinds = [...collectKinds(branch)].filter((kind) => kind !== "null");
  return kinds.length > 0 && kinds.every((kind) => admits(catchAll, kind));
}
