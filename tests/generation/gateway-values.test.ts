import { expect, test } from "bun:test";
import { documentWith, forBody, forParameter, generate } from "../support/generate.ts";

const DIGITS = "^-?(?:0|[1-9]\\d*)$";
const holding = (field) => ({ type: "object", required: ["f"], properties: { f: field } });

test("a number without a type is sent as a number, within its bounds", async () => {
  const schema = { pattern: DIGITS, format: "int32", minimum: 5, maximum: 9 };
  const inBody = await forBody(holding(schema), { version: "3.0.4" });
  expect(inBody.valid.body).toEqual({ f: 5 });
  expect(inBody.named("Out Of Maximum Boundary Number").body).toEqual({ f: 10 });
  const inQuery = await forParameter({ required: true, schema }, { version: "3.0.4" });
  expect(inQuery.valid.request.url).toBe("/things?p=5");
});

test.each([
  [{ format: "google-duration" }, "1s"],
  [{ format: "duration" }, "P1D"],
  [{ format: "duration", example: "3.5s" }, "3.5s"],
  [{ format: "duration", default: "30s" }, "1s"],
  [{ format: "duration", pattern: "^-?\\d+(?:\\.\\d{1,9})?s$" }, "1s"],
  [{ format: "bytes" }, "YTAw"],
  [{ format: "field-mask" }, "name"],
])("the valid value of %j", async (schema, f) => {
  expect((await forBody(holding({ type: "string", ...schema }))).valid.body).toEqual({ f });
});

test("protobuf's own schema of a duration is known by its name", async () => {
  const schemas = { "google.protobuf.Duration": { type: "string", format: "duration" } };
  const field = { $ref: "#/components/schemas/google.protobuf.Duration" };
  expect((await forBody(holding(field), { components: { schemas } })).valid.body.f).toBe("1s");
});

test.each([
  [["heat", "label"], "heat,label"],
  [[], "label"],
])("the mask of an update names fields of its body (%j)", async (required, mask) => {
  const properties = {
    id: { readOnly: true },
    label: { type: "string" },
    heat: { type: "number" },
  };
  const schema = { type: "string", format: "field-mask" };
  const { valid } = await generate(
    documentWith({
      parameters: [{ name: "mask", in: "query", required: true, schema }],
      requestBody: {
        content: { "application/json": { schema: { type: "object", required, properties } } },
      },
    }),
  );
  expect(valid.queryParams).toEqual({ mask });
});

test.each([
  [{ kiln: holding({ type: "string" }) }, "f"],
  [{ label: { type: "string" }, heat: { type: "number" } }, "label,heat"],
])("a mask in a body names the fields beside it (%#)", async (others, mask) => {
  const properties = { ...others, mask: { type: "string", format: "field-mask" } };
  const { valid } = await forBody({
    type: "object",
    required: Object.keys(properties),
    properties,
  });
  expect(valid.body.mask).toBe(mask);
});
