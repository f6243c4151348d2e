import { expect, test } from "bun:test";
import type { Schema } from "openapi-testgen";
import { createTestContext } from "openapi-testgen/testing";
import { suffixRule } from "./suffix-rule.ts";

const valuesFor = (schema: Schema) =>
  [...suffixRule.apply(schema, createTestContext())].map(({ value }) => value);

test("a valid value gets another ending", () => {
  expect(valuesFor({ type: "string", example: "cat.png", "x-suffix": ".png" })).toEqual([
    "cat.pnx",
  ]);
});

test("a schema without the extension gets no value", () => {
  expect(valuesFor({ type: "string" })).toEqual([]);
});
