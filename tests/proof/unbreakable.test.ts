import { describe, expect, test } from "bun:test";
import * as fc from "fast-check";
import { explainUnbreakable } from "../../src/proof/unbreakable.ts";
import { matchesEverything } from "../../src/schema/pattern/matches-everything.ts";
import { compilePattern } from "../../src/schema/pattern/pattern.ts";
import { documentWith, forBody, forParameter, generate } from "../support/generate.ts";
import { randomSchema } from "../support/random-schemas.ts";

const object = (properties, more = {}) => ({ type: "object", properties, ...more });
const short = () => ({ type: "string", maxLength: 3 });

/** The one entry whose pointer ends so. It also holds the summary's counts to the entries. */
function findEntry(result, ending) {
  const entries = result.ledger();
  expect(result.report.coverage).toEqual({
    constraints: entries.filter(({ isUnbreakable }) => !isUnbreakable).length,
    covered: entries.filter(({ cases }) => cases.length > 0).length,
    unbreakable: entries.filter(({ isUnbreakable }) => isUnbreakable).length,
  });
  const found = entries.filter(({ constraint }) => constraint.pointer.endsWith(ending));
  expect(found).toHaveLength(1);
  return found[0];
}

const unbreakable = (words) => ({
  cases: [],
  isUnbreakable: true,
  note: expect.stringContaining(words),
});
const left = (words) => ({ cases: [], isUnbreakable: false, note: expect.stringContaining(words) });
const covered = { cases: expect.arrayContaining([expect.any(String)]), isUnbreakable: false };

describe("a constraint that no case can break is counted apart", () => {
  test("beside a branch that takes any object", async () => {
    const result = await forBody({ anyOf: [object({ a: short() }), { type: "object" }] });
    expect(findEntry(result, "/a/maxLength")).toMatchObject(
      unbreakable("takes every value of this type"),
    );
  });

  test("beside a branch that does not mention its property", async () => {
    const result = await forBody({
      anyOf: [object({ a: short() }, { required: ["a"] }), object({ b: short() })],
    });
    expect(findEntry(result, "/a/maxLength")).toMatchObject(
      unbreakable("whatever this property holds"),
    );
    expect(findEntry(result, "/required/0")).toMatchObject(
      unbreakable("whatever this property holds"),
    );
    expect(findEntry(result, "/b/maxLength")).toMatchObject(covered);
  });

  test("under a property that another member forbids", async () => {
    const result = await forBody({
      allOf: [object({ a: short() }, { additionalProperties: false }), object({ b: short() })],
    });
    expect(findEntry(result, "/b/maxLength")).toMatchObject(unbreakable("forbids this property"));
  });

  test.each([
    ["has two types", { allOf: [{ type: "string" }, { type: "object" }] }],
    [
      "is an object that forbids what it requires",
      object({}, { required: ["c"], additionalProperties: false }),
    ],
  ])("beside a required property that %s", async (_, b) => {
    const result = await forBody(object({ inner: object({ a: short(), b }, { required: ["b"] }) }));
    expect(findEntry(result, "/a/maxLength")).toMatchObject(unbreakable("can have no valid value"));
  });

  test.each(["path", "query"])(
    "a least length of 1 in a %s, where an empty value cannot be sent",
    async (where) => {
      const result = await forParameter({
        in: where,
        required: where === "path",
        schema: { minLength: 1, maxLength: 3 },
      });
      expect(findEntry(result, "/minLength")).toMatchObject(
        unbreakable(where === "path" ? "another route" : "empty"),
      );
    },
  );

  test("a least length of 1 on a list inside a query object", async () => {
    const schema = object(
      { id: short(), tags: { type: "array", minItems: 1 } },
      { required: ["id"] },
    );
    const result = await forParameter({ style: "deepObject", explode: true, schema });
    expect(findEntry(result, "/minItems")).toMatchObject(unbreakable("empty"));
  });

  test("a pattern that matches everything, and a format without a wrong value", async () => {
    const result = await forBody({ type: "string", pattern: "^[a-z]*", format: "uri-reference" });
    expect(findEntry(result, "/pattern")).toMatchObject(unbreakable("matches every string"));
    expect(findEntry(result, "/format")).toMatchObject(unbreakable("Servers agree on no value"));
  });

  test("the schema of a file", async () => {
    const result = await forBody(object({ a: short() }), { mediaType: "image/png" });
    expect(findEntry(result, "/maxLength")).toMatchObject(unbreakable("valid file"));
  });
});

