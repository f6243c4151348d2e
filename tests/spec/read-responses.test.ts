import { expect, test } from "bun:test";
import { findResponse } from "../../src/spec/read-responses.ts";
import { documentWith, generate } from "../support/generate.ts";

const parameters = [
  { name: "limit", in: "query", required: true, type: "integer", schema: { type: "integer" } },
];
const readOperation = async (document) => (await generate(document)).suites[0].operation;

test("a status is looked up by itself, then by its range, then as the default", async () => {
  const responses = {
    404: { description: "" },
    "4XX": { description: "" },
    default: { description: "" },
  };
  const operation = await readOperation(documentWith({ parameters, responses }));
  const keys = [404, 400, 200].map((status) =>
    findResponse(operation, status).pointer.split("/").at(-1),
  );
  expect(keys).toEqual(["404", "4XX", "default"]);
});

test("a shared response and its shared header have the places where they are written", async () => {
  const components = {
    responses: {
      Page: { headers: { "X-Total": { $ref: "#/components/headers/Total" }, "Content-Type": {} } },
    },
    headers: { Total: { required: true, schema: { type: "integer" } } },
  };
  const responses = { 200: { $ref: "#/components/responses/Page" } };
  const operation = await readOperation(documentWith({ parameters, responses }, { components }));
  expect(findResponse(operation, 200)).toMatchObject({
    pointer: "#/components/responses/Page",
    headers: [
      {
        name: "X-Total",
        required: true,
        schema: { type: "integer" },
        pointer: "#/components/headers/Total",
      },
    ],
  });
  expect(findResponse(operation, 201)).toBeUndefined();
});

test.each([
  [undefined, true, "application/json"],
  [["text/csv"], false, "text/csv"],
])("Swagger 2.0 with produces %p", async (produces, hasAssumedTypes, name) => {
  const responses = {
    200: { schema: { type: "string" }, headers: { "X-Total": { type: "integer" } } },
  };
  const paths = { "/things": { get: { parameters, responses } } };
  const operation = await readOperation({
    swagger: "2.0",
    info: { title: "T", version: "1" },
    produces,
    paths,
  });
  expect(findResponse(operation, 200)).toMatchObject({
    hasAssumedTypes,
    content: [{ name }],
    headers: [{ name: "X-Total", required: false, schema: { type: "integer" } }],
  });
});
