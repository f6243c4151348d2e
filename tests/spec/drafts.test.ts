import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { isValid } from "../../src/schema/validation/validate.ts";
import { readLoneSchema } from "../../src/spec/read-lone-schema.ts";
import { forBody, generate } from "../support/generate.ts";

const DRAFT_4 = "http://json-schema.org/draft-04/schema#";
const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const DRAFT_2019 = "https://json-schema.org/draft/2019-09/schema";
const DISPUTED = expect.stringContaining("lacks the keyword");

const integer = { type: "integer" };
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const verdicts = (schema, ...values) =>
  values.map((value) => isValid(readLoneSchema(schema), value));
const entryAt = (result, ending) =>
  result.ledger().find(({ constraint }) => constraint.pointer.endsWith(ending));

describe("dependencies", () => {
  const schema = {
    type: "object",
    required: ["card"],
    properties: { card: integer, cvc: integer, zip: integer },
    dependencies: { card: ["cvc"], cvc: { required: ["zip"] } },
  };

  test.each([
    ["$schema", { ...schema, $schema: DRAFT_7 }, {}],
    ["jsonSchemaDialect", schema, { jsonSchemaDialect: DRAFT_4 }],
  ])("get cases where %s names a draft that has them", async (_, written, rest) => {
    const result = await forBody(written, rest);
    expect(result.valid.body).toEqual({ card: 1, cvc: 1, zip: 1 });
    expect(entryAt(result, "/dependencies/card").cases).toHaveLength(1);
    expect(result.named("Properties zip").body).toEqual({ card: 1, cvc: 1 });
  });

  test.each(["3.0.3", "3.1.0"])(
    "shape the valid request of OpenAPI %s, and go to the ledger",
    async (version) => {
      const result = await forBody(schema, { version });
      expect(result.valid.body).toEqual({ card: 1, cvc: 1, zip: 1 });
      expect(entryAt(result, "/dependencies/card")).toMatchObject({ cases: [], note: DISPUTED });
      expect(entryAt(result, "/dependencies/cvc/required/0")).toMatchObject({
        cases: [],
        note: expect.any(String),
      });
    },
  );
});

describe("additionalItems", () => {
  test("closes a tuple", async () => {
    const result = await forBody({
      $schema: DRAFT_4,
      type: "array",
      items: [integer],
      additionalItems: false,
    });
    expect(entryAt(result, "/additionalItems").cases).toEqual([
      result.named("Unexpected Additional Item").name,
    ]);
    expect(result.warnings).toEqual([]);
  });

  test("shapes the items after the tuple, and only those, in any version", async () => {
    const schema = {
      type: "array",
      minItems: 2,
      items: [integer],
      additionalItems: { type: "boolean" },
    };
    const result = await forBody(schema, { version: "3.0.3" });
    expect(result.valid.body).toEqual([1, true]);
    expect(entryAt(result, "/additionalItems/type")).toMatchObject({ cases: [], note: DISPUTED });
  });

  test("means nothing without a tuple", () => {
    expect(verdicts({ $schema: DRAFT_7, items: integer, additionalItems: false }, [1, 2])).toEqual([
      true,
    ]);
  });
});

test("unevaluatedProperties in 3.0 keeps the valid request closed, and goes to the ledger", async () => {
  const schema = {
    allOf: [{ required: ["a"], properties: { a: integer } }],
    unevaluatedProperties: false,
  };
  const result = await forBody(schema, {
    version: "3.0.3",
    media: { example: { a: 2, stray: 1 } },
  });
  expect(result.valid.body).toEqual({ a: 1 });
  expect(entryAt(result, "/unevaluatedProperties")).toMatchObject({ cases: [], note: DISPUTED });
});

test("a keyword that is younger than the schema's draft gets no case", async () => {
  const result = await forBody({ $schema: DRAFT_4, properties: { a: { const: 3 } } });
  expect(entryAt(result, "/const")).toMatchObject({ cases: [], note: DISPUTED });
});

test("up to draft 7, what stands beside $ref is ignored, and draft 4 spells $id as id", () => {
  const beside = {
    definitions: { n: integer },
    properties: { a: { $ref: "#/definitions/n", maximum: 1 } },
  };
  expect(verdicts({ ...beside, $schema: DRAFT_7 }, { a: 2 }, { a: "x" })).toEqual([true, false]);
  expect(verdicts(beside, { a: 2 })).toEqual([false]);
  const byId = {
    $schema: DRAFT_4,
    definitions: { n: { id: "#count", ...integer } },
    items: { $ref: "#count" },
  };
  expect(verdicts(byId, [1], ["x"])).toEqual([true, false]);
});

