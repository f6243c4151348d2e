import { expect, test } from "bun:test";
import { documentWith, forBody, generate } from "../support/generate.ts";

const thing = { type: "object", properties: { n: { type: "integer" }, s: { type: "string" } } };

test("a missing body keeps its Content-Type, a malformed one does not parse, and a foreign type gets 415", async () => {
  const { named } = await forBody(thing);
  expect(named("Required Request Body is missing").request).toMatchObject({
    body: null,
    headers: [["Content-Type", "application/json"]],
  });
  expect(() => JSON.parse(named("Malformed Request Body").request.body)).toThrow();
  expect(named("Unsupported Media Type")).toMatchObject({
    expectedStatusCode: 415,
    request: { body: "{}", headers: [["Content-Type", "application/x-unsupported"]] },
  });
});

test.each([
  [["n"], [["Content-Type", "application/x-www-form-urlencoded"]]],
  [[], []],
])(
  "a missing form that requires %j names its type only if the empty form is invalid",
  async (required, headers) => {
    const { named } = await forBody(
      { ...thing, required },
      { mediaType: "application/x-www-form-urlencoded" },
    );
    expect(named("Required Request Body is missing").request).toMatchObject({
      body: null,
      headers,
    });
  },
);

test("a saved case with a media type and no body is sent without Content-Type", async () => {
  const { suites, valid } = await forBody(thing);
  expect(suites[0].encode({ ...valid, body: null }).headers).toEqual([]);
});

test("no type is foreign to */*", async () => {
  expect((await forBody(thing, { mediaType: "*/*" })).names).not.toContain(
    "Unsupported Media Type",
  );
});

test("the best media type gets all cases, and a later one only those for what is still uncovered", async () => {
  const shared = { $ref: "#/components/schemas/Thing" };
  const content = {
    "application/xml": { schema: shared },
    "application/x-www-form-urlencoded": {
      schema: { allOf: [shared, { properties: { n: { maximum: 9 } } }] },
    },
    "application/json": { schema: shared },
  };
  const { cases, valid } = await generate(
    documentWith({ requestBody: { content } }, { components: { schemas: { Thing: thing } } }),
  );
  expect(valid.requestBodyMediaType).toBe("application/json");
  const others = cases.filter(
    ({ name, requestBodyMediaType }) =>
      name.startsWith("Incorrect") && requestBodyMediaType !== "application/json",
  );
  expect(others.map(({ request }) => request.body)).toEqual(["n=10"]);
});

test("the providers of malformed bodies and foreign types can be ignored like rules", async () => {
  const ignoreSchemaValidationRules = [
    "MalformedRequestBodyTestProvider",
    "testgen.providers.body.UnsupportedMediaTypeTestProvider",
  ];
  const { names, warnings } = await forBody({}, { settings: { ignoreSchemaValidationRules } });
  expect([names, warnings]).toEqual([["Required Request Body is missing"], []]);
});

test("a required body whose media type is malformed has no valid request", async () => {
  const { valid, names, warnings } = await forBody(thing, { mediaType: "" });
  expect([valid, names]).toEqual([undefined, ["Required Request Body is missing"]]);
  expect(warnings).toContainEqual(expect.stringContaining("is not a media type"));
});
