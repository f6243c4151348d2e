import { describe, expect, test } from "bun:test";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { parse } from "yaml";
import { documentWith, forBody, forParameter, generate } from "../support/generate.ts";

const VALUES = { scalar: "a b", list: ["a,b", "c"], object: { r: 1, g: 2 } };

async function requestFor(parameter, example) {
  return (await forParameter({ required: true, schema: {}, example, ...parameter })).valid.request;
}

async function bodyFor(mediaType, schema, example, media = {}) {
  const { request } = (await forBody(schema, { mediaType, media: { example, ...media } })).valid;
  return new Response(request.body, { headers: request.headers });
}

describe("styles", () => {
  test.each([
    ["path", "simple", false, ["/a%20b", "/a%2Cb,c", "/r,1,g,2"]],
    ["path", "simple", true, ["/a%20b", "/a%2Cb,c", "/r=1,g=2"]],
    ["path", "label", false, ["/.a%20b", "/.a%2Cb,c", "/.r,1,g,2"]],
    ["path", "label", true, ["/.a%20b", "/.a%2Cb.c", "/.r=1.g=2"]],
    ["path", "matrix", false, ["/;p=a%20b", "/;p=a%2Cb,c", "/;p=r,1,g,2"]],
    ["path", "matrix", true, ["/;p=a%20b", "/;p=a%2Cb;p=c", "/;r=1;g=2"]],
    ["query", "form", false, ["?p=a%20b", "?p=a%2Cb,c", "?p=r,1,g,2"]],
    ["query", "form", true, ["?p=a%20b", "?p=a%2Cb&p=c", "?r=1&g=2"]],
    ["query", "spaceDelimited", false, ["?p=a%20b", "?p=a%2Cb%20c", "?p=r%201%20g%202"]],
    ["query", "pipeDelimited", false, ["?p=a%20b", "?p=a%2Cb%7Cc", "?p=r%7C1%7Cg%7C2"]],
    [
      "query",
      "deepObject",
      true,
      ["?p=a%20b", "?p%5B0%5D=a%2Cb&p%5B1%5D=c", "?p%5Br%5D=1&p%5Bg%5D=2"],
    ],
  ])("%s, %s, explode %p", async (location, style, explode, expected) => {
    const requests = await Promise.all(
      Object.values(VALUES).map((value) => requestFor({ in: location, style, explode }, value)),
    );
    expect(requests.map(({ url }) => url)).toEqual(expected.map((end) => `/things${end}`));
  });

  test.each([
    [{ in: "header" }, 7, ["p", "7"]],
    [{ in: "header" }, [1, 2], ["p", "1,2"]],
    [{ in: "header", explode: true }, VALUES.object, ["p", "r=1,g=2"]],
    [{ in: "cookie" }, "a b;c", ["Cookie", "p=a%20b%3Bc"]],
    [{ in: "cookie" }, [1, 2], ["Cookie", "p=1; p=2"]],
    [{ in: "cookie", explode: false }, [1, 2], ["Cookie", "p=1,2"]],
  ])("%j with %j", async (parameter, value, header) => {
    expect((await requestFor(parameter, value)).headers).toEqual([header]);
  });

  test("a list in an exploded object repeats its name", async () => {
    expect((await requestFor({}, { sort: ["a", "b"], by: { c: 1 } })).url).toBe(
      "/things?sort=a&sort=b&by=%7B%22c%22%3A1%7D",
    );
  });

  test("content is encoded once, and allowReserved keeps what it safely can", async () => {
    expect(
      (await requestFor({ schema: undefined, content: { "application/json": {} } }, { a: "b" }))
        .url,
    ).toBe("/things?p=%7B%22a%22%3A%22b%22%7D");
    expect((await requestFor({ allowReserved: true }, "a/b:c&d#e")).url).toBe(
      "/things?p=a/b:c%26d%23e",
    );
  });
});

test.each([
  ["/things#CreateThing", "/things?p=a"],
  ["/things?action=create", "/things?action=create&p=a"],
  ["/things?p={p}", "/things?p=a"],
  ["/größe und/50%", "/gr%C3%B6%C3%9Fe%20und/50%25?p=a"],
])("the path key %s", async (path, url) => {
  expect(
    (await forParameter({ required: true, schema: { type: "string" } }, { path })).valid.request
      .url,
  ).toBe(url);
});

