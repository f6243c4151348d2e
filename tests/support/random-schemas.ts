import * as fc from "fast-check";
import { without } from "../../src/data/values.ts";

const some = (keywords, fixed = {}) =>
  fc.record(keywords, { requiredKeys: [] }).map((chosen) => ({ ...fixed, ...chosen }));
const rarely = (arbitrary) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary, weight: 1 });
const between = (min, max) => fc.integer({ min, max });
const oneOf = (...values) => fc.constantFrom(...values);

const FORMATS =
  "date date-time time duration email uuid uri hostname ipv4 ipv6 byte password".split(" ");
const PATTERNS = [
  "^[a-z]+$",
  "^[A-Z]{2}-\\d+$",
  "\\d",
  "^(?=.*\\d)(?=.*[A-Z]).+$",
  "^(ab|cd)+$",
  "^\\p{L}+$",
];
const name = oneOf("a", "b", "c", "required");

const scalar = fc.oneof(
  some(
    { minLength: between(0, 6), maxLength: between(4, 30), pattern: oneOf(...PATTERNS) },
    { type: "string" },
  ),
  some({ maxLength: between(36, 90) }, { type: "string" }).chain((base) =>
    oneOf(...FORMATS).map((format) => ({ ...base, format })),
  ),
  some(
    {
      minimum: between(-20, 20),
      exclusiveMaximum: between(10, 99),
      multipleOf: between(1, 7),
      format: oneOf("int32", "int64"),
    },
    { type: "integer" },
  ),
  some(
    {
      exclusiveMinimum: oneOf(-1.5, 0, 0.25),
      maximum: oneOf(0.75, 2, 1000),
      multipleOf: oneOf(0.25, 0.5, 3),
    },
    { type: "number" },
  ),
  oneOf(
    { type: "integer", format: "int8" },
    { type: "boolean" },
    { type: ["string", "null"] },
    { type: ["integer", "boolean"] },
    {},
  ),
  oneOf(
    { enum: ["a", "b"] },
    { type: "integer", enum: [1, 2, 5] },
    { const: "x" },
    { const: 3 },
    { enum: [null, true, "a"] },
  ),
);

/** JSON Schemas that use every keyword which has a rule. Some of them have no valid value. */
export const randomSchema = fc
  .letrec((tie) => {
    const inner = tie("schema");
    const closing = rarely(fc.oneof(fc.constant(false), scalar));
    return {
      schema: fc.oneof(
        { maxDepth: 3, depthSize: "small" },
        scalar,
        tie("object"),
        tie("object"),
        tie("array"),
        tie("composed"),
      ),
      object: fc.record({
        type: fc.constant("object"),
        properties: fc.dictionary(name, inner, { maxKeys: 3, noNullPrototype: true }),
        required: fc.uniqueArray(name, { maxLength: 2 }),
        additionalProperties: closing,
        unevaluatedProperties: rarely(closing),
        patternProperties: rarely(fc.record({ "^x-": scalar })),
        propertyNames: rarely(oneOf({ maxLength: 24 }, { pattern: "^[a-zA-Z0-9-]+$" })),
        minProperties: rarely(between(1, 3)),
        maxProperties: rarely(between(2, 5)),
        dependentRequired: rarely(fc.constant({ a: ["b"] })),
        dependentSchemas: rarely(fc.constant({ b: { required: ["c"] } })),
      }),
      array: fc.record({
        type: fc.constant("array"),
        items: fc.oneof(inner, inner, closing),
        prefixItems: rarely(fc.array(scalar, { minLength: 1, maxLength: 2 })),
        minItems: rarely(between(0, 3)),
        maxItems: rarely(between(2, 5)),
        uniqueItems: rarely(fc.boolean()),
        contains: rarely(oneOf({ type: "string" }, { type: "integer", minimum: 3 })),
        minContains: rarely(between(1, 2)),
        maxContains: rarely(between(2, 3)),
      }),
      composed: fc.oneof(
        ...["allOf", "anyOf", "oneOf"].map((keyword) =>
          fc.record({ [keyword]: fc.tuple(inner, inner) }),
        ),
        fc.record({ allOf: fc.tuple(tie("object"), tie("object")) }),
        fc.record({ allOf: fc.tuple(inner), not: scalar }),
        fc.record({
          type: fc.constant("object"),
          if: fc.constant({ properties: { kind: { const: "x" } }, required: ["kind"] }),
          then: tie("object"),
          else: tie("object"),
        }),
      ),
    };
  })
  // ajv lets an empty array pass `contains` where `prefixItems` stands beside it, so the two are kept apart.
  .schema.map((schema) =>
    JSON.parse(JSON.stringify(schema), (_, node) =>
      node?.contains && node.prefixItems ? without(node, "prefixItems") : node,
    ),
  );
