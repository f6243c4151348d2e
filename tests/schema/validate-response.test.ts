import { expect, test } from "bun:test";
import { CERTAIN, DOUBTFUL } from "../../src/schema/validation/fault.ts";
import { isValid } from "../../src/schema/validation/validate.ts";
import { validateResponse } from "../../src/schema/validation/validate-response.ts";
import { readLoneSchema } from "../../src/spec/read-lone-schema.ts";

const faults = (schema, value) =>
  validateResponse(readLoneSchema(schema), value).map(({ path, pointer, keyword, certainty }) => [
    path,
    pointer,
    keyword,
    certainty,
  ]);

const user = {
  type: "object",
  required: ["id", "password"],
  properties: {
    id: { type: "integer", readOnly: true },
    password: { allOf: [{ type: "string", writeOnly: true }] },
  },
};

test("a response has the read-only properties, and not the write-only ones", () => {
  expect(faults(user, { id: 1 })).toEqual([]);
  expect(faults(user, {})).toEqual([["/id", "#/required/0", "required", CERTAIN]]);
  expect(faults(user, { id: 1, password: "x" })).toEqual([
    ["/password", "#/properties/password/allOf/0/writeOnly", "writeOnly", CERTAIN],
  ]);
  expect(isValid(readLoneSchema(user), { password: "x" })).toBeTrue();
  expect(isValid(readLoneSchema(user), { id: 1 })).toBeFalse();
});

test("a write-only property that is null or empty gives nothing away, so servers differ on it", () => {
  const schema = { properties: { password: { writeOnly: true } } };
  for (const password of [null, ""]) {
    expect(faults(schema, { password })).toEqual([
      ["/password", "#/properties/password/writeOnly", "writeOnly", DOUBTFUL],
    ]);
  }
});

test("a union gives the faults of the one branch that was meant, or else its own", () => {
  const pet = (kind) => ({
    type: "object",
    properties: { kind: { const: kind }, age: { type: "integer" } },
  });
  const schema = { items: { anyOf: [pet("cat"), pet("dog"), { type: "null" }] } };
  expect(faults(schema, [null, { kind: "dog", age: "old" }, { age: "old" }])).toEqual([
    ["/1/age", "#/items/anyOf/1/properties/age/type", "type", CERTAIN],
    ["/2", "#/items/anyOf", "anyOf", CERTAIN],
  ]);
});

test("a value that fits two branches of oneOf is only doubtful", () => {
  expect(faults({ oneOf: [{ type: "integer" }, { type: "number" }] }, 1)).toEqual([
    ["", "#/oneOf", "oneOf", DOUBTFUL],
  ]);
});
