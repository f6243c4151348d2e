import { expect, test } from "bun:test";
import { RuleValue } from "../../src/index.ts";
import { documentWith } from "../support/generate.ts";
import { generateWith, markRule } from "./parts.ts";

const marked = { type: "string", "x-mark": true };
const withRule = (rule = markRule()) => ({
  modules: [{ id: "m", extraSimpleSchemaRules: () => [rule] }],
});
const bodyOf = (schema, rest) =>
  documentWith({ requestBody: { content: { "application/json": { schema } } } }, rest);
const customCases = ({ cases }) => cases.filter(({ name }) => name.includes("acme.Mark"));

test.each(["query", "path", "header", "cookie"])(
  "a rule works in a %s parameter",
  async (location) => {
    const parameters = [{ name: "p", in: location, required: true, schema: marked }];
    const document = documentWith(
      { parameters },
      { path: location === "path" ? "/things/{p}" : "/things" },
    );
    const result = await generateWith(withRule(), {}, document);
    expect(customCases(result).map(({ rule }) => rule)).toEqual(["acme.Mark"]);
    expect(JSON.stringify(result.encode(customCases(result)[0]))).toContain("marked");
  },
);

test.each(["3.0.3", "3.1.0"])("a rule works at any depth of a body in %s", async (version) => {
  const reference = { $ref: "#/components/schemas/Marked" };
  const properties = {
    list: { type: "array", items: { type: "object", properties: { deep: reference } } },
    merged: { allOf: [{ type: "string" }, { "x-mark": true }] },
    union: { oneOf: [{ type: "integer" }, marked] },
  };
  const document = bodyOf(
    { type: "object", properties },
    { version, components: { schemas: { Marked: marked } } },
  );
  expect(customCases(await generateWith(withRule(), {}, document)).map(({ body }) => body)).toEqual(
    [{ list: [{ deep: "marked" }] }, { merged: "marked" }, { union: "marked" }],
  );
});

test.each(["acme.Mark", "Mark"])("a rule is ignored as %s, below the top too", async (name) => {
  const document = bodyOf({ type: "object", properties: { a: marked } });
  const result = await generateWith(withRule(), { ignoreSchemaValidationRules: [name] }, document);
  expect([customCases(result), result.report.warnings]).toEqual([[], []]);
});

test("a rule that names keywords has its values proved", async () => {
  const apply = () => [
    new RuleValue("acme.Mark valid", "ab"),
    new RuleValue("acme.Mark long", "abcd"),
  ];
  const document = documentWith({
    parameters: [{ name: "p", in: "query", schema: { type: "string", maxLength: 3 } }],
  });
  const result = await generateWith(
    withRule(markRule("acme.Mark", { keywords: ["maxLength"], apply })),
    {},
    document,
  );
  expect(customCases(result).map(({ queryParams }) => queryParams.p)).toEqual(["abcd"]);
});

test("a rule may be frozen, or keep private fields", async () => {
  class Private {
    #id = "acme.Mark";
    get id() {
      return this.#id;
    }
    getRuleName() {
      return this.#id;
    }
    apply(schema) {
      return markRule(this.#id).apply(schema);
    }
  }
  for (const rule of [Object.freeze(markRule()), new Private()]) {
    expect(customCases(await generateWith(withRule(rule)))).toHaveLength(1);
  }
});
