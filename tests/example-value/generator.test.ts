import { describe, expect, test } from "bun:test";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { SchemaExampleValueGeneratorFactory } from "../../src/example-value.ts";
import { documentWith, generate } from "../support/generate.ts";

const create = (settings, more = {}) =>
  new SchemaExampleValueGeneratorFactory({ settings, ...more }).create();
const values = create();
const firstOf = (count, schema, generator = values) =>
  Array.from({ length: count }, (_, i) => generator.generate(schema, i));
const ajv = addFormats(new Ajv({ strict: false }));

test.each([
  [{ type: "string", example: "mine" }, ["mine", "b"]],
  [
    { type: "string", format: "uuid" },
    ["d5a5495b-cbdc-4237-a66e-000000000000", "d5a5495b-cbdc-4237-a66e-000000000001"],
  ],
  [{ type: "string", format: "email" }, ["test0@example.com", "test1@example.com"]],
  [{ type: "string", format: "date-time" }, ["2025-05-05T17:32:28Z", "2025-05-06T17:32:28Z"]],
  [{ type: ["null", "boolean"] }, [true, false, undefined]],
  [{ type: "integer", maximum: -3 }, [-3, -4]],
  [{ type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1 }, [0.5]],
  [{ type: "number", minimum: 0.58, maximum: 0.7, multipleOf: 0.01 }, [0.6]],
  [{ type: "integer", minimum: 2n ** 62n }, [2n ** 62n, 2n ** 62n + 1n]],
  [{ oneOf: [{ const: "x" }, { const: "y" }, { const: "z" }] }, ["x", "y", "z"]],
  [{ type: "array", items: { type: "number" } }, [[1], [2]]],
  [{ type: "array" }, [["a"]]],
  [{ prefixItems: [{ type: "string" }], contains: { type: "integer" } }, [["a", 1]]],
  [{ type: "string", format: "uuid4" }, ["d5a5495b-cbdc-4237-a66e-000000000000"]],
  [{ type: "string", contentEncoding: "base64" }, ["YTAw"]],
  [{ type: "string", minLength: 3, maxLength: 2 }, [undefined]],
  [
    { required: ["pattern", "__proto__"], properties: { pattern: { type: "integer" } } },
    [JSON.parse('{"pattern":1,"__proto__":"a"}')],
  ],
])("the variations of %#", (schema, expected) => {
  expect(firstOf(expected.length, schema)).toEqual(expected);
});

test.each(
  "date time date-time duration email uuid uri uri-reference hostname ipv4 ipv6 byte json-pointer".split(
    " ",
  ),
)("300 distinct items of the format %s", (format) => {
  const schema = {
    type: "array",
    minItems: 300,
    uniqueItems: true,
    items: { type: "string", format },
  };
  expect(ajv.validate(schema, values.generate(schema))).toBe(true);
});

test.each([
  [{ format: "email", minLength: 200 }],
  [{ format: "email", maxLength: 8 }],
  [{ format: "uri", maxLength: 12 }],
  [{ format: "hostname", minLength: 130 }],
  [{ format: "byte", minLength: 9 }],
  [{ format: "date-time", minLength: 23, maxLength: 23 }],
  [{ pattern: "^([a-z]{2}\\d)+$", minLength: 7, maxLength: 10 }],
  [{ pattern: "^x-", minLength: 5 }],
  [{ allOf: [{ pattern: "z$" }, { pattern: "^a" }], minLength: 4 }],
  [{ format: "email", pattern: "@corp\\.com$" }],
  [{ format: "date-time", pattern: "[+-]0\\d:00$" }],
  [{ format: "date", pattern: "^19" }],
])("a string of %j", (keywords) => {
  const schema = { type: "string", ...keywords };
  expect(ajv.validate(schema, values.generate(schema))).toBe(true);
});

describe("settings", () => {
  const properties = {
    plain: {},
    shown: { example: 1 },
    secret: { writeOnly: true, example: 2 },
    id: { readOnly: true },
  };

  test.each([
    [{ includeOptionalExampleProperties: true }, { properties }, { shown: 1, secret: 2 }],
    [{ fullExample: true, includeWriteOnly: false }, { properties }, { plain: "a", shown: 1 }],
    [{ useSchemaExampleFallback: true }, { type: "integer", examples: [4], default: 5 }, 4],
    [{ useSchemaExampleFallback: true }, { type: "integer", default: 5 }, 5],
    [{}, { type: "integer", default: 5 }, 1],
    [{ plainString: { validChars: "xy" } }, { minLength: 2 }, "xx"],
    [{ date: { startDate: "2020-02-29" } }, { format: "date" }, "2020-02-29"],
    [{ email: { template: "qa+%s@example.org" } }, { format: "email" }, "qa+0@example.org"],
    [
      { maxExampleDepth: 1 },
      { type: "object", required: ["a"], properties: { a: { minimum: 7 } } },
      undefined,
    ],
  ])("%j", (exampleValues, schema, expected) => {
    expect(create({ exampleValues }).generate(schema)).toEqual(expected);
  });

  test("patternGeneration", () => {
    const patternGeneration = { defaultMinLength: 5, spaceChars: "\t", anyPrintableChars: "#" };
    expect(create({ patternGeneration }).generate({ pattern: "^\\s.+$" })).toBe("\t####");
  });
});

describe("providers", () => {
  const fixed = (id, value) => ({ id, provide: () => value });

  test("an extra one comes first, and its invalid answers are passed over", () => {
    const generator = create({}, { extraProviders: [fixed("seven", 7)] });
    expect([
      generator.generate({ type: "integer" }),
      generator.generate({ type: "string" }),
    ]).toEqual([7, "a"]);
  });

  test("an unknown id warns, and a repeated one is an error", () => {
    const warnings = [];
    expect(
      create(
        { exampleValues: { providers: ["nubmer"] } },
        { warn: (text) => warnings.push(text) },
      ).generate({
        type: "integer",
      }),
    ).toBe(1);
    expect(warnings).toEqual([expect.stringContaining('Did you mean "number"')]);
    expect(() => create({}, { extraProviders: [fixed("enum", 1)] })).toThrow('"enum"');
  });
});

test.each([
  [
    { "text/plain": { example: "t" }, "application/xml": { example: "<x/>" } },
    "<x/>",
    "application/xml",
  ],
  [
    { "application/problem+json": { examples: { b: { value: 2 }, a: { value: 1 } } } },
    1,
    "application/problem+json",
  ],
  [{ "application/xml": { schema: { type: "string" } } }, null, "application/xml"],
  [
    {
      "application/json": {
        schema: {
          required: ["id", "key"],
          properties: {
            id: { readOnly: true, default: 3 },
            key: { writeOnly: true },
            hint: { example: "h" },
            more: {},
          },
        },
      },
    },
    { id: 3, hint: "h" },
    "application/json",
  ],
])("the expected body of response %#", async (content, expectedBody, responseBodyMediaType) => {
  const { valid } = await generate(documentWith({ responses: { default: { content } } }));
  expect(valid).toMatchObject({ responseBodyMediaType });
  expect(valid.expectedBody).toEqual(expectedBody);
});
