import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { isSurelyValid } from "../../src/providers/whole-case.ts";
import { fixture } from "../support/cli.ts";
import { documentWith, generate } from "../support/generate.ts";

const judge =
  (suites) =>
  (testCase, { operation }) =>
    isSurelyValid(testCase, operation, { operations: suites.map((one) => one.operation) });

const DOCUMENTS = [
  "shop.yaml",
  "library/swagger-2.0.yaml",
  ...readdirSync(fixture("reported")).map((name) => `reported/${name}`),
];

test.each(DOCUMENTS)("no case that breaks a constraint of %s is taken for valid", async (name) => {
  const { suites } = await generate(fixture(name));
  const isValid = judge(suites);
  const misjudged = suites.flatMap((one) =>
    one.suite.testCases.filter(
      (testCase) => one.evidenceOf(testCase)?.element && isValid(testCase, one),
    ),
  );
  expect(misjudged).toEqual([]);
});

test("each valid request of the shop is known to be so", async () => {
  const { suites } = await generate(fixture("shop.yaml"));
  expect(suites.map((one) => judge(suites)(one.validCase, one))).toEqual(suites.map(() => true));
});

const parameter = (where, schema, required = false) => ({
  parameters: [{ name: "p", in: where, required, schema }],
});
const body = (schema, type = "application/json", required = true) => ({
  requestBody: { required, content: { [type]: { schema } } },
});
const field = (schema) => ({ type: "object", properties: { n: schema } });
const upTo = (maximum) => ({ type: "integer", maximum });
const FORM = "application/x-www-form-urlencoded";
const KEY = {
  components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } },
};

test.each([
  ["a header's limit is raised", parameter("header", upTo(1)), parameter("header", upTo(2)), true],
  ["a cookie's limit is raised", parameter("cookie", upTo(1)), parameter("cookie", upTo(2)), true],
  ["a field's limit is raised", body(field(upTo(1))), body(field(upTo(2))), true],
  ["a form's limit is raised", body(field(upTo(1)), FORM), body(field(upTo(2)), FORM), true],
  ["a limit is lowered", body(field(upTo(1))), body(field(upTo(0))), false],
  [
    "another field is required too",
    body(field(upTo(1))),
    body({ ...field(upTo(2)), required: ["m"] }),
    false,
  ],
  [
    "a parameter is required too",
    body(field(upTo(1))),
    { ...body(field(upTo(2))), ...parameter("query", {}, true) },
    false,
  ],
  [
    "a credential is needed too",
    body(field(upTo(1))),
    { ...body(field(upTo(2))), security: [{ key: [] }] },
    false,
  ],
  ["the media type is another", body(field(upTo(1))), body(field(upTo(2)), FORM), false],
  [
    "a pattern cannot be read",
    body({ type: "string", maxLength: 1 }),
    body({ type: "string", pattern: "(" }),
    false,
  ],
  [
    "a string may be longer",
    body({ type: "string", maxLength: 1 }),
    body({ type: "string", maxLength: 2 }),
    true,
  ],
])("where %s", async (_, before, after, isValid) => {
  const [old, now] = await Promise.all(
    [before, after].map((operation) => generate(documentWith(operation, KEY))),
  );
  const kept = old.cases.find(({ name }) => name.includes("Out Of Maximum"));
  expect(judge(now.suites)(kept, now.suites[0])).toBe(isValid);
});
