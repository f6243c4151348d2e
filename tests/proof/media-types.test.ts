import { expect, test } from "bun:test";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import * as fc from "fast-check";
import { forBody } from "../support/generate.ts";
import { readBody } from "../support/read-bodies.ts";

const maybe = (...values) => fc.constantFrom(undefined, undefined, ...values);

const scalar = fc.constantFrom(
  { type: "string" },
  { type: "string", minLength: 1, maxLength: 4 },
  { type: "string", pattern: "^[a-z]+$" },
  { type: "string", pattern: "^[^ ]+$" },
  { type: "string", enum: ["a b", "<&>", '"+%41'] },
  { type: "string", format: "date" },
  { type: "integer", minimum: 0, maximum: 9 },
  { type: "number", multipleOf: 0.5 },
  { type: "boolean" },
);

const listOf = (items) =>
  fc.record({
    type: fc.constant("array"),
    items,
    minItems: maybe(1, 2),
    maxItems: maybe(2, 3),
    uniqueItems: maybe(true),
    xml: maybe({ wrapped: true }),
  });

const objectOf = (property) =>
  fc
    .record({
      type: fc.constant("object"),
      properties: fc.record({ a: property, b: scalar, c: scalar }),
      required: fc.subarray(["a", "b", "c"]),
      additionalProperties: maybe(false),
      propertyNames: maybe(
        { pattern: "^[A-Za-z0-9_.-]+$" },
        { pattern: "^[a-z]+$" },
        { maxLength: 9 },
      ),
      minProperties: maybe(2),
      xml: maybe({ attribute: true }, { name: "unexpectedProperty" }),
    })
    .map(({ xml, properties, ...rest }) => ({
      ...rest,
      properties: { ...properties, c: { ...properties.c, xml } },
    }));

const form = objectOf(fc.oneof(scalar, listOf(scalar), objectOf(scalar), listOf(objectOf(scalar))));

/** A tolerant server turns text into the type that it wants. */
function createJudge(schema, coerceTypes) {
  return addFormats(
    new Ajv({ strict: false, validateSchema: false, meta: false, coerceTypes }),
  ).compile(schema);
}

test.each([
  ["application/json", form, false],
  ["application/jwt", form, false],
  ["application/yaml", form, false],
  ["application/xml", form, true],
  ["application/x-www-form-urlencoded", form, true],
  ["multipart/form-data", form, true],
  ["multipart/mixed", form, true],
  ["multipart/related", form, true],
  ["text/plain", scalar, true],
])(
  "as another parser reads %s, the valid request is valid and every case is not",
  async (mediaType, schemas, isText) => {
    let judged = 0;
    const property = fc.asyncProperty(schemas, async (generated) => {
      const schema = JSON.parse(JSON.stringify(generated));
      const { cases } = await forBody(schema, { mediaType, settings: { includeValidCase: true } });
      const accepts = createJudge(schema, isText);
      for (const { name, request, rule } of cases) {
        if (rule?.includes(".providers.")) {
          continue;
        }
        const isAccepted = accepts(await readBody(request, schema));
        expect([name, request.body, isAccepted]).toEqual([name, request.body, rule === null]);
        judged++;
      }
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 7),
      numRuns: Number(process.env.RUNS ?? 15),
    });
    expect(judged).toBeGreaterThan(20);
  },
);
