import { describe, expect, test } from "bun:test";
import { forBody, forParameter } from "../support/generate.ts";

const inProperty = (schema, options) =>
  forBody({ type: "object", properties: { v: schema } }, options);
const string = (more) => ({ type: "string", ...more });
const integer = (more) => ({ type: "integer", ...more });
const number = (more) => ({ type: "number", ...more });
const array = (more) => ({ type: "array", items: integer(), ...more });
const object = (more) => ({ type: "object", ...more });

describe("a rule's value breaks its own keyword alone", () => {
  test.each([
    ["Above Max Items Array", array({ maxItems: 2, uniqueItems: true }), [1, 2, 3]],
    ["Below Min Items Array", array({ minItems: 3 }), [1, 1]],
    ["Non Unique Items Array", array({ minItems: 3, uniqueItems: true }), [1, 1, 3]],
    ["Array Item Invalid Type", array({ minItems: 3, uniqueItems: true }), ["abc", 2, 3]],
    ["Out Of Minimum Boundary Number", integer({ minimum: 0 }), -1],
    ["Out Of Minimum Boundary Number", number({ exclusiveMinimum: 0 }), 0],
    ["Out Of Minimum Boundary Number", integer({ minimum: 6, multipleOf: 6 }), 0],
    ["Out Of Maximum Boundary Number", number({ maximum: 10, multipleOf: 0.25 }), 10.25],
    [
      "Out Of Maximum Boundary Number",
      integer({ maximum: 9223372036854775806n }),
      9223372036854775807n,
    ],
    [
      "Out Of Maximum Boundary Number",
      integer({ maximum: 9223372036854776000n }),
      13835058055282164000n,
    ],
    ["Out Of Maximum Boundary Number", number({ format: "float", maximum: 1e9 }), 1.5e9],
    ["Out Of Minimum Length String", string({ minLength: 3, pattern: "^[0-9]+$" }), "11"],
    ["Out Of Maximum Length String", string({ maxLength: 4, pattern: "^(ab)+$" }), "ababab"],
    [
      "Out Of Maximum Length String",
      string({ maxLength: 20, format: "email" }),
      "aaaaaaaaa@example.com",
    ],
    ["MultipleOf Breaking", integer({ multipleOf: 5, maximum: 5 }), 4],
    ["Integer Breaking", integer(), 1.5],
    ["Integer Breaking", integer({ minimum: 10 }), 10.5],
    ["Wrong Int32 Format", integer({ format: "int32" }), 2147483648],
    ["Wrong Int32 Format", integer({ format: "int32", maximum: 5 }), -2147483649],
    ["Wrong Int64 Format", integer({ format: "int64" }), 9223372036854775808n],
    ["Below Integer Format Range", integer({ format: "int64" }), -9223372036854775809n],
    ["Invalid Enum Value", string({ enum: ["a"] }), "invalid_enum1"],
    ["Invalid Enum Value", string({ enum: ["A", "b"], maxLength: 1 }), "c"],
    ["Invalid Enum Value", integer({ enum: [1, 2] }), 3],
    ["Invalid Const Value", { const: true }, false],
    ["Wrong UUID Format", string({ format: "uuid" }), "8e258b27-c787-49ef-9539-11461b251ffg"],
    ["Wrong Email Format", string({ format: "email" }), "invalid.email.example.com"],
    ["Wrong Email Format", string({ format: "email", maxLength: 10 }), "z"],
    ["Wrong IPv4 Format", string({ format: "ipv4" }), "192.0.2.256"],
    ["Thirteen Month Date", string({ format: "date" }), "2017-13-21"],
    ["Five Digit Year DateTime", string({ format: "date-time" }), "10917-07-21T17:32:28Z"],
    [
      "Twenty Four Hour DateTime",
      string({ format: "date-time", pattern: "\\.\\d{3}Z$" }),
      "2017-07-21T24:32:28.000Z",
    ],
    ["Invalid Type", { type: "boolean" }, "not_boolean"],
    ["Invalid Type", string(), { invalid: "type" }],
    ["Invalid Type", { type: ["string", "object"] }, [["invalid", "type"]]],
    ["Missed Required Object Properties a", object({ required: ["a", "b"] }), { b: "a" }],
    [
      "Missed Required Object Properties a",
      object({ required: ["a"], minProperties: 1 }),
      { additionalProperty: "a" },
    ],
    [
      "Null For Required Property a",
      object({ required: ["a"], properties: { a: string() } }),
      { a: null },
    ],
    [
      "Unexpected Additional Property",
      object({ additionalProperties: false }),
      { unexpectedProperty: "unexpected-additional-property-value" },
    ],
    [
      "Unexpected Additional Property",
      object({ unevaluatedProperties: false, allOf: [{ required: ["a"], properties: { a: {} } }] }),
      { a: "a", unexpectedProperty: "unexpected-additional-property-value" },
    ],
    [
      "Unexpected Additional Property",
      object({ additionalProperties: false, patternProperties: { "^[a-z]": {} } }),
      { 0: "unexpected-additional-property-value" },
    ],
    ["Below Min Properties Object", object({ minProperties: 2, required: ["z"] }), { z: "a" }],
    [
      "Above Max Properties Object",
      object({ maxProperties: 1 }),
      { additionalProperty: "a", additionalProperty2: "a" },
    ],
    ["Invalid Property Name Too Long", object({ propertyNames: { maxLength: 2 } }), { aaa: "a" }],
    ["Missed Dependent Property b Of a", object({ dependentRequired: { a: ["b"] } }), { a: "a" }],
    [
      "Missed Required Object Properties b",
      object({ dependentSchemas: { a: { required: ["b"] } } }),
      { a: "a" },
    ],
    [
      "Object Property additionalProperty Invalid Type",
      object({ additionalProperties: integer() }),
      { additionalProperty: "abc" },
    ],
    [
      "Object Property x-a Invalid Type",
      object({ patternProperties: { "^x-[a-z]$": integer() } }),
      { "x-a": "abc" },
    ],
    [
      "Array Item 1 Invalid Type",
      { type: "array", prefixItems: [string(), integer()] },
      ["a", "abc"],
    ],
    [
      "Unexpected Additional Item",
      array({ prefixItems: [integer()], items: false }),
      [1, "unexpected-item"],
    ],
    [
      "Unexpected Additional Item",
      { prefixItems: [integer()], unevaluatedItems: false },
      [1, "unexpected-item"],
    ],
    ["Missed Contained Item", array({ contains: { const: 1 } }), [2]],
    [
      "Below Min Contains Array",
      array({ contains: { const: 1 }, minContains: 2, minItems: 2 }),
      [2, 1],
    ],
    ["Above Max Contains Array", array({ contains: { const: 7 }, maxContains: 1 }), [7, 7]],
    ["Forbidden Value", string({ not: { enum: ["root"] } }), "root"],
  ])("%s: %#", async (name, schema, wrong) => {
    const { body, evidence } = (await inProperty(schema)).named(`Object Property v ${name}`);
    expect(body).toEqual({ v: wrong });
    expect(evidence.isIsolated).toBe(true);
  });
});

