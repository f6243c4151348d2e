import { lazy } from "../../data/collections.ts";
import { isReadOnly } from "../../schema/conjunction.ts";
import { merge, propertySchema } from "../../schema/merge.ts";
import { admits } from "../../schema/types.ts";
import { ANY, type Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { LEGACY_PACKAGE } from "../rule-ids.ts";
import type { ComposedSchemaValidationRule, SchemaPart } from "../schema-rule.ts";

/** With any of these, one more property can change what the others have to be. */
const ENTANGLING = [
  "anyOf",
  "oneOf",
  "not",
  "if",
  "dependentRequired",
  "dependentSchemas",
  "maxProperties",
] as const;

export class ObjectItemSchemaValidationRule implements ComposedSchemaValidationRule {
  readonly id = `${LEGACY_PACKAGE}.rules.composed.ObjectItemSchemaValidationRule`;
  readonly keywords = [
    "properties",
    "patternProperties",
    "additionalProperties",
    "unevaluatedProperties",
  ];

  getRuleName(): string {
    return "Object Property";
  }

  *parts(schema: Schema, context: TestGenerationContext): Iterable<SchemaPart> {
    if (!admits(schema, "object")) {
      return;
    }
    const isEntangled = merge(schema).$members.some((member) =>
      ENTANGLING.some((keyword) => member[keyword] !== undefined),
    );
    for (const name of namesIn(schema, context)) {
      const property = propertySchema(schema, name);
      if (!property || property === ANY || isReadOnly(property)) {
        continue;
      }
      const base = lazy(() => context.values.object(schema, isEntangled ? name : undefined));
      yield {
        schema: property,
        prefix: `Object Property ${name} `,
        inside: { key: name, base },
      };
    }
  }
}

/** The declared names, then one that each pattern matches, and one for the rest. */
function namesIn(schema: Schema, { values }: TestGenerationContext): string[] {
  const patterns = Object.keys(schema.patternProperties ?? {});
  const hasRest = schema.additionalProperties || schema.unevaluatedProperties;
  const invented = (hasRest ? [...patterns, undefined] : patterns).flatMap(
    (pattern) => values.freshName(schema, pattern) ?? [],
  );
  return [...Object.keys(schema.properties ?? {}), ...invented];
}
