import { leastMatches } from "../../example-value/build-array.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class UnexpectedAdditionalItemSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("UnexpectedAdditionalItem");
  readonly keywords = ["items", "unevaluatedItems"];

  getRuleName(): string {
    return "Unexpected Additional Item";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.items !== false && schema.unevaluatedItems !== false) {
      return;
    }
    const items = context.values.array(schema, {
      length: schema.prefixItems?.length ?? leastMatches(schema),
    });
    if (items) {
      yield* alternatives(
        this.getRuleName(),
        ["unexpected-item", 1].map((item) => [...items, item]),
      );
    }
  }
}