test("a base URL joins with one slash, and GET carries no body", async () => {
  const { suites } = await generate(documentWith({}, { method: "get" }), {
    includeValidCase: true,
  });
  const [{ encode, validCase }] = suites;
  expect(encode({ ...validCase, body: { a: 1 } }, "http://localhost/v1/")).toMatchObject({
    url: "http://localhost/v1/things",
    body: null,
  });
});

describe("bodies, read by other parsers", () => {
  const object = (properties) => ({ type: "object", properties });

  test("a form, with nested deepObject fields and JSON for an object without a style", async () => {
    const example = { name: "a&b", tags: ["x", "y"], card: { lines: [{ n: 1 }] }, meta: { k: 1 } };
    const encoding = { card: { style: "deepObject", explode: true } };
    const response = await bodyFor("application/x-www-form-urlencoded", object({}), example, {
      encoding,
    });
    expect([...(await response.formData())]).toEqual([
      ["name", "a&b"],
      ["tags", "x"],
      ["tags", "y"],
      ["card[lines][0][n]", "1"],
      ["meta", '{"k":1}'],
    ]);
  });

  test("multipart, with named files, types from encoding, and a boundary that no part holds", async () => {
    const file = { type: "string", format: "binary" };
    const example = { scans: ["one", "two"], note: "--openapi-testgen-boundary", meta: { k: 1 } };
    const response = await bodyFor(
      "multipart/form-data",
      object({ scans: { type: "array", items: file } }),
      example,
      {
        encoding: { scans: { contentType: "image/png, image/gif" } },
      },
    );
    expect(await response.clone().text()).toContain(
      'filename="scans.bin"\r\nContent-Type: image/png\r\n',
    );
    const form = await response.formData();
    expect(await Promise.all(form.getAll("scans").map((scan) => scan.text()))).toEqual(
      example.scans,
    );
    expect([form.get("note"), form.get("meta")]).toEqual([example.note, '{"k":1}']);
  });

  test("XML, by the xml object", async () => {
    const list = (xml) => ({ type: "array", items: { type: "string", xml: { name: "tag" } }, xml });
    const properties = {
      id: { type: "integer", xml: { attribute: true } },
      title: { xml: { name: "Title" } },
      tags: list({ wrapped: true }),
      bare: list(),
    };
    const schema = {
      ...object(properties),
      xml: { name: "book", prefix: "b", namespace: "urn:books" },
    };
    const text = await (
      await bodyFor("application/xml", schema, {
        id: 1,
        title: "<&>",
        tags: ["x", "y"],
        bare: ["z"],
      })
    ).text();
    expect(XMLValidator.validate(text)).toBe(true);
    expect(new XMLParser({ ignoreAttributes: false, ignoreDeclaration: true }).parse(text)).toEqual(
      {
        "b:book": {
          "@_xmlns:b": "urn:books",
          "@_id": "1",
          Title: "<&>",
          tags: { tag: ["x", "y"] },
          tag: "z",
        },
      },
    );
  });

  test("YAML, the same in 1.1 and 1.2", async () => {
    const example = { on: "no", list: [{ a: 1, b: [] }, ["x: y"]], text: "a\nb" };
    const text = await (await bodyFor("application/yaml", object({}), example)).text();
    for (const version of ["1.1", "1.2"]) {
      expect(parse(text, { version })).toEqual(example);
    }
  });

  test.each([
    ["*/*", "application/json"],
    ["application/merge-patch+json", "application/merge-patch+json"],
  ])("%s is JSON", async (declared, sent) => {
    const response = await bodyFor(declared, object({}), { n: 9223372036854775807n });
    expect([response.headers.get("content-type"), await response.text()]).toEqual([
      sent,
      '{"n":9223372036854775807}',
    ]);
  });

  test("a JSON string is stored serialised, and plain text as it is", async () => {
    expect((await forBody({ type: "string" })).valid.body).toBe('"a"');
    expect((await forBody({ type: "string" }, { mediaType: "text/plain" })).valid.body).toBe("a");
  });
});

test("a part's content type makes it a file, or XML", async () => {
  const encoding = {
    photo: { contentType: "image/png" },
    meta: { contentType: "application/xml" },
  };
  const schema = { properties: { photo: {}, meta: { type: "object", xml: { name: "m" } } } };
  const form = await (
    await bodyFor("multipart/form-data", schema, { photo: "x", meta: { k: 1 } }, { encoding })
  ).formData();
  expect([form.get("photo").name, form.get("meta")]).toEqual([
    "photo.bin",
    expect.stringContaining("<m><k>1</k></m>"),
  ]);
});
