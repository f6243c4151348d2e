import { expect, test } from "bun:test";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { SchemaExampleValueGeneratorFactory } from "../../../src/example-value/factory.ts";
import { findAwkwardCrashes } from "../../../src/run/checks/awkward/find-crashes.ts";
import { forBody, forParameter } from "../../support/generate.ts";

const values = new SchemaExampleValueGeneratorFactory().create();
const texts = (count) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`p${i}`, { type: "string" }]));

/** Sends the awkward requests of the one operation to `answer`, which gives a status for a case. */
async function probe({ suites: [{ operation, validCase, encode }] }, answer = () => 200) {
  const sent = [];
  const context = {
    operation,
    validCase,
    isBound: (_, name) => name === "/owner",
    findValidValue: (schema) => values.generate(schema),
    async send(testCase) {
      sent.push({ ...testCase, request: encode(testCase) });
      return { testCase, response: { status: answer(testCase) } };
    },
  };
  const crashes = await Array.fromAsync(findAwkwardCrashes(context));
  return {
    sent,
    crashes: crashes.map(({ variation, inputs }) => [variation.rule, ...inputs.map(({ label }) => label)]),
  };
}

const ORDER = {
  type: "object",
  required: ["code", "owner"],
  properties: {
    code: { type: "string", pattern: "^[a-z]{3}$" },
    owner: { type: "string" },
    parent_id: { type: "integer" },
    note: { type: "string", maxLength: 300 },
    count: { type: "integer", minimum: 1, maximum: 2 ** 31 },
    due: { anyOf: [{ type: "string", format: "date-time" }, { type: "null" }] },
    lines: {
      type: "array",
      items: { type: "object", required: ["sku"], properties: { sku: { type: "string" }, size: { type: "integer" } } },
    },
    total: { type: "number", readOnly: true },
  },
};

test("every awkward request is valid for an independent validator, and the list is the same each time", async () => {
  const { sent } = await probe(await forBody(ORDER));
  const isValid = addFormats(new Ajv()).compile(ORDER);
  expect(sent.filter(({ request }) => !isValid(JSON.parse(request.body)))).toEqual([]);
  expect(sent.map(({ rule }) => rule).join(" ")).toBe(
    "unknown-charset optional-fields nul quotes unicode half-surrogate long-text empty-text " +
      "zero negative int32-max int32-min int64-max int64-min past-int64 far-future far-past",
  );
  expect(sent.find(({ rule }) => rule === "long-text").body.note).toHaveLength(300);
  expect((await probe(await forBody(ORDER))).sent).toEqual(sent);
});

test("a write keeps its bound inputs, and gets no made-up id or read-only property", async () => {
  const generated = await forBody(ORDER);
  const { sent } = await probe(generated);
  const { owner } = generated.valid.body;
  expect(sent.filter(({ body }) => body.owner !== owner || "parent_id" in body || "total" in body)).toEqual([]);
});

test("a crash is found behind a refused value, and behind another crash", async () => {
  const has = (body, name) => body[name]?.includes("\0");
  const answer = ({ body }) => {
    if (has(body, "p0")) return 400;
    return has(body, "p2") || has(body, "p3") ? 500 : 200;
  };
  const { crashes } = await probe(await forBody({ type: "object", properties: texts(4) }), answer);
  expect(crashes).toEqual([
    ["nul", "request body /p2"],
    ["nul", "request body /p3"],
  ]);
});

test("an optional field that always crashes is blamed once", async () => {
  const generated = await forBody({ type: "object", properties: texts(4) });
  const { crashes } = await probe(generated, ({ body }) => ("p1" in body ? 500 : 200));
  expect(crashes).toEqual([["optional-fields", "request body /p1"]]);
});

test.each([400, 500])("the requests are bounded when each gets %i", async (status) => {
  const { sent } = await probe(await forBody({ type: "object", properties: texts(200) }), () => status);
  expect(sent.length).toBeLessThanOrEqual(49);
});

test("a multipart body is sent once without its boundary", async () => {
  const generated = await forBody(
    { type: "object", required: ["p0"], properties: texts(1) },
    { mediaType: "multipart/form-data" },
  );
  const [{ request }] = (await probe(generated)).sent;
  expect(request.headers).toEqual([["Content-Type", "multipart/form-data"]]);
});

test("the path of a write is left alone", async () => {
  const parameter = { in: "path", schema: { type: "integer" } };
  expect((await probe(await forParameter(parameter))).sent).toEqual([]);
  expect((await probe(await forParameter(parameter, { method: "get" }))).sent).toHaveLength(7);
});
