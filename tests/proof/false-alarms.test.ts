import { describe, expect, test } from "bun:test";
import { documentWith, forBody, forParameter, generate } from "../support/generate.ts";

const FORM = "application/x-www-form-urlencoded";
const string = (more) => ({ type: "string", ...more });
const field = (schema, more) => ({ type: "object", properties: { v: schema }, ...more });
const about = ({ names }, text) => names.filter((name) => name.includes(text));
const urls = ({ cases }) => cases.map(({ request }) => request.url);

describe("what only looks wrong on a text wire is no case", () => {
  test.each([
    ["a string in a query", { schema: string() }],
    ["a string in a path", { in: "path", schema: string() }],
    ["a string in a header", { in: "header", schema: string() }],
    ["a scalar for a list", { schema: { type: "array", items: string() } }],
    ["a string or a list", { schema: { anyOf: [string(), { type: "array", items: string() }] } }],
    ["a list in a path", { in: "path", schema: { type: "array", items: string(), minItems: 1 } }],
    ["an optional parameter that is empty", { schema: string({ minLength: 1 }) }],
    ["an optional list that vanishes", { schema: { type: "array", minItems: 1 } }],
    [
      "an optional list of nothing but null",
      {
        explode: false,
        schema: { type: "array", items: { type: ["string", "null"] }, contains: string() },
      },
    ],
    ["an empty path segment", { in: "path", schema: string({ minLength: 1 }) }],
    ["a number or any text", { schema: { type: ["integer", "string"], minimum: 3 } }],
    [
      "a name that an exploded object does not own",
      { schema: field(string(), { additionalProperties: false }) },
    ],
    [
      "a header that the client writes",
      { in: "header", name: "Content-Length", required: true, schema: { type: "integer" } },
    ],
    [
      "a header that OpenAPI ignores",
      { in: "header", name: "Accept", required: true, schema: { enum: ["a"] } },
    ],
  ])("%s", async (_, parameter) => {
    expect((await forParameter(parameter)).names).toEqual([]);
  });

  test.each([[FORM], ["application/xml"], ["multipart/form-data"]])(
    "the type of a string in %s",
    async (mediaType) => {
      const result = await forBody(field(string({ minLength: 1 })), { mediaType });
      expect(about(result, "Incorrect")).toEqual([]);
    },
  );

  test.each([["text/plain"], ["application/octet-stream"], ["*/*"]])(
    "the type or syntax of a string sent as %s",
    async (mediaType) => {
      const result = await forBody(string(), { mediaType });
      expect([...about(result, "Incorrect"), ...about(result, "Malformed")]).toEqual([]);
    },
  );

  test("an empty value counts where the parameter is required", async () => {
    expect(urls(await forParameter({ required: true, schema: string({ minLength: 1 }) }))).toEqual([
      "/things?p=",
      "/things",
    ]);
    expect(
      urls(
        await forParameter({
          required: true,
          allowEmptyValue: true,
          schema: string({ minLength: 1 }),
        }),
      ),
    ).toEqual(["/things"]);
  });

  test("a wrong number or boolean is a word that no framework coerces", async () => {
    expect(urls(await forParameter({ in: "path", schema: { type: "integer" } }))).toEqual([
      "/things/1.5",
      "/things/abc",
    ]);
    expect(urls(await forParameter({ schema: { type: "boolean" } }))).toEqual([
      "/things?p=not_boolean",
    ]);
  });

  test("JSON in a parameter does show its types", async () => {
    const result = await forParameter({
      content: { "application/json": { schema: field(string()) } },
    });
    expect(decodeURIComponent(result.named("v Invalid Type").request.url)).toBe(
      '/things?p={"v":{"invalid":"type"}}',
    );
  });
});

describe("what a schema does not forbid is no case", () => {
  test.each([
    ["any value", {}],
    ["a format without a grammar", { format: "password" }],
    ["a length on an integer", { type: "integer", maxLength: 1 }, "Length"],
    ["const in 3.0", { const: "a" }],
    ["propertyNames in 3.0", { propertyNames: { maxLength: 1 } }],
    ["keywords beside $ref in 3.0", { $ref: "#/components/schemas/Any", maxLength: 1 }],
    ["a pattern that matches everything", { pattern: ".*" }],
  ])("%s", async (...[, schema, text = "Property v"]) => {
    const result = await forBody(field(schema), {
      version: "3.0.3",
      components: { schemas: { Any: {} } },
    });
    expect(about(result, text)).toEqual([]);
  });

  test("the same keywords count in 3.1", async () => {
    const result = await forBody(field({ $ref: "#/components/schemas/Any", maxLength: 1 }), {
      components: { schemas: { Any: {} } },
    });
    expect(about(result, "Property v")).toHaveLength(1);
  });

  test.each([
    [{ nullable: true, allOf: [string()] }],
    [{ allOf: [string({ nullable: true }), string()] }],
    [string({ nullable: true, enum: ["a"] })],
    [{ oneOf: [string(), { type: "integer", nullable: true }] }],
    [{ type: ["null", "string"] }],
  ])("null where any reading allows it: %j", async (schema) => {
    const result = await forBody(field(schema, { required: ["v"] }), { version: "3.0.3" });
    expect(about(result, "Null")).toEqual([]);
    expect(result.valid.body).toEqual({ v: "a" });
  });
});

