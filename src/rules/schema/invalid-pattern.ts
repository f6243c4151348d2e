import { listKeywordValues } from "../../schema/derive.ts";
import { merge } from "../../schema/merge.ts";
import { compilePattern } from "../../schema/pattern/pattern.ts";
import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { LEGACY_PACKAGE } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { listMismatches } from "../wrong-strings.ts";

export class InvalidPatternSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = `${LEGACY_PACKAGE}.pattern.support.InvalidPatternSchemaValidationRule`;
  readonly keywords = ["pattern"];

  getRuleName(): string {
    return "Invalid Pattern";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (!admits(schema, "string")) {
      return;
    }
    for (const [i, source] of listKeywordValues(schema, "pattern").entries()) {
      if (compilePattern(source).root === undefined) {
        const holder = merge(schema).$members.find(({ pattern }) => pattern === source);
        context.warn(
          `The pattern ${JSON.stringify(source)} cannot be read, and is not tested.`,
          holder?.$pointer,
        );
      }
      yield* alternatives(
        i === 0 ? this.getRuleName() : `${this.getRuleName()} ${i + 1}`,
        listMismatches(source, schema, context),
      );
    }
  }
}
