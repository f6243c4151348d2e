import { admits } from "../../schema/types.ts";
import { ANY, type Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

const ROOM_FOR_A_MATCH = 64;

export class OutOfMaximumLengthStringSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("OutOfMaximumLengthString");
  readonly keywords = ["maxLength"];

  getRuleName(): string {
    return "Out Of Maximum Length String";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.maxLength === undefined || !admits(schema, "string")) {
      return;
    }
    const length = schema.maxLength + 1;
    yield* alternatives(this.getRuleName(), [
      context.values.stringOfLength(schema, length, length + ROOM_FOR_A_MATCH),
    ]);
    // A string of the pattern may hold what a path or a header cannot carry.
    if (schema.pattern) {
      yield* alternatives(this.getRuleName(), [context.values.stringOfLength(ANY, length)]);
    }
  }
}
