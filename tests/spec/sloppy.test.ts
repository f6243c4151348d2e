import { describe, expect, test } from "bun:test";
import { bodySchema, load } from "./loading.ts";

const BODY = "#/paths/~1a/post/requestBody/content/application~1json/schema";

/** The schema stands on line 4. */
async function readSchema(schema) {
  const text = `openapi: 3.0.3\npaths:\n  /a: {post: {requestBody: {content: {application/json: {schema:\n   ${schema}}}}}}`;
  const { operation, warnings } = await load({ text });
  return { schema: bodySchema(operation), warnings: warnings() };
}

const loadPaths = (paths, rest = "") => load({ text: `openapi: 3.0.3\npaths:\n${paths}\n${rest}` });

describe("a sloppy schema reads as its clean twin, with one warning at its place", () => {
  test.each([
    [
      "{properties: {a: {required: true}}}",
      "{properties: {a: {}}, required: [a]}",
      "/properties/a/required",
    ],
    ["{required: a}", "{required: [a]}", "/required"],
    ["{required: true}", "{}", "/required"],
    ["{minimum: '1.5'}", "{minimum: 1.5}", "/minimum"],
    ["{maximum: '9223372036854775807'}", "{maximum: 9223372036854775807}", "/maximum"],
    ["{maxLength: '10'}", "{maxLength: 10}", "/maxLength"],
    ["{maxLength: ten}", "{}", "/maxLength"],
    ["{uniqueItems: 'true'}", "{uniqueItems: true}", "/uniqueItems"],
    ["{nullable: yes}", "{nullable: true}", "/nullable"],
    ["{additionalProperties: 'false'}", "{additionalProperties: false}", "/additionalProperties"],
    ["{type: Integer}", "{type: integer}", "/type"],
    ["{type: int}", "{type: integer}", "/type"],
    ["{type: date}", "{type: string, format: date}", "/type"],
    ["{type: [String, null]}", "{type: string, nullable: true}", "/type"],
    ["{type: Pet}", "{}", "/type"],
    ["{pattern: 0}", "{}", "/pattern"],
  ])("%s", async (sloppy, clean, place) => {
    const [read, twin] = [await readSchema(sloppy), await readSchema(clean)];
    expect(read.schema).toEqual(twin.schema);
    expect(twin.warnings).toEqual([]);
    expect(read.warnings).toEqual([
      expect.stringMatching(new RegExp(`^document:4:\\d+ ${BODY}${place}: `)),
    ]);
  });

  test.each([
    ["{type: array}", { type: "array" }, 'without "items"'],
    ["{items: [{type: string}]}", { prefixItems: [{ type: "string" }] }, '"prefixItems"'],
    ["{type: array, items: {}, enum: [a]}", { enum: ["a"] }, "no value is valid"],
    ["{type: integer, enum: ['1']}", { enum: ["1"] }, "no value is valid"],
    ["{properties: {a: string}}", { properties: { a: {} } }, "not a schema"],
  ])("%s", async (sloppy, expected, message) => {
    expect(await readSchema(sloppy)).toMatchObject({
      schema: expected,
      warnings: [expect.stringContaining(message)],
    });
  });
});

test("properties may be named like keywords", async () => {
  const names = [
    "required",
    "type",
    "pattern",
    "$ref",
    "$id",
    "properties",
    "example",
    "__proto__",
    "constructor",
  ];
  const { schema, warnings } = await readSchema(
    `{properties: {${names.map((name) => `${name}: {type: integer}`)}}}`,
  );
  expect(Object.entries(schema.properties).map(([name, { type }]) => [name, type])).toEqual(
    names.map((name) => [name, "integer"]),
  );
  expect([Object.keys(schema), warnings]).toEqual([["$pointer", "properties"], []]);
});

test("a path parameter that is not declared is a string, and one that is not in the path is dropped", async () => {
  const { operation, warnings } = await loadPaths(
    "  /a/{id}:\n    get: {parameters: [{name: other, in: path}]}",
  );
  expect(operation.parameters).toMatchObject([{ name: "id", in: "path", required: true }]);
  expect(warnings()).toEqual([
    expect.stringContaining(
      'document:4:5 #/paths/~1a~1{id}/get: The path parameter "id" is not declared',
    ),
    expect.stringContaining('"other" is not in /a/{id}'),
  ]);
});

test("a repeated operationId loses no operation", async () => {
  const { document, warnings } = await loadPaths(
    "  /a: {get: {operationId: x}, PUT: {operationId: x}}",
  );
  expect(document.operations.map(({ name }) => name)).toEqual(["x", "x (put /a)"]);
  expect(warnings()).toEqual([expect.stringContaining('The operationId "x" is taken')]);
});

test("a query or a fragment in a path keeps operations apart", async () => {
  const { document, warnings } = await loadPaths("  /a?v=1: {get: {}}\n  /a#List: {get: {}}");
  expect(document.operations.flatMap(({ path, parameters }) => [path, ...parameters])).toEqual([
    "/a?v=1",
    "/a#List",
  ]);
  expect(warnings()).toEqual([
    expect.stringMatching(/^document:3:3 .* sent as \/a, with its query/),
    expect.stringMatching(/^document:4:3 .* sent as \/a\.$/),
  ]);
});

test("a parameter in the manner of Swagger, without its dash, is understood", async () => {
  const { operation, warnings } = await loadPaths(
    "  /a: {get: {parameters: {name: n, in: Query, required: 'true', type: integer, minimum: 1}}}",
  );
  expect(operation.parameters).toMatchObject([
    { in: "query", required: true, schema: { minimum: 1 } },
  ]);
  expect(warnings()).toHaveLength(2);
});

test("an unknown security scheme is named where it is used", async () => {
  const { operation, warnings } = await loadPaths(
    "  /a:\n    get:\n      security:\n        - gone: []",
  );
  expect(operation.security).toEqual([[{ id: "gone", type: "other", scopes: [] }]]);
  expect(warnings()).toEqual([expect.stringMatching(/^document:6:11 .*"gone" is not defined/)]);
});

test.each(["[key]", "{key: []}"])("security: %s still asks for the scheme", async (security) => {
  const rest = `security: ${security}\ncomponents: {securitySchemes: {key: {type: ApiKey, in: Header, name: K}}}`;
  const { operation, warnings } = await loadPaths("  /a: {get: {}}", rest);
  expect(operation.security).toMatchObject([[{ id: "key", carrier: { in: "header", name: "K" } }]]);
  expect(warnings()).toHaveLength(1);
});

test.each([
  ["  /a: {get: {}}\n  /a: {put: {}}", 'document:4:3 #/paths/~1a: The key "/a" is repeated'],
  ["  /a: {psot: {}, get: {}}", '"psot" is not a method'],
  ["  /a: {post: {requestBody: {schema: {}}}}", 'without "content"'],
  ["  /a: {post: {requestBody: {content: {json: {}}}}}", '"json" is not a media type'],
  ["  /a: {get: {requestBody: {content: {text/plain: {}}}}}", "A GET request carries no body"],
])("what is left out of %j is said", async (paths, message) => {
  const { document, warnings } = await loadPaths(paths);
  expect(document.operations.map(({ requestBody }) => requestBody?.content ?? [])).toEqual([[]]);
  expect(warnings()).toEqual([expect.stringContaining(message)]);
});
