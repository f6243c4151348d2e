import { expect, test } from "bun:test";
import { encodeRequest } from "../../src/http/encoder.ts";
import { fitsAnyRoute, rivalRoutes } from "../../src/http/router.ts";
import { load } from "../spec/loading.ts";
import { documentWith } from "../support/generate.ts";

const NO_VALUES = {
  queryParams: {},
  pathParams: {},
  headers: [],
  cookie: [],
  body: null,
  securityValues: { cookie: [] },
};

/** Encodes a case as a user may have written it into a saved suite. */
async function encode(values, written = {}) {
  const { operation } = await load({ content: documentWith(written) });
  return encodeRequest({ method: "POST", path: "/things", ...NO_VALUES, ...values }, operation);
}

async function encodeBody(requestBodyMediaType, body, schema = {}) {
  const requestBody = { content: { [requestBodyMediaType]: { schema } } };
  return (await encode({ requestBodyMediaType, body }, { requestBody })).body;
}

test("a query escapes all but the unreserved characters, and leaves out null items", async () => {
  const { url } = await encode({ queryParams: { p: "!'()*~", list: [1, null, 2] } });
  expect(url).toBe("/things?p=%21%27%28%29%2A~&list=1&list=2");
});

test("a cookie parameter escapes its percent signs, unless it is a credential", async () => {
  const written = { parameters: [{ name: "p", in: "cookie", schema: {} }] };
  const cookie = [{ key: "p", value: "a%3D" }];
  expect((await encode({ cookie }, written)).headers).toEqual([["Cookie", "p=a%253D"]]);
  expect((await encode({ cookie, securityValues: { cookie } }, written)).headers).toEqual([
    ["Cookie", "p=a%3D"],
  ]);
});

test("no name ends early, in a cookie, a form or a part", async () => {
  expect((await encode({ cookie: [{ key: "a=b", value: "c" }] })).headers).toEqual([
    ["Cookie", "a%3Db=c"],
  ]);
  expect(await encodeBody("application/x-www-form-urlencoded", { "a&b=": "c" })).toBe("a%26b%3D=c");
  expect(await encodeBody("multipart/form-data", { 'a"\r\nX: y': "c" })).toContain(
    'name="a%22%0D%0AX: y"\r\n',
  );
});

test("an attribute's value is escaped", async () => {
  const schema = { properties: { a: { xml: { attribute: true } } } };
  expect(await encodeBody("application/xml", { a: '"<\n' }, schema)).toEndWith(
    '<root a="&quot;&lt;&#10;"></root>',
  );
});

test("a list of lists is one field of JSON", async () => {
  expect(await encodeBody("application/x-www-form-urlencoded", { a: [[1], [2]] })).toBe(
    "a=%5B%5B1%5D%2C%5B2%5D%5D",
  );
});

test("a case's own Content-Type is the only one", async () => {
  const { headers } = await encode({
    headers: [{ key: "content-type", value: "text/x-own" }],
    body: {},
  });
  expect(headers).toEqual([["content-type", "text/x-own"]]);
});

test("a server prefers a literal segment, and then a template with more fixed text", async () => {
  const content = documentWith({}, { path: "/files/{name}/raw" });
  for (const path of ["/files/{name}.json/raw", "/files/new/{view}", "/{folder}/index/raw"]) {
    content.paths[path] = { get: {} };
  }
  const { document, operation } = await load({ content });
  const isTaken = (path) => fitsAnyRoute(path, rivalRoutes(document, operation));
  const paths = ["/files/a.json/raw", "/files/new/raw", "/files/index/raw", "/files/.json/raw"];
  expect(paths.map(isTaken)).toEqual([true, true, false, false]);
});