test("where no value breaks a keyword alone, the case stays and the ledger says so", async () => {
  const result = await inProperty(string({ pattern: "^[A-Z]{2}$", maxLength: 2 }));
  expect(result.named("Out Of Maximum Length String").evidence.isIsolated).toBe(false);
  expect(
    result.ledger().find(({ constraint }) => constraint.keyword === "maxLength").note,
  ).toContain("alone");
});

test("overrideBasicTestData is used as given if it is invalid, and passed over if not", async () => {
  const settings = {
    overrideBasicTestData: { invalidEnumValue: "far too long", nonIntegerValue: 4 },
  };
  expect(
    (await inProperty(string({ enum: ["a"], maxLength: 1 }), { settings })).named("Enum Value").body
      .v,
  ).toBe("far too long");
  expect((await inProperty(integer(), { settings })).named("Integer Breaking").body.v).toBe(1.5);
});

describe("patterns as people write them", () => {
  test.each([
    ["^(?=.*[a-z])(?=.*[A-Z])(?=.*\\d)(?=.*[!@#]).{8,}$"],
    ["^\\p{L}+$", /^\p{L}+$/u],
    ["\\d{3}"],
    ["(?i)^sku-[a-z]+$", /^sku-[a-z]+$/i],
    ["\\A[[:alpha:]]{2}\\p{Digit}++\\z", /^[a-zA-Z]{2}\d+$/],
    ["^(?P<year>\\d{4})-(?P=year)$", /^(\d{4})-\1$/],
    ["/^[a-f0-9]{6}$/i", /^[a-f0-9]{6}$/i],
    ["^(?!admin$)[a-z]{5}$"],
    ["^\\p{javaUpperCase}\\p{InGreek}+$", /^\p{Lu}\p{Script=Greek}+$/u],
    ["^(a+)+b$"],
  ])("%s", async (...[pattern, meaning = new RegExp(pattern)]) => {
    const result = await forBody(
      object({
        required: ["v"],
        properties: { v: string({ pattern, minLength: 3, maxLength: 12 }) },
      }),
    );
    const wrong = result.named("Invalid Pattern");
    expect(result.valid.body.v).toMatch(meaning);
    expect(wrong.body.v).not.toMatch(meaning);
    expect(wrong.evidence.isIsolated).toBe(true);
  });

  test("catastrophic backtracking ends", async () => {
    const result = await inProperty(
      string({ pattern: "^(a|aa|a?)+(x+x+)+y$", minLength: 60, example: `${"a".repeat(80)}!` }),
    );
    expect(result.report.errors).toEqual([]);
    expect(result.named("Out Of Minimum Length String").body.v.length).toBeLessThan(60);
  });

  test("one that cannot be read is named, and its example is trusted", async () => {
    const result = await forParameter({
      required: true,
      schema: string({ pattern: "^(?R)[", example: "x1" }),
    });
    expect(result.valid.queryParams).toEqual({ p: "x1" });
    expect(result.names).toEqual(["Missed Required Query Parameter p"]);
    expect(result.warnings).toEqual([expect.stringContaining("cannot be read")]);
  });

  test("each pattern of an allOf gets a case", async () => {
    const result = await inProperty({
      allOf: [string({ pattern: "^[a-z0-9]+$" }), { pattern: "[0-9]" }],
    });
    const entries = result.ledger().filter(({ constraint }) => constraint.keyword === "pattern");
    expect(entries.map(({ cases }) => cases.length > 0)).toEqual([true, true]);
  });
});

test("boundary cases lie exactly on each bound, and expect success", async () => {
  const properties = {
    n: integer({ exclusiveMinimum: 0, maximum: 9 }),
    s: string({ minLength: 2, maxLength: 3 }),
    a: array({ maxItems: 2 }),
  };
  const { cases } = await forBody(object({ properties }), {
    settings: { includeBoundaryCases: true },
  });
  expect(
    cases
      .filter(({ expectedStatusCode }) => expectedStatusCode === 200)
      .map(({ name, body }) => [name, body]),
  ).toEqual([
    ["Valid Request Body: Object Property a At Max Items", { a: [1, 1] }],
    ["Valid Request Body: Object Property n At Maximum", { n: 9 }],
    ["Valid Request Body: Object Property n At Minimum", { n: 1 }],
    ["Valid Request Body: Object Property s At Maximum Length", { s: "aaa" }],
    ["Valid Request Body: Object Property s At Minimum Length", { s: "aa" }],
  ]);
});