describe("a request reaches its own route", () => {
  const routes = (parameter, ...siblings) => {
    const document = documentWith(
      { parameters: [{ name: "p", in: "path", required: true, ...parameter }] },
      { path: "/things/{p}" },
    );
    for (const sibling of siblings) {
      document.paths[sibling] = { get: {} };
    }
    return generate(document);
  };

  test("no value is the name of a sibling", async () => {
    const result = await routes(
      { example: "new", schema: string({ enum: ["new", "old"] }) },
      "/things/new",
      "/things/invalid_enum1",
    );
    expect(result.valid.request.url).toBe("/things/old");
    expect(urls(result)).toEqual(["/things/a"]);
  });

  test("no value is a dot, two dots or has a slash", async () => {
    const result = await routes({
      example: "..",
      schema: string({ pattern: "^[^./]+$", default: "a/b" }),
    });
    for (const url of [result.valid.request.url, ...urls(result)]) {
      expect(url).toMatch(/^\/things\/(?!\.\.?$)[^/%]+$/);
    }
    expect(about(result, "Invalid Pattern")).toHaveLength(1);
  });

  test("a slash that the user gives is encoded", async () => {
    const { valid } = await forParameter(
      { in: "path", schema: string() },
      { settings: { validValues: { "*": { p: "a/b c" } } } },
    );
    expect(valid.request.url).toBe("/things/a%2Fb%20c");
  });

  test("a segment of two parameters has no valid split", async () => {
    const parameters = [
      { name: "a", in: "path", schema: string() },
      { name: "b.c", in: "path", schema: { type: "integer" } },
    ];
    expect(urls(await generate(documentWith({ parameters }, { path: "/{a}.{b.c}" })))).toEqual([
      "/a.abc",
    ]);
  });
});

test("every header of every case is printable ASCII", async () => {
  const result = await forParameter({
    in: "header",
    required: true,
    example: "grün",
    schema: string({ pattern: "^[ -~ü]+$" }),
  });
  for (const { request } of [result.valid, ...result.cases]) {
    for (const [, value] of request.headers) {
      expect(value).toMatch(/^[ -~]*$/);
    }
  }
  expect(
    result.ledger().find(({ constraint }) => constraint.keyword === "pattern").cases,
  ).toHaveLength(1);
});

test("a value past the limits is skipped with its reason", async () => {
  const result = await forBody(field({ maxLength: 2147483647, maxItems: 1e6 }));
  const notes = result.ledger().filter(({ constraint }) => constraint.keyword.startsWith("max"));
  expect(notes.map(({ note }) => note)).toEqual([
    expect.stringContaining("maxStringLength"),
    expect.stringContaining("valueLimits.maxItems"),
  ]);
});

test("a nested form field that loses its only property is not passed off as missing that property", async () => {
  const billing = {
    type: "object",
    required: ["address"],
    properties: { address: string(), name: string() },
  };
  const media = { encoding: { billing: { style: "deepObject" } } };
  const result = await forBody(
    { required: ["billing"], properties: { billing } },
    { mediaType: FORM, media },
  );
  expect(result.named("Missed Required Object Properties address").request.body).toBe(
    "billing%5Bname%5D=a",
  );
});

test("a property that takes an object past maxProperties is wrong in a second place", async () => {
  const result = await forBody(field({ type: "integer" }, { required: ["a"], maxProperties: 1 }));
  expect(about(result, "Property v")).toEqual([]);
});

test("a form field of JSON may be read as a list of one", async () => {
  const options = {
    mediaType: FORM,
    media: { encoding: { v: { contentType: "application/json" } } },
  };
  expect(
    about(
      await forBody(field({ anyOf: [{ type: "integer" }, { type: "array" }] }), options),
      "Property v",
    ),
  ).toEqual([]);
});

test("a wrong cookie is wrong whether or not the server decodes it", async () => {
  const result = await forParameter({ in: "cookie", schema: string({ pattern: "^[^; ]+$" }) });
  expect(result.names).toEqual([]);
});

test("a second fault that one reading of a text hides still counts", async () => {
  const schema = {
    type: "array",
    items: { type: "array", items: { const: "x" } },
    contains: string(),
  };
  expect(
    about(await forBody(field(schema), { mediaType: "multipart/form-data" }), "Const"),
  ).toEqual([]);
});
