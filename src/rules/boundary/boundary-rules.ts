import { computeStep, findBound, nextMultiple, type Sign } from "../../schema/bounds.ts";
import { admits, type Kind } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

type ValueAt = (schema: Schema, context: TestGenerationContext) => unknown;

function boundaryRule(
  name: string,
  kind: Kind,
  keywords: readonly (keyof Schema)[],
  valueAt: ValueAt,
): SimpleSchemaValidationRule {
  return {
    id: `testgen.rules.boundary.${name.replaceAll(" ", "")}SchemaValidationRule`,
    keywords,
    getRuleName: () => name,
    apply(schema, context) {
      const applies =
        admits(schema, kind) && keywords.some((keyword) => schema[keyword] !== undefined);
      return applies ? alternatives(name, [valueAt(schema, context)]) : [];
    },
  };
}

/** The last valid number. An exclusive bound has one only where numbers come in steps. */
const numberAt =
  (end: Sign): ValueAt =>
  (schema) => {
    const [bound, step] = [findBound(schema, end), computeStep(schema)];
    if (bound && step !== undefined) {
      return nextMultiple(bound.value, step, end === 1 ? -1 : 1, bound.isExclusive);
    }
    return bound?.isExclusive ? undefined : bound?.value;
  };

const stringAt =
  (keyword: "minLength" | "maxLength"): ValueAt =>
  (schema, { values }) =>
    values.stringOfLength(schema, schema[keyword] ?? 0);

const arrayAt =
  (keyword: "minItems" | "maxItems"): ValueAt =>
  (schema, { values }) =>
    values.array(schema, { length: schema[keyword] ?? 0 });

const objectAt =
  (keyword: "minProperties" | "maxProperties"): ValueAt =>
  (schema, { values }) => {
    const object = values.grown(schema, values.object(schema), schema[keyword] ?? 0);
    return Object.keys(object).length === schema[keyword] ? object : undefined;
  };

/** Rules whose values lie exactly on a bound, and so must be accepted. */
export function boundaryRules(): SimpleSchemaValidationRule[] {
  return [
    boundaryRule("At Minimum", "number", ["minimum", "exclusiveMinimum"], numberAt(-1)),
    boundaryRule("At Maximum", "number", ["maximum", "exclusiveMaximum"], numberAt(1)),
    boundaryRule("At Minimum Length", "string", ["minLength"], stringAt("minLength")),
    boundaryRule("At Maximum Length", "string", ["maxLength"], stringAt("maxLength")),
    boundaryRule("At Min Items", "array", ["minItems"], arrayAt("minItems")),
    boundaryRule("At Max Items", "array", ["maxItems"], arrayAt("maxItems")),
    boundaryRule("At Min Properties", "object", ["minProperties"], objectAt("minProperties")),
    boundaryRule("At Max Properties", "object", ["maxProperties"], objectAt("maxProperties")),
  ];
}