describe("a constraint that might still get a case is not counted apart", () => {
  const ignoring = (id) => ({ settings: { ignoreSchemaValidationRules: [id] } });
  const NO_MAX_LENGTH = ignoring("OutOfMaximumLengthStringSchemaValidationRule");

  test("where it is hidden at one place only", async () => {
    const shared = { $ref: "#/components/schemas/Shared" };
    const schema = object({ hidden: { anyOf: [shared, { type: "object" }] }, plain: shared });
    const result = await forBody(schema, {
      components: { schemas: { Shared: object({ a: short() }) } },
      ...NO_MAX_LENGTH,
    });
    expect(findEntry(result, "/maxLength")).toMatchObject(left("Its rule is ignored."));
  });

  test("where a property that both branches declare tells them apart", async () => {
    const branches = [
      object({ kind: { enum: ["x"] }, a: short() }),
      object({ kind: { enum: ["y"] } }),
    ];
    expect(
      findEntry(await forBody({ anyOf: branches }, NO_MAX_LENGTH), "/maxLength").isUnbreakable,
    ).toBe(false);
  });

  test.each([
    ["optional", { allOf: [{ type: "string" }, { type: "object" }] }, []],
    ["read-only", { readOnly: true, allOf: [{ type: "string" }, { type: "object" }] }, ["b"]],
  ])("where a property without a valid value is %s", async (_, b, required) => {
    const result = await forBody(object({ a: short(), b }, { required }), NO_MAX_LENGTH);
    expect(findEntry(result, "/a/maxLength")).toMatchObject(left("Its rule is ignored."));
  });

  test("where only a limit or an unknown encoding stands in the way", async () => {
    const huge = await forBody({ type: "string", maxLength: 2 ** 31 - 1 });
    expect(findEntry(huge, "/maxLength")).toMatchObject(left("valueLimits.maxStringLength"));
    const packed = await forBody(object({ a: short() }), { mediaType: "application/x-msgpack" });
    expect(findEntry(packed, "/maxLength")).toMatchObject(
      left("does not say how application/x-msgpack"),
    );
  });

  test.each([
    ["OutOfMinimumLengthStringSchemaValidationRule", "/minLength", "Its rule is ignored."],
    ["MissedRequiredRequestBodyTestProvider", "/requestBody/required", "Its rule is ignored."],
    [
      "ObjectItemSchemaValidationRule",
      "/minLength",
      "The composed rule that leads to it is ignored.",
    ],
  ])("where %s is ignored", async (id, pointer, reason) => {
    const result = await forBody(object({ a: { type: "string", minLength: 1 } }), ignoring(id));
    expect(findEntry(result, pointer)).toMatchObject(left(reason));
  });

  test("an ignored rule is not blamed for what it has no value for", async () => {
    const result = await forBody({ type: "string", maxLength: 2 ** 31 - 1 }, NO_MAX_LENGTH);
    expect(findEntry(result, "/maxLength")).toMatchObject(left("valueLimits.maxStringLength"));
  });
});

test("a parameter is unbreakable as a credential only if every way to log in uses it", async () => {
  const key = (name) => ({ type: "apiKey", in: "query", name });
  const components = { securitySchemes: { key: key("key"), other: key("other") } };
  const parameters = [{ name: "key", in: "query", required: true, schema: {} }];
  const isUnbreakable = async (security) =>
    findEntry(await generate(documentWith({ parameters, security }, { components })), "/required")
      .isUnbreakable;
  expect(await isUnbreakable([{ key: [] }])).toBe(true);
  expect(await isUnbreakable([{ key: [] }, { other: [] }])).toBe(false);
});

test("no case breaks alone what the document alone is said to make unbreakable", async () => {
  const schemas = await fc.sample(randomSchema, { seed: 7, numRuns: 300 });
  let claims = 0;
  for (const schema of schemas) {
    const { suites, cases } = await forBody(schema);
    const reasons = explainUnbreakable(suites[0].operation.requestBody);
    claims += reasons.size;
    const alone = cases.filter(
      ({ evidence }) => evidence?.isIsolated && evidence.constraints.length === 1,
    );
    expect(
      alone.filter(({ evidence }) => reasons.has(evidence.constraints[0])).map(({ name }) => name),
    ).toEqual([]);
  }
  expect(claims).toBeGreaterThan(0);
});

test.each([
  ...[".*", "^[a-z]*", "\\d*$", "^(a|b*)", "^[\\s\\S]*$", "x|", "^[.\\w\\W]*$"].map((source) => [
    source,
    true,
  ]),
  ...["^.*$", ".+", "^$", "^[\\s\\S]+$", "^[\\s\\S]{0,9}$", "\\b", "^(?!a)", "^[^\\s\\S]*$"].map(
    (source) => [source, false],
  ),
])("whether %s matches every string: %p", (source, expected) => {
  expect(matchesEverything(compilePattern(source).root)).toBe(expected);
  const texts = ["", "a", "a\nb", "0123456789", "!"];
  expect(texts.every((text) => new RegExp(source, "u").test(text))).toBe(expected);
});
