import { describe, expect, test } from "bun:test";
import { documentWith, forBody, forParameter, generate } from "../support/generate.ts";

const required = (properties) => ({
  type: "object",
  required: Object.keys(properties),
  properties,
});

test("it has what is required, on every method, with the lowest 2xx status and its example", async () => {
  const parameters = [
    {
      name: "q",
      in: "query",
      required: true,
      schema: { type: "array", items: { type: "string" } },
    },
    { name: "page", in: "query", schema: { type: "integer" } },
  ];
  const responses = {
    204: { description: "" },
    201: { content: { "application/json": { example: { id: 1 } } } },
    400: {},
  };
  const requestBody = {
    content: {
      "application/json": { schema: { ...required({ a: {} }), required: ["a", "undeclared"] } },
    },
  };
  const { valid } = await generate(documentWith({ parameters, responses, requestBody }));
  expect(valid).toMatchObject({
    name: "Test Valid Case",
    rule: null,
    needToComplete: true,
    expectedStatusCode: 201,
    expectedBody: { id: 1 },
  });
  expect(valid.request).toMatchObject({ url: "/things?q=a", body: '{"a":"a","undeclared":"a"}' });
});

test("an example is the valid case, but wrong bodies start from the schema", async () => {
  const examples = { b: { value: { n: 8, extra: 1 } }, a: { value: { n: 7, extra: 1 } } };
  const result = await forBody(required({ n: { type: "integer" } }), { media: { examples } });
  expect(result.valid.body).toEqual({ n: 7, extra: 1 });
  expect(result.named("Integer Breaking").body).toEqual({ n: 1.5 });
});

test("an example or an enum member that breaks its own schema is passed over", async () => {
  const schema = required({
    n: { type: "integer", minimum: 5, example: 1 },
    e: { type: "string", minLength: 2, enum: [null, "a", "bb"] },
  });
  expect((await forBody(schema, { media: { example: { n: 0 } } })).valid.body).toEqual({
    n: 5,
    e: "bb",
  });
  expect(
    (await forParameter({ required: true, example: "x", schema: { type: "integer" } })).valid
      .queryParams,
  ).toEqual({ p: 1 });
});

test("without a valid value, only the cases that are wrong in one place stay", async () => {
  const parameters = [
    {
      name: "broken",
      in: "query",
      required: true,
      schema: { type: "integer", minimum: 5, maximum: 1 },
    },
    { name: "fine", in: "query", required: true, schema: { type: "integer" } },
  ];
  const { names, report } = await generate(documentWith({ parameters }), {
    includeValidCase: true,
  });
  expect(names.length).toBeGreaterThan(0);
  expect(names.filter((name) => !name.includes("broken"))).toEqual([]);
  expect(report.warnings).toEqual([
    {
      message: expect.stringMatching(/post \/things.*broken.*validValues/),
      pointer: "#/paths/~1things/post/parameters/0",
    },
  ]);
});

test("the number of cases is linear in the parameters", async () => {
  const parameters = Array.from({ length: 54 }, (_, i) => ({
    name: `p${i}`,
    in: "query",
    required: true,
    schema: { type: "boolean" },
  }));
  expect((await generate(documentWith({ parameters }))).cases).toHaveLength(108);
});

describe("validValues", () => {
  const operation = {
    operationId: "order",
    parameters: [
      { name: "shop", in: "path", schema: { type: "integer" } },
      { name: "tag", in: "query", schema: { type: "string" } },
    ],
    requestBody: {
      content: {
        "application/json": {
          schema: required({
            n: { type: "integer" },
            lines: { type: "array", items: { properties: { sku: { type: "string" } } } },
          }),
        },
      },
    },
  };
  const withValues = (validValues) =>
    generate(documentWith(operation, { path: "/{shop}" }), { validValues });

  test("go into the valid case and into every case, the operation's before those for all", async () => {
    const result = await withValues({
      "*": { shop: 1, tag: 7, "/elsewhere": 1 },
      order: { shop: "42", "/lines/0/sku": "A-1" },
    });
    expect(result.valid).toMatchObject({
      pathParams: { shop: 42 },
      queryParams: { tag: "7" },
      body: { n: 1, lines: [{ sku: "A-1" }] },
    });
    expect(result.named("n Invalid Type").request).toMatchObject({
      url: "/42?tag=7",
      body: '{"n":"abc","lines":[{"sku":"A-1"}]}',
    });
    expect(result.warnings).toEqual([]);
  });

  test("are passed over with a warning where they are invalid or name nothing", async () => {
    const result = await withValues({ order: { shop: "many", "/n": "x", shpo: 1 }, ordr: {} });
    expect(result.valid).toMatchObject({ pathParams: { shop: 1 }, body: { n: 1 } });
    for (const text of [
      '"shop" is not valid',
      '"/n" is not valid',
      '"ordr". Did you mean "order"',
      '"shpo"',
    ]) {
      expect(result.warnings).toContainEqual(expect.stringContaining(text));
    }
  });

  test("supply what no search finds", async () => {
    const settings = { validValues: { "*": { p: "x1" } } };
    const parameter = { required: true, schema: { type: "string", pattern: "^(?R)[" } };
    expect((await forParameter(parameter)).valid).toBeUndefined();
    expect((await forParameter(parameter, { settings })).valid.request.url).toBe("/things?p=x1");
  });
});

test("a header's name in validValues is read in any letter case, and a scheme that nothing uses is named", async () => {
  const settings = { validValues: { "*": { "x-shop": "7" } }, validSecurityValues: { tokn: "t" } };
  const { valid, warnings } = await forParameter({ in: "header", name: "X-Shop" }, { settings });
  expect(valid.request.headers).toEqual([["X-Shop", "7"]]);
  expect(warnings).toEqual([expect.stringContaining('security scheme "tokn"')]);
});
