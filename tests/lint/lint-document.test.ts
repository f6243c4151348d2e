import { describe, expect, test } from "bun:test";
import { join, relative } from "node:path";
import { resolveConfig } from "../../src/config/config.ts";
import { lintDocument } from "../../src/lint/lint-document.ts";
import { withBody, withOperation } from "../spec/loading.ts";
import { folderWith } from "../support/scratch.ts";

const lint = (input) => lintDocument(input, resolveConfig().parserSettings);
const messagesOf = async (content) => (await lint({ content })).map(({ message }) => message);
const ofSchema = (A) => messagesOf(withOperation({}, { components: { schemas: { A } } }));

async function lintFiles(files) {
  const folder = folderWith(files);
  const findings = await lint({ path: join(folder, "api.yaml") });
  return findings.map(
    (one) =>
      `${relative(folder, one.file)}:${one.line}:${one.column} ${one.severity} ${one.message}`,
  );
}

const HEAD = "openapi: 3.0.3\ninfo: {title: t, version: '1'}\n";

describe("constraints that nothing satisfies", () => {
  test.each([
    [{ minLength: 5, maxLength: 2 }, '"minLength" 5 is above "maxLength" 2'],
    [{ pattern: "^\\d{4}$", maxLength: 3 }, '"pattern" needs 4 characters'],
    [{ allOf: [{ minItems: 3 }, { maxItems: 2 }] }, '"minItems" 3 is above "maxItems" 2'],
    [{ uniqueItems: true, minItems: 3, items: { enum: [1, 2] } }, "3 distinct items"],
    [{ exclusiveMinimum: 1, maximum: 1 }, "no number is > 1 and <= 1"],
    [{ type: "integer", minimum: 1.2, maximum: 1.8 }, "no integer is >= 1.2 and <= 1.8"],
    [{ multipleOf: 0.25, minimum: 0.3, exclusiveMaximum: 0.5 }, "no multiple of 0.25"],
    [{ type: "integer", format: "int32", minimum: 3e9 }, "outside int32"],
    [{ allOf: [{ type: "string" }, { type: "object" }] }, "no type in common"],
    [{ allOf: [{ enum: [1] }, { enum: [2] }] }, 'no "enum" value in common'],
    [{ enum: ["long"], maxLength: 2 }, 'every member of "enum"'],
    [{ required: ["a"], additionalProperties: false }, '"a" is required, but not allowed'],
    [{ required: ["a", "b"], maxProperties: 1 }, '"maxProperties"'],
    [{ allOf: [{ allOf: [{ minimum: 2, maximum: 1 }] }] }, "no number is >= 2 and <= 1"],
  ])("%j", async (schema, cause) => {
    expect(await ofSchema(schema)).toEqual([expect.stringContaining(cause)]);
  });

  test.each([
    { minimum: 1, maximum: 1 },
    { multipleOf: 0.01, minimum: 0.58, maximum: 0.58 },
    { type: ["string", "integer"], minLength: 5, maxLength: 2 },
    { type: "integer", maximum: 9223372036854775807n },
    { required: ["a"], properties: { a: { writeOnly: true } }, examples: [{}] },
  ])("%p has no finding", async (schema) => expect(await ofSchema(schema)).toEqual([]));
});

test("each kind of finding has its file, line and column", async () => {
  const findings = await lintFiles({
    "api.yaml": `${HEAD}paths:\n  /a: {$ref: paths/a.yaml}\ncomponents:\n  schemas:\n    Gone: {$ref: '#/no'}`,
    "paths/a.yaml": [
      "get:",
      "  sumary: typo",
      "  parameters:",
      "    - {name: q, in: query, schema: {$ref: ../q.yaml}, examples: {long: {value: abcd}}}",
      "  responses: {200: {description: ok}}",
    ].join("\n"),
    "q.yaml":
      "type: string\nmaxLength: 3\npattern: '(['\ndefault: 5\nnot: {$ref: '#/x-r'}\nx-r: {type: array, minItems: -1}",
  });
  expect(findings).toEqual([
    'api.yaml:7:12 error The reference "#/no" leads nowhere.',
    "paths/a.yaml:2:3 error Property sumary is not expected to be here.",
    'paths/a.yaml:4:73 warning The example breaks "maxLength".',
    "q.yaml:3:1 warning This pattern cannot be read, so it is neither met nor tested.",
    'q.yaml:3:1 error format must match format "regex".',
    'q.yaml:4:1 warning The default breaks "type".',
    expect.stringMatching(/^q\.yaml:6:1 warning An array without "items"/),
    expect.stringMatching(/^q\.yaml:6:20 warning "minItems" has a value that it cannot have/),
    expect.stringMatching(/^q\.yaml:6:20 error minimum must be >= 0/),
  ]);
});

test("an example of a body is held against its schema, unless it is the text of another format", async () => {
  const schema = { type: "object", properties: { n: { maximum: 1 } } };
  const content = {
    "application/json": { schema, example: { n: 2 } },
    "text/xml": { schema, example: "<a/>" },
  };
  expect(await messagesOf(withOperation({ requestBody: { content } }))).toEqual([
    expect.stringMatching(/^The example breaks "maximum" of #.* at \/n\.$/),
  ]);
});

test("a version that is a number is an error, and the rest is still checked", async () => {
  expect(await lintFiles({ "api.yaml": "swagger: 2.0\npaths: {}" })).toEqual([
    'api.yaml:1:1 error "swagger" must be text such as "2.0".',
    "api.yaml:1:1 error This must have required property 'info'.",
  ]);
});

test("a loop of references and a missing path item are findings", async () => {
  const schemas = { A: { $ref: "#/components/schemas/B" }, B: { $ref: "#/components/schemas/A" } };
  const rest = { components: { schemas }, paths: { "/a": { $ref: "#/gone" } } };
  expect((await messagesOf(withBody({}, rest))).join(" ")).toMatch(
    /leads nowhere.*leads back to itself/,
  );
});

test("files that refer to each other are no finding", async () => {
  const files = {
    "api.yaml": `${HEAD}paths: {}\ncomponents: {schemas: {A: {$ref: a.yaml}, M: {type: string}}}`,
    "a.yaml": "properties: {'b {c}': {$ref: b.yaml}, again: {$ref: b.yaml}}",
    "b.yaml": "properties: {a: {$ref: a.yaml}, m: {$ref: 'api.yaml#/components/schemas/M'}}",
  };
  expect(await lintFiles(files)).toEqual([]);
});
