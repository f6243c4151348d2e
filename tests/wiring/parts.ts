import { Outcome, RuleValue, TestGenerationRunner } from "../../src/index.ts";
import { documentWith } from "../support/generate.ts";

export const DOCUMENT = documentWith(
  {
    operationId: "make",
    parameters: [
      { name: "p", in: "query", required: true, schema: { type: "string", "x-mark": true } },
    ],
    requestBody: {
      required: true,
      content: {
        "application/json": {
          schema: {
            type: "object",
            required: ["n"],
            properties: { n: { type: "integer", maximum: 5 } },
          },
        },
      },
    },
    security: [{ key: [] }],
  },
  { components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } } },
);

export const markRule = (id = "acme.Mark", changes = {}) => ({
  id,
  getRuleName: () => "Mark",
  apply: (schema) => (schema["x-mark"] ? [new RuleValue(id, "marked")] : []),
  ...changes,
});

export const provider = (id) => ({
  id,
  provideTestCases: (_, { validCase }) =>
    Outcome.of([{ ...validCase, name: id, expectedStatusCode: 400 }]),
});

export const valueProvider = (id, value = id) => ({
  id,
  provide: ({ type }) => (type === "string" ? value : undefined),
});

export const idsIn = (container, token) =>
  container.resolveAll(token).map(({ id }) => id.split(".").at(-1));

export async function generateWith(parts, testGenerationSettings = {}, document = DOCUMENT) {
  const { suites, report, encode } = await new TestGenerationRunner(parts).generate(document, {
    testGenerationSettings,
  });
  const cases = suites.flatMap(({ testCases }) => testCases);
  return {
    cases,
    report,
    encode,
    names: cases.map(({ name }) => name),
    errors: report.errors.map(({ message }) => message),
  };
}
