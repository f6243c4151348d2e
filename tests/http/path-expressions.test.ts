import { describe, expect, test } from "bun:test";
import { findRoute, splitPathKey, templateParts } from "../../src/spec/path-template.ts";
import { documentWith, generate } from "../support/generate.ts";

function forPath(path, schema, name = "id", settings = {}) {
  const parameters = [{ name, in: "path", required: true, schema }];
  return generate(documentWith({ parameters }, { path, method: "get" }), settings);
}

test.each([
  ["/a/{id:\\d+}", "/a/{id}", "/a/{id}"],
  ["/a/{id : [0-9]{1,12}}/b", "/a/{id}/b", "/a/{id}/b"],
  ["/a/{id:(?:x|#y)?z}?q=1", "/a/{id}", "/a/{id}"],
  ["/a/{id:int:min(1)}", "/a/{id}", "/a/{id}"],
  ["/a/{dc:title}", "/a/{dc:title}", "/a/{dc:title}"],
  ["/v1/{id=kilns/*}:fire", "/v1/{id}:fire", "/v1/kilns/{id}:fire"],
  ["/v1/{a.id=sites/*/files/**}", "/v1/{a.id}", "/v1/sites/{a.id}/files/{a.id}"],
])("the parts of %s", (path, template, route) => {
  expect(splitPathKey(path)).toMatchObject({ template, route });
  expect(templateParts(path)[1]).toBe(templateParts(template)[1]);
});

describe("a router's expression", () => {
  test("leaves only the wrong values that still reach the operation", async () => {
    const { cases, warnings } = await forPath("/a/{id:[0-9]{1,12}}", {
      type: "integer",
      format: "int32",
    });
    expect(cases.map(({ request }) => request.url)).toEqual(["/a/2147483648"]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ["/a/{id:\\d{4}}", { type: "integer" }, /^\/a\/\d{4}$/],
    ["/a/{id:v\\d+}", { type: "string", maxLength: 5 }, /^\/a\/v\d+$/],
    ["/a/{id:v\\d+}", {}, /^\/a\/v\d+$/],
    ["/a/{id:.+}", { type: "string", example: "b/c d" }, /^\/a\/b\/c%20d$/],
  ])("the valid value fits %s", async (path, schema, url) => {
    expect((await forPath(path, schema)).valid.request.url).toMatch(url);
  });

  test("may be repeated in the parameter's name, and in a saved case", async () => {
    const written = "id:\\d+";
    const { valid, suites, warnings } = await forPath(
      `/a/{${written}}`,
      { type: "integer", maximum: 5 },
      written,
    );
    expect([valid.pathParams, warnings]).toEqual([{ id: 1 }, []]);
    expect(suites[0].encode({ ...valid, pathParams: { [written]: 7 } }).url).toBe("/a/7");
  });
});

describe("a resource name", () => {
  const forName = (path, schema = {}) => forPath(path, { type: "string", ...schema });

  test.each([
    ["/v1/{id=kilns/*}", {}, "kilns/a"],
    ["/v1/{id=sites/*/files/**}", {}, "sites/a/files/a"],
    ["/v1/{id}", { pattern: "kilns/[^/]+", example: "kilns/k7" }, "kilns/k7"],
  ])("of %s is whole in the valid request", async (path, schema, name) => {
    const { valid } = await forName(path, schema);
    expect([valid.pathParams.id, valid.request.url]).toEqual([name, `/v1/${name}`]);
  });

  test.each([
    ["kilns/*", "kilns/k 7", "/v1/kilns/k%207"],
    ["kilns/*", "k7", "/v1/kilns/k7"],
    ["kilns/*", "kilns", "/v1/kilns/kilns"],
    ["kilns/*", "users/1", "/v1/kilns/users%2F1"],
    ["kilns/*", "kilns/7/shelves", "/v1/kilns/kilns%2F7%2Fshelves"],
    ["kilns/*", "kilns/", "/v1/kilns/kilns%2F"],
    ["files/**", "files/a/b", "/v1/files/a/b"],
    ["files/**", "files/../users", "/v1/files/files%2F..%2Fusers"],
  ])("%s with the value %s stays on its route", async (name, id, url) => {
    const { valid, suites } = await forName(`/v1/{id=${name}}`, { maxLength: 50 });
    expect(suites[0].encode({ ...valid, pathParams: { id } }).url).toBe(url);
  });

  test("gives its fixed words to the route, also from a pattern", async () => {
    const { suites } = await forName("/v1/{id}:fire", { pattern: "sites/[^/]+/kilns/[^/]+" });
    expect(findRoute(suites[0].operation)).toBe("/v1/sites/{id}/kilns/{id}:fire");
  });

  test("is judged as the server reads it, with its fixed words", async () => {
    const { names } = await forName("/v1/{id=kilns/*}", { minLength: 3, maxLength: 20 });
    expect(names).toEqual([expect.stringContaining("Maximum Length")]);
  });
});
