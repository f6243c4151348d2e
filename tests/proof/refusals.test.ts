import { describe, expect, test } from "bun:test";
import { createBodyWire } from "../../src/proof/body-wire.ts";
import { createParameterWire } from "../../src/proof/parameter-wire.ts";
import { Proof } from "../../src/proof/proof.ts";
import { NoCase } from "../../src/proof/wire.ts";
import { load } from "../spec/loading.ts";
import { documentWith, forParameter } from "../support/generate.ts";

// Rules seldom offer the values that these guards are for, so the proof is asked directly.

const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";
const MAX_SIZE = 200;
const MAX_PARAMETER_LENGTH = 50;
const PROVED = "proved";

const integer = { type: "integer" };
const object = (properties, more) => ({ type: "object", properties, ...more });

async function proofForBody(schema, mediaType = "application/json", encoding = {}) {
  const requestBody = { content: { [mediaType]: { schema, encoding } } };
  const { operation } = await load({ content: documentWith({ requestBody }) });
  const [media] = operation.requestBody.content;
  return new Proof(media.schema, createBodyWire(media, true), MAX_SIZE);
}

async function proofForParameter(parameter, { others = [], ...rest } = {}) {
  const parameters = [{ name: "p", in: "query", required: true, ...parameter }, ...others];
  const { operation } = await load({
    content: documentWith({ parameters }, { version: "3.2.0", ...rest }),
  });
  const [read] = operation.parameters;
  return new Proof(
    read.schema,
    createParameterWire(read, operation, MAX_PARAMETER_LENGTH),
    MAX_SIZE,
  );
}

/** Gives `PROVED`, or the reason for the refusal. With a key, the claim is about that property of the value. */
function judge(proof, keyword, value, key) {
  const claim =
    key === undefined ? { path: "", offered: value } : { path: `/${key}`, offered: value[key] };
  const verdict = proof.prove(value, { ...claim, keywords: [keyword] });
  return verdict instanceof NoCase ? verdict.reason : PROVED;
}

describe("the proof refuses", () => {
  test("a fault that is certain in one branch, while another branch only doubts the value", async () => {
    const proof = await proofForBody({ anyOf: [{ maxLength: 3 }, { format: "date-time" }] });
    expect(judge(proof, "maxLength", "2020-01-01")).not.toBe(PROVED);
    expect(judge(proof, "maxLength", "not a date")).toBe(PROVED);
  });

  test("a claimed fault that is only doubtful, although another one is certain", async () => {
    const proof = await proofForBody({ format: "date-time", maxLength: 3 });
    expect(judge(proof, "format", "2020-01-01")).toContain("Correct servers differ");
    expect(judge(proof, "format", "not a date")).toBe(PROVED);
  });

  test("a fault of the claimed keyword at another place", async () => {
    const proof = await proofForBody(object({ a: integer, b: integer }));
    expect(judge(proof, "type", { a: 1, b: "x" }, "a")).not.toBe(PROVED);
    expect(judge(proof, "type", { a: 1, b: "x" }, "b")).toBe(PROVED);
  });

  test("the length of a file, and a text in place of an object", async () => {
    const file = { type: "string", format: "binary", maxLength: 1 };
    const proof = await proofForBody(object({ file, note: { maxLength: 1 } }), MULTIPART);
    expect(judge(proof, "maxLength", { file: "abc" }, "file")).toContain("valid file");
    expect(judge(proof, "maxLength", { note: "abc" }, "note")).toBe(PROVED);
    const form = await proofForBody(object({ nested: object({}) }), FORM);
    expect(judge(form, "type", { nested: "abc" }, "nested")).toContain("travels as text");
  });

  test("a value past the limit on size, and a header past the limit on length", async () => {
    expect(
      judge(await proofForBody({ maxLength: 1 }), "maxLength", "a".repeat(MAX_SIZE + 1)),
    ).toContain("maxValueSize");
    const header = await proofForParameter({ in: "header", schema: { maxLength: 1 } });
    expect(judge(header, "maxLength", "a".repeat(MAX_PARAMETER_LENGTH + 1))).toContain("too long");
    expect(judge(header, "maxLength", "a".repeat(MAX_PARAMETER_LENGTH))).toBe(PROVED);
  });
});

