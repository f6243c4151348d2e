import { expect, test } from "bun:test";
import { BuiltInRules } from "../../src/index.ts";
import { createBasicTestCase, createTestContext } from "../../src/testing.ts";

test("a basic case is whole, and shares nothing with another", () => {
  const testCase = createBasicTestCase({ name: "Mine" });
  expect(testCase).toMatchObject({
    name: "Mine",
    method: "GET",
    path: "/test",
    body: null,
    expectedStatusCode: 200,
  });
  testCase.headers.push({ key: "a", value: 1 });
  expect(createBasicTestCase().headers).toEqual([]);
});

test("a context takes an operation, a valid case and settings", () => {
  const { operation, validCase, values, document } = createTestContext({
    operation: { method: "POST", path: "/users", statuses: ["201"] },
    validCase: { body: { a: 1 } },
    settings: { exampleValues: { email: { template: "me%s@example.org" } } },
  });
  expect(validCase).toMatchObject({
    method: "POST",
    path: "/users",
    body: { a: 1 },
    expectedStatusCode: 201,
  });
  expect([operation.name, document.operations]).toEqual(["post /users", [operation]]);
  expect(values.generate({ type: "string", format: "email" })).toBe("me0@example.org");
});

test("the built-in rules run in a context, on a schema as it is written", () => {
  const rules = new BuiltInRules();
  const scheme = {
    id: "key",
    type: "apiKey",
    carrier: { in: "header", name: "X-Key" },
    scopes: [],
  };
  const context = createTestContext({ operation: { security: [[scheme]] } });
  const offers = rules
    .simpleSchemaValidationRules()
    .flatMap((rule) => [...rule.apply({ type: "string", maxLength: 2 }, context)]);
  expect(
    offers.find((offer) => offer.buildDescription() === "Out Of Maximum Length String").value,
  ).toHaveLength(3);
  expect([...rules.authValidationRules()[0].apply(context)]).toMatchObject([
    { expectedStatusCode: 401 },
  ]);
});