describe("an empty enum", () => {
  const schema = { type: "object", properties: { never: { type: "string", enum: [] } } };
  const media = { example: { never: "x" } };

  test("allows no value", async () => {
    const result = await forBody(schema, { media });
    expect(result.valid.body).toEqual({});
    expect(result.named("Invalid Enum Value").body).toEqual({ never: "invalid_enum1" });
  });

  test("gets no case in 3.0, which forbids it", async () => {
    const result = await forBody(schema, { media, version: "3.0.3" });
    expect(result.valid.body).toEqual({});
    expect(entryAt(result, "/enum")).toMatchObject({ cases: [], note: DISPUTED });
  });
});

test("a string of JSON holds what its contentSchema describes", async () => {
  const contentSchema = { required: ["n"], properties: { n: integer } };
  const text = { type: "string", contentMediaType: "application/json", contentSchema };
  expect((await forBody({ required: ["text"], properties: { text } })).valid.body).toEqual({
    text: '{"n":1}',
  });
});

describe("dynamic references", () => {
  const list = {
    type: "array",
    minItems: 1,
    items: { $dynamicRef: "#item" },
    $defs: { any: { $dynamicAnchor: "item" } },
  };
  const binding = (item) => ({ $defs: { item: { $dynamicAnchor: "item", ...item } } });
  const both = {
    required: ["counts", "flags"],
    properties: { counts: ref("Counts"), flags: ref("Flags") },
  };

  test("a generic holds what it is bound to, and that gets cases", async () => {
    const result = await generate(
      join(import.meta.dir, "../../fixtures/faults/dynamic-ref-generic.yaml"),
    );
    expect(result.valid.body).toEqual({ entries: [{ cone: 1 }] });
    expect(result.named("cone Out Of Maximum Boundary Number").body).toEqual({
      entries: [{ cone: 13 }],
    });
    expect(result.warnings).toEqual([]);
  });

  test.each([
    ["with $id", (name) => ({ $id: name }), { $ref: "list" }],
    ["without $id", () => ({}), ref("List")],
  ])("one generic has two bindings in one body, %s", async (_, id, toList) => {
    const schemas = {
      List: { ...id("list"), ...list },
      Counts: { ...id("counts"), ...toList, ...binding(integer) },
      Flags: { ...id("flags"), ...toList, ...binding({ type: "boolean" }) },
    };
    const result = await forBody(both, { components: { schemas } });
    expect(result.valid.body).toEqual({ counts: [1], flags: [true] });
    expect(result.named("flags Array Item Invalid Type").body.flags).toEqual(["not_boolean"]);
  });

  test("a target that has only a plain anchor is not replaced", () => {
    const inner = {
      $id: "inner",
      items: { $dynamicRef: "#item" },
      $defs: { any: { $anchor: "item" } },
    };
    const outer = {
      $id: "http://localhost/outer",
      $ref: "inner",
      $defs: { ...binding(integer).$defs, inner },
    };
    expect(verdicts(outer, ["x"])).toEqual([true]);
  });

  test.each([
    [{}, { $dynamicAnchor: "node" }, { $dynamicRef: "#node" }],
    [{ $schema: DRAFT_2019 }, { $recursiveAnchor: true }, { $recursiveRef: "#" }],
  ])(
    "an extension of a recursive schema holds at every depth: %j %j",
    (draft, anchor, reference) => {
      const tree = { $id: "tree", ...anchor, properties: { child: reference } };
      const named = {
        ...draft,
        $id: "http://localhost/named",
        ...anchor,
        $ref: "tree",
        required: ["name"],
        $defs: { tree },
      };
      expect(verdicts(named, { name: 1, child: { name: 2 } }, { name: 1, child: {} })).toEqual([
        true,
        false,
      ]);
    },
  );

  test("one that leads nowhere is an error", async () => {
    const { report } = await forBody({ items: { $dynamicRef: "#gone" } }, { expectErrors: true });
    expect(report.errors).toMatchObject([
      { message: expect.stringContaining('"#gone" leads nowhere') },
    ]);
  });

  test("anchors that combine without end are an error, not a hang", async () => {
    const names = Array.from({ length: 11 }, (_, i) => `s${i}`);
    const properties = Object.fromEntries(names.map((name) => [name, { $ref: name }]));
    const schemas = Object.fromEntries(
      names.map((name) => [
        name,
        { $id: name, $dynamicAnchor: name, properties: structuredClone(properties) },
      ]),
    );
    const { report } = await forBody(ref("s0"), { components: { schemas }, expectErrors: true });
    expect(report.errors[0].message).toContain("Dynamic anchors are combined in more than");
  });
});
