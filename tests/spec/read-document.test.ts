import { describe, expect, test } from "bun:test";
import { splitPathKey, templateParts } from "../../src/spec/path-template.ts";
import { readLoneSchema } from "../../src/spec/read-lone-schema.ts";
import { findSchemaName } from "../../src/spec/schema.ts";
import { bodySchema, load, withBody, withOperation } from "./loading.ts";

const schemaIn = async (schema, rest = {}) =>
  bodySchema((await load({ content: withBody(schema, rest) })).operation);

describe("versions", () => {
  test.each([
    "openapi: 3.0",
    "openapi: 3",
    "openapi: 3.1",
    "openapi: '3.2.0'",
    "swagger: 2.0",
    "swagger: '2.0'",
  ])("%s is read", async (line) => {
    const { operation } = await load({
      text: `${line}\npaths: {/a: {get: {responses: {200: {}, 4XX: {}}}}}`,
    });
    expect([operation.name, operation.method, operation.statuses]).toEqual([
      "get /a",
      "GET",
      ["200", "4XX"],
    ]);
  });

  test.each([
    ["", "it is empty"],
    ["name: a-package", 'it has no "openapi" or "swagger" key'],
    ["<!DOCTYPE html><p>Sign in", "is a web page"],
    [
      "\nopenapi: 4.0.0",
      "OpenAPI 4.0.0 is not supported; 2.0, 3.0, 3.1, 3.2 are (document:2:1 #/openapi)",
    ],
    ["swaggerVersion: '1.2'", "OpenAPI 1.2 is not supported"],
  ])("%j is refused", (text, message) => expect(load({ text })).rejects.toThrow(message));
});

describe("operations", () => {
  test("an operation's parameter replaces the path's, and some headers are ignored", async () => {
    const content = withOperation({
      parameters: [
        { name: "x-id", in: "header", required: true },
        { name: "Accept", in: "header" },
        { name: "q", in: "query", example: 1, examples: { b: { value: 3 }, a: { value: 2 } } },
      ],
    });
    content.paths["/a"].parameters = [{ name: "X-Id", in: "header" }];
    expect((await load({ content })).operation.parameters).toMatchObject([
      { name: "x-id", required: true, style: "simple", explode: false },
      { name: "q", required: false, style: "form", explode: true, examples: [1, 2, 3] },
    ]);
  });

  test("the nearest server and the nearest security count", async () => {
    const servers = [{ url: "http://{host}/v1", variables: { host: { default: "localhost" } } }];
    const outer = { servers: [{ url: "/outer" }], security: [{ key: [] }] };
    const { operation } = await load({ content: withOperation({ servers, security: [] }, outer) });
    expect([operation.serverUrl, operation.security]).toEqual(["http://localhost/v1", []]);
  });

  test("a broken part throws only when it is used, and says where", async () => {
    const { operation } = await load({
      content: withOperation({ parameters: [{ name: "a", in: "footer" }] }),
    });
    expect(() => operation.parameters).toThrow(
      'unknown location "footer" (document #/paths/~1a/post/parameters/0)',
    );
  });

  test("path keys and templates split", () => {
    expect(splitPathKey("a/{b}?c=1#d")).toMatchObject({ route: "/a/{b}", query: "c=1" });
    expect(templateParts("/{a.b}:{c}")).toEqual(["/", "a.b", ":", "c", ""]);
  });
});

describe("one dialect", () => {
  const LEGACY = { openapi: "3.0.3" };

  test("both spellings of null and of exclusive bounds come out the same", async () => {
    expect(
      await schemaIn(
        { type: "number", nullable: true, minimum: 0, exclusiveMinimum: true },
        LEGACY,
      ),
    ).toEqual(await schemaIn({ type: ["null", "number"], exclusiveMinimum: 0 }));
  });

  test("keywords beside $ref count from 3.1 on", async () => {
    const [schema, components] = [
      { $ref: "#/components/schemas/A", maxLength: 3 },
      { schemas: { A: {} } },
    ];
    expect(await schemaIn(schema, { components })).toMatchObject({ maxLength: 3, allOf: [{}] });
    expect(await schemaIn(schema, { components, ...LEGACY })).toEqual({
      $pointer: "#/components/schemas/A",
    });
  });

  test("a keyword that 3.0 lacks only advises", async () => {
    const schema = await schemaIn({ const: 1 }, LEGACY);
    expect([schema.const, schema.$advisory.const]).toEqual([undefined, 1]);
  });

  test("a schema on its own keeps its cycles and names", () => {
    const schema = readLoneSchema({
      items: { $ref: "#/$defs/Tree" },
      $defs: { Tree: { items: { $ref: "#" } } },
    });
    expect(schema.items.items).toBe(schema);
    expect(findSchemaName(schema.items)).toBe("Tree");
  });
});

describe("OpenAPI 3.2", () => {
  const FORM = "application/x-www-form-urlencoded";
  const load32 = (operation, rest = {}) =>
    load({ content: withOperation(operation, { openapi: "3.2.0", ...rest }) });
  const queryString = (content, required) => ({
    parameters: [{ name: "q", in: "querystring", required, content }],
  });

  test("query and additional methods are operations", async () => {
    const { document } = await load32(
      {},
      { paths: { "/a": { query: {}, additionalOperations: { PURGE: {} } } } },
    );
    expect(document.operations.map(({ method, name }) => `${method}: ${name}`)).toEqual([
      "QUERY: query /a",
      "PURGE: purge /a",
    ]);
  });

  test("a querystring that is a flat form becomes query parameters", async () => {
    const properties = { page: { type: "integer", minimum: 1 }, filter: { type: "object" } };
    const schema = { type: "object", required: ["page"], properties, additionalProperties: false };
    const { operation, document } = await load32(queryString({ [FORM]: { schema } }, true));
    expect(operation.parameters).toMatchObject([
      { name: "page", in: "query", required: true, schema: { minimum: 1 } },
      { name: "filter", in: "query", required: false, mediaType: "application/json" },
    ]);
    expect(document.untested.map(({ pointer }) => pointer)).toEqual([
      expect.stringMatching(/additionalProperties$/),
    ]);
  });

  test("any other querystring is one parameter, which is the whole query", async () => {
    const { operation, document } = await load32(
      queryString({ "application/json": { schema: {} } }, true),
    );
    expect(operation.parameters).toMatchObject([
      { name: "q", required: true, wholeQuery: { name: "application/json" } },
    ]);
    expect(document.untested).toEqual([]);
  });

  test("the cookie style, shared media types and XML node types are read", async () => {
    const mediaTypes = { Xml: { schema: { xml: { nodeType: "attribute" } } } };
    const { operation } = await load32(
      {
        parameters: [{ name: "c", in: "cookie", style: "cookie" }],
        requestBody: { content: { "application/xml": { $ref: "#/components/mediaTypes/Xml" } } },
      },
      { components: { mediaTypes } },
    );
    expect(operation.parameters).toMatchObject([{ style: "cookie", explode: true }]);
    expect(bodySchema(operation).xml.attribute).toBe(true);
  });

  test("streamed items, callbacks and webhooks are named as untested", async () => {
    const requestBody = { content: { "application/jsonl": { itemSchema: {} } } };
    const { document } = await load32(
      { requestBody, callbacks: { done: {} } },
      { webhooks: { paid: { post: {} } } },
    );
    expect(
      document.untested.map(({ pointer, reason }) => [pointer.split("/").at(-1), reason]),
    ).toEqual([
      ["itemSchema", expect.stringContaining("streamed")],
      ["done", expect.stringContaining("callback")],
      ["paid", expect.stringContaining("webhook")],
    ]);
  });
});