test("a value is accepted only if it is valid as it arrives", async () => {
  const proof = await proofForParameter({ explode: false, schema: { type: "array", minItems: 2 } });
  expect([proof.acceptance(["a", "b"]), proof.acceptance(["a", null])]).toEqual(["yes", "no"]);
});

test("a missing property that also takes the object below minProperties is one fault", async () => {
  expect(judge(await proofForBody({ required: ["a"], minProperties: 1 }), "required", {})).toBe(
    PROVED,
  );
});

describe("a text is valid if a common framework reads it so", () => {
  test.each([
    ["yes", { type: "boolean" }],
    ["OFF", { type: "boolean" }],
    ["1", { type: "boolean" }],
    ["null", { type: ["integer", "null"] }],
    ["+5", integer],
    [["x", "5"], integer],
    [["5", "x"], integer],
  ])("%j as %j", async (value, schema) => {
    const proof = await proofForParameter({ schema });
    expect([proof.acceptance(value), proof.acceptance("x")]).toEqual(["yes", "no"]);
  });

  test("a quoted number in YAML", async () => {
    const proof = await proofForBody(object({ n: integer }), "application/yaml");
    expect(judge(proof, "type", { n: "5" }, "n")).not.toBe(PROVED);
    expect(judge(proof, "type", { n: "x" }, "n")).toBe(PROVED);
  });

  test("a cookie of style cookie, whether or not its escapes are decoded", async () => {
    const proof = await proofForParameter({
      in: "cookie",
      style: "cookie",
      schema: { enum: ["%41", "B"] },
    });
    expect(["%41", "%42", "C"].map((value) => proof.acceptance(value))).toEqual([
      "yes",
      "yes",
      "no",
    ]);
  });
});

describe("a name that would be read as something else is refused", () => {
  const filter = object({ n: integer });

  test("a property that two exploded parameters share", async () => {
    const others = [{ name: "q", in: "query", schema: filter }];
    expect(
      judge(await proofForParameter({ schema: filter }, { others }), "type", { n: "x" }, "n"),
    ).toContain("name");
    expect(judge(await proofForParameter({ schema: filter }), "type", { n: "x" }, "n")).toBe(
      PROVED,
    );
  });

  test("a property of an exploded field that the form declares too", async () => {
    const proof = await proofForBody(object({ filter, n: {} }), FORM, {
      filter: { explode: true },
    });
    expect(proof.roundTrip({ filter: { n: 1 } })).toBeInstanceOf(NoCase);
    expect(proof.roundTrip({ filter: { m: 1 } })).not.toBeInstanceOf(NoCase);
  });

  test("a field of a querystring that is a credential", async () => {
    const content = { [FORM]: { schema: { type: "object", additionalProperties: false } } };
    const components = { securitySchemes: { key: { type: "apiKey", in: "query", name: "key" } } };
    const proof = await proofForParameter(
      { in: "querystring", content },
      { components, security: [{ key: [] }] },
    );
    expect(judge(proof, "additionalProperties", { key: "a" })).toContain("name");
    expect(judge(proof, "additionalProperties", { other: "a" })).toBe(PROVED);
  });

  test("a quote in the name of a part", async () => {
    const proof = await proofForBody(
      { type: "object", propertyNames: { pattern: '^[^"!]+$' } },
      MULTIPART,
    );
    expect(judge(proof, "propertyNames", { 'a"': "a" })).toContain("header of a part");
    expect(judge(proof, "propertyNames", { "a!": "a" })).toBe(PROVED);
  });

  test("a path parameter that only names a pair of the query", async () => {
    const parameter = { in: "path", required: true, schema: { enum: ["a"] } };
    expect((await forParameter(parameter, { path: "/things?{p}=1" })).names).toEqual([]);
    expect((await forParameter(parameter, { path: "/things?q={p}" })).names).toHaveLength(1);
  });
});

test("XML that would not be well-formed is refused", async () => {
  const attribute = { xml: { attribute: true, name: "same" } };
  const proof = await proofForBody(
    object({ a: attribute, b: attribute, text: {} }),
    "application/xml",
  );
  const values = [{ a: 1, text: "x" }, { a: 1, b: 2 }, { text: "\u0001" }];
  expect(values.map((value) => proof.roundTrip(value) instanceof NoCase)).toEqual([
    false,
    true,
    true,
  ]);
});
