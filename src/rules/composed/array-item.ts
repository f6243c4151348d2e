import { lazy } from "../../data/collections.ts";
import { leastMatches, plainLength } from "../../example-value/build-array.ts";
import { itemSchema } from "../../schema/merge.ts";
import { admits } from "../../schema/types.ts";
import { ANY, type Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { LEGACY_PACKAGE } from "../rule-ids.ts";
import type { ComposedSchemaValidationRule, SchemaPart } from "../schema-rule.ts";

export class ArrayItemSchemaValidationRule implements ComposedSchemaValidationRule {
  readonly id = `${LEGACY_PACKAGE}.rules.composed.ArrayItemSchemaValidationRule`;
  readonly keywords = ["items", "prefixItems", "unevaluatedItems"];

  getRuleName(): string {
    return "Array Item";
  }

  *parts(schema: Schema, { values }: TestGenerationContext): Iterable<SchemaPart> {
    if (
      (schema.items ?? schema.prefixItems ?? schema.unevaluatedItems) === undefined ||
      !admits(schema, "array")
    ) {
      return;
    }
    for (let index = 0; index <= (schema.prefixItems?.length ?? 0); index++) {
      const item = itemSchema(schema, index);
      if (!item || item === ANY) {
        continue;
      }
      // The items that `contains` needs come last, so that the wrong one takes the place of none of
      // them.
      const roomy = Math.min(index + 1 + leastMatches(schema), schema.maxItems ?? Infinity);
      const length = Math.max(plainLength(schema), roomy, index + 1);
      const base = lazy(
        () =>
          values.array(schema, { length }) ??
          values.array(schema, { length: index, matches: 0 }) ??
          [],
      );
      yield {
        schema: item,
        prefix: index === 0 ? "Array Item " : `Array Item ${index} `,
        inside: { key: index, base },
      };
    }
  }
}
