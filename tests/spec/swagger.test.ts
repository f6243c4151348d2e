import { describe, expect, test } from "bun:test";
import { bodySchema, load } from "./loading.ts";

const FORM = "application/x-www-form-urlencoded";
const field = (name, more = {}) => ({ name, in: "formData", type: "string", ...more });
const body = { name: "b", in: "body", required: true, schema: { type: "object" } };
const typesOf = (operation) => operation.requestBody.content.map(({ name }) => name);

async function operationOf(post, root = {}, item = {}) {
  return (
    await load({ content: { swagger: "2.0", paths: { "/a/{p}": { ...item, post } }, ...root } })
  ).operation;
}

describe("bodies", () => {
  test("a body parameter is sent as each type that is consumed, JSON by default", async () => {
    expect(typesOf(await operationOf({ parameters: [body] }))).toEqual(["application/json"]);
    const operation = await operationOf(
      { parameters: [body] },
      { consumes: ["text/xml", "text/json"] },
    );
    expect([typesOf(operation), operation.requestBody.required]).toEqual([
      ["text/xml", "text/json"],
      true,
    ]);
  });

  test("a body on the path takes the operation's consumes", async () => {
    const operation = await operationOf(
      { consumes: ["text/xml"] },
      { consumes: ["text/json"] },
      { parameters: [body] },
    );
    expect(typesOf(operation)).toEqual(["text/xml"]);
  });

  test("references to body and formData parameters are followed", async () => {
    const parameters = { body, one: field("one", { maxLength: 3 }), two: field("two") };
    const referring = (...names) =>
      operationOf(
        { parameters: names.map((name) => ({ $ref: `#/parameters/${name}` })) },
        { parameters },
      );
    expect(bodySchema(await referring("body")).$pointer).toBe("#/parameters/body/schema");
    expect(bodySchema(await referring("one", "two")).properties).toEqual({
      one: { $pointer: "#/parameters/one", type: "string", maxLength: 3 },
      two: { $pointer: "#/parameters/two", type: "string" },
    });
  });

  test("the fields of the path and of the operation make one form", async () => {
    const item = { parameters: [field("a", { required: true }), field("b", { required: true })] };
    const operation = await operationOf({ parameters: [field("b"), field("c")] }, {}, item);
    expect(Object.keys(bodySchema(operation).properties)).toEqual(["a", "b", "c"]);
    expect(bodySchema(operation).required).toEqual(["a"]);
    expect([typesOf(operation), operation.requestBody.required]).toEqual([[FORM], true]);
  });

  test("a file is a binary part of a multipart body", async () => {
    const operation = await operationOf({
      consumes: [FORM],
      parameters: [field("scan", { type: "file" })],
    });
    expect(typesOf(operation)).toEqual(["multipart/form-data"]);
    expect(bodySchema(operation).properties.scan).toMatchObject({
      type: "string",
      format: "binary",
    });
  });

  test("a response has its schema and its examples under what is produced", async () => {
    const responses = { 400: { $ref: "#/responses/Bad" } };
    const Bad = { schema: { type: "object" }, examples: { "text/json": { code: 1 } } };
    const operation = await operationOf(
      { responses },
      { produces: ["text/json"], responses: { Bad } },
    );
    expect(operation.responseContent("400")).toMatchObject([
      { name: "text/json", examples: [{ code: 1 }] },
    ]);
    expect(operation.responseContent("400")[0].schema.$pointer).toBe("#/responses/Bad/schema");
  });
});

describe.each(["query", "formData", "header", "path"])("collectionFormat in %s", (location) => {
  const isForm = location === "query" || location === "formData";

  test.each([
    [undefined, isForm ? "form" : "simple", false],
    ["csv", isForm ? "form" : "simple", false],
    ["ssv", "spaceDelimited", false],
    ["tsv", "tabDelimited", false],
    ["pipes", "pipeDelimited", false],
    ["multi", isForm ? "form" : "simple", isForm],
  ])("%s is %s", async (collectionFormat, style, explode) => {
    const list = {
      name: "p",
      in: location,
      type: "array",
      items: { type: "integer" },
      collectionFormat,
    };
    const operation = await operationOf({ parameters: [list] });
    const read =
      operation.requestBody?.content[0].encoding.p.serialization ?? operation.parameters[0];
    expect(read).toMatchObject({ style, explode });
  });
});

test("a list of lists is sent as a list of what the inner ones hold", async () => {
  const items = { type: "array", collectionFormat: "pipes", items: { type: "integer" } };
  const paths = {
    "/a": { get: { parameters: [{ name: "q", in: "query", type: "array", items }] } },
  };
  const { operation, warnings } = await load({ content: { swagger: "2.0", paths } });
  expect(operation.parameters[0].schema).toMatchObject({
    type: "array",
    items: { type: "integer" },
  });
  expect(warnings()).toEqual([
    expect.stringContaining("/parameters/0/items: Each inner list is sent with one item"),
  ]);
});

test("a parameter keeps its keywords, x-nullable and x-example, where they are written", async () => {
  const keywords = {
    type: "integer",
    minimum: 0,
    exclusiveMinimum: true,
    "x-nullable": true,
    "x-example": 4,
  };
  const [parameter] = (await operationOf({ parameters: [{ name: "p", in: "path", ...keywords }] }))
    .parameters;
  expect(parameter.examples).toEqual([4]);
  expect(parameter.schema).toMatchObject({
    $pointer: "#/paths/~1a~1{p}/post/parameters/0",
    type: "integer",
    exclusiveMinimum: 0,
    nullable: true,
  });
});

test.each([
  [{ host: "localhost:1", basePath: "/v1", schemes: ["https"] }, "https://localhost:1/v1"],
  [{ host: "localhost", basePath: "/" }, "http://localhost"],
  [{ basePath: "v1/" }, "/v1"],
  [{ basePath: "/" }, undefined],
])("the server of %j is %s", async (root, url) => {
  expect((await operationOf({}, root)).serverUrl).toBe(url);
});

test("security definitions become schemes", async () => {
  const securityDefinitions = {
    basic: { type: "basic" },
    key: { type: "apiKey", in: "query", name: "k" },
    oauth: { type: "oauth2", flow: "application" },
  };
  const operation = await operationOf(
    { security: [{ basic: [], key: [], oauth: ["r"] }] },
    { securityDefinitions },
  );
  expect(operation.security[0]).toMatchObject([
    { type: "http", prefix: "basic" },
    { type: "apiKey", carrier: { in: "query", name: "k" } },
    { type: "oauth2", scopes: ["r"] },
  ]);
});

test("the content that was given is left as it was", async () => {
  const content = {
    swagger: "2.0",
    paths: { "/a": { post: { parameters: [body, { name: "q", in: "query" }] } } },
  };
  const before = structuredClone(content);
  const { operation } = await load({ content });
  expect([operation.parameters.length, operation.requestBody.required]).toEqual([1, true]);
  expect(content).toEqual(before);
});
