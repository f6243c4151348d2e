import { findShadowedBranches, SHADOWED } from "../../schema/branches.ts";
import { conjoin, listAllOfMembers } from "../../schema/conjunction.ts";
import { merge } from "../../schema/merge.ts";
import { findSchemaName, type Schema } from "../../spec/schema.ts";
import type { ComposedSchemaValidationRule, SchemaPart } from "../schema-rule.ts";

export class BranchSchemaValidationRule implements ComposedSchemaValidationRule {
  readonly id = "testgen.rules.composed.BranchSchemaValidationRule";
  readonly keywords = ["oneOf", "anyOf"];

  getRuleName(): string {
    return "Branch";
  }

  *parts(schema: Schema): Iterable<SchemaPart> {
    for (const branches of merge(schema).$unions) {
      const shadowed = findShadowedBranches(branches);
      for (const [i, branch] of branches.entries()) {
        const name = listAllOfMembers(branch).slice(0, 2).map(findSchemaName).find(Boolean);
        yield {
          schema: conjoin(schema, branch),
          prefix: "",
          adds: { schema: branch, qualifier: name ?? branch.title ?? String(i + 1) },
          skipReason: shadowed.includes(branch) ? SHADOWED : undefined,
        };
      }
    }
  }
}
