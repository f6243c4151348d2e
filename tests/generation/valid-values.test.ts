import { expect, test } from "bun:test";
import { resolveConfig } from "../../src/config/config.ts";
import { documentWith, generate } from "../support/generate.ts";

const properties = { owner: { type: ["string", "null"] }, size: { type: "integer" } };
const DOCUMENT = documentWith({
  operationId: "makeThing",
  parameters: [{ name: "team", in: "query", schema: { type: "string" } }],
  requestBody: { content: { "application/json": { schema: { type: "object", properties } } } },
});

test.each(["makeThing", "post /things", "POST /things"])("%s names the operation", async (name) => {
  const { valid, warnings } = await generate(DOCUMENT, {
    validValues: { [name]: { team: "own" }, "*": { team: "any" } },
  });
  expect([valid.queryParams, warnings]).toEqual([{ team: "own" }, []]);
});

test("the values under an id beat those under a route", async () => {
  const { valid } = await generate(DOCUMENT, {
    validValues: { makeThing: { team: "id" }, "POST /things": { team: "route", "/size": 4 } },
  });
  expect([valid.queryParams, valid.body]).toEqual([{ team: "id" }, { size: 4 }]);
});

test("null is sent in a body, and takes back a parameter's value for all operations", async () => {
  const { valid, warnings } = await generate(DOCUMENT, {
    validValues: { "*": { team: "any" }, makeThing: { "/owner": null, team: null } },
  });
  expect([valid.request.url, valid.request.body, warnings]).toEqual([
    "/things",
    '{"owner":null}',
    [],
  ]);
});

test("null is passed over with a warning where the schema forbids it", async () => {
  const { warnings } = await generate(DOCUMENT, { validValues: { makeThing: { "/size": null } } });
  expect(warnings).toEqual([expect.stringContaining('"/size" is not valid there')]);
});

test("the config keeps null in a value to send, and nowhere else", () => {
  const bindings = { make: { "/a": { value: null }, "/b": { value: { c: null } }, "/d": null } };
  const { resources, outputDir } = resolveConfig(
    { outputDir: "out", resources: { bindings: { make: { "/a": { value: 1 } } } } },
    { outputDir: null, resources: { bindings } },
  );
  expect([outputDir, resources.bindings]).toStrictEqual([
    "out",
    { make: { "/a": { value: null }, "/b": { value: { c: null } } } },
  ]);
});
