import { expect, test } from "bun:test";
import { generateSuites } from "../../src/index.ts";
import { documentWith } from "../support/generate.ts";

const names = Array.from({ length: 200 }, (_, index) => `property${index}`);
const properties = Object.fromEntries(names.map((name) => [name, { type: "boolean" }]));
const schema = { type: "object", required: names, properties };
const document = documentWith({ requestBody: { content: { "application/json": { schema } } } });
const valid = Object.fromEntries(names.map((name) => [name, true]));
const { property7, ...withoutSeventh } = valid;

const isDeferred = (testCase) =>
  Object.getOwnPropertyDescriptor(testCase, "body").get !== undefined;

async function findCase(ending) {
  const { suites, encode } = await generateSuites(document);
  return { testCase: suites[0].testCases.find(({ name }) => name.endsWith(ending)), encode };
}

test.each([
  ["Object Property property7 Invalid Type", { ...valid, property7: "not_boolean" }],
  ["Null For Required Property property7", { ...valid, property7: null }],
  ["Missed Required Object Properties property7", withoutSeventh],
])(
  "the case %s holds no copy of a wide body, even once it has been encoded",
  async (ending, body) => {
    const { testCase, encode } = await findCase(ending);
    expect(encode(testCase).body).toBe(JSON.stringify(body));
    expect(isDeferred(testCase)).toBe(true);
  },
);

test.each([
  ["a spread", (testCase) => ({ ...testCase })],
  ["JSON", (testCase) => JSON.parse(JSON.stringify(testCase))],
  ["structuredClone", (testCase) => structuredClone(testCase)],
  ["a frozen case", (testCase) => Object.freeze(testCase)],
])("%s has the body, in its usual place", async (_, copy) => {
  const copied = copy((await findCase("Missed Required Object Properties property7")).testCase);
  expect(copied.body).toEqual(withoutSeventh);
  expect(copied.body).toBe(copied.body);
  expect(Object.keys(copied)).toEqual(
    Object.keys((await findCase("Malformed Request Body")).testCase),
  );
});

test("a change inside the body stays, and so does a new body", async () => {
  const edited = await findCase("Missed Required Object Properties property7");
  edited.testCase.body.property8 = "edited";
  expect(edited.encode(edited.testCase).body).toContain('"property8":"edited"');

  const replaced = await findCase("Missed Required Object Properties property7");
  replaced.testCase.body = { mine: 1 };
  expect(replaced.encode(replaced.testCase).body).toBe('{"mine":1}');
});
