import { expect, test } from "bun:test";
import { forBody } from "../support/generate.ts";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, more = {}) => ({
  type: "object",
  required: Object.keys(properties),
  properties,
  ...more,
});
const withSchemas = (schemas, more = {}) => ({ components: { schemas }, ...more });
const uncovered = (result) => result.ledger().filter(({ cases }) => cases.length === 0);

test("a nested case is named by its way, and has the outermost rule", async () => {
  const result = await forBody(
    object({ items: { type: "array", items: object({ quantity: { type: "integer" } }) } }),
  );
  expect(result.named("Integer Breaking")).toMatchObject({
    name: "Incorrect Request Body: Object Property items Array Item Object Property quantity Integer Breaking",
    rule: "art.galushko.openapi.testgen.rules.composed.ObjectItemSchemaValidationRule",
    body: { items: [{ quantity: 1.5 }] },
  });
});

test("allOf loses no keyword, and the change lands at its target alone", async () => {
  const result = await forBody({
    allOf: [
      object({ a: { type: "integer", minimum: 5 }, b: {} }),
      { properties: { a: { maximum: 6 } } },
    ],
  });
  expect(result.named("Minimum Boundary Number").body).toEqual({ a: 4, b: "a" });
  expect(result.named("Maximum Boundary Number").body).toEqual({ a: 7, b: "a" });
  expect(uncovered(result)).toEqual([]);
});

test("every branch gets its own cases, and a repeated name gets the branch's name", async () => {
  const branch = (kind, limit) =>
    object({ kind: { const: kind }, size: { type: "integer", maximum: limit } });
  const result = await forBody(
    { oneOf: [ref("Box"), ref("Bag"), branch("tin", 3)] },
    withSchemas({ Box: branch("box", 1), Bag: branch("bag", 2) }),
  );
  expect(result.named("Maximum Boundary Number").body).toEqual({ kind: "box", size: 2 });
  expect(result.named("Maximum Boundary Number (Bag)").body).toEqual({ kind: "bag", size: 3 });
  expect(result.named("Maximum Boundary Number (3)").body).toEqual({ kind: "tin", size: 4 });
  expect(uncovered(result)).toEqual([]);
});

test("a value that breaks one branch and fits another is no case", async () => {
  const result = await forBody({
    anyOf: [
      { type: "integer", maximum: 5 },
      { type: "integer", minimum: 6 },
    ],
  });
  expect(result.names.filter((name) => name.includes("Boundary"))).toEqual([]);
  expect(uncovered(result).map(({ note }) => note)).toEqual(
    Array(2).fill(expect.stringContaining("another branch")),
  );
});

test("the valid case of overlapping branches fits exactly one", async () => {
  const { valid } = await forBody({
    oneOf: [
      { type: "object", properties: { a: { type: "string" } } },
      { type: "object", additionalProperties: false },
    ],
  });
  expect(valid.body).toEqual({ a: "a" });
});

test("a discriminator is filled from its mapping, and alone makes nothing invalid", async () => {
  const schemas = {
    Cat: object({ pet: { type: "string" }, lives: { type: "integer" } }),
    Dog: object({ pet: { type: "string" }, bark: { type: "boolean" } }),
  };
  const discriminator = { propertyName: "pet", mapping: { kitty: "#/components/schemas/Cat" } };
  const result = await forBody(
    { oneOf: [ref("Cat"), ref("Dog")], discriminator },
    withSchemas(schemas),
  );
  expect(result.valid.body).toEqual({ pet: "kitty", lives: 1 });
  expect(result.named("bark Invalid Type").body).toEqual({ pet: "Dog", bark: "not_boolean" });
  expect(uncovered(result)).toEqual([]);
  expect(
    new Set(result.cases.map(({ body }) => body?.pet).filter((pet) => typeof pet === "string")),
  ).toEqual(new Set(["kitty", "Dog"]));
});

test("a base with a discriminator is sent as its first heir", async () => {
  const Pet = object(
    { pet: { type: "string" } },
    { discriminator: { propertyName: "pet", mapping: { cat: "#/components/schemas/Cat" } } },
  );
  const { valid } = await forBody(
    ref("Pet"),
    withSchemas({ Pet, Cat: { allOf: [ref("Pet"), object({ lives: { type: "integer" } })] } }),
  );
  expect(valid.body).toEqual({ pet: "cat", lives: 1 });
});

test("then and else are each tested where they apply", async () => {
  const result = await forBody({
    ...object({ country: { enum: ["US", "NL"] } }),
    if: { properties: { country: { const: "US" } } },
    then: object({ zip: { type: "integer" } }),
    else: object({ postcode: { type: "string", maxLength: 2 } }),
  });
  expect(result.valid.body).toEqual({ country: "US", zip: 1 });
  expect(result.named("Missed Required Object Properties zip").body).toEqual({ country: "US" });
  expect(result.named("postcode Out Of Maximum Length String").body).toEqual({
    country: "NL",
    postcode: "aaa",
  });
});

test("a chosen property brings what it depends on", async () => {
  const result = await forBody({
    properties: { card: { type: "integer" }, cvc: { const: 1 } },
    dependentRequired: { card: ["cvc"] },
  });
  expect(result.named("card Invalid Type").body).toEqual({ card: "abc", cvc: 1 });
});

test("readOnly in one member beats required in another; writeOnly stays", async () => {
  const result = await forBody({
    allOf: [
      {
        properties: {
          id: { type: "integer", readOnly: true },
          key: { type: "string", writeOnly: true },
        },
      },
      { required: ["id", "key"] },
    ],
    example: { id: 4, key: "k" },
  });
  expect(result.valid.body).toEqual({ key: "k" });
  expect(result.names.filter((name) => / id\b/.test(name))).toEqual([]);
});

test("a closed member of allOf keeps its siblings' properties out", async () => {
  const { valid, names } = await forBody({
    allOf: [
      object({ a: {} }, { additionalProperties: false }),
      { properties: { b: { type: "integer" } } },
    ],
  });
  expect(valid.body).toEqual({ a: "a" });
  expect(names.filter((name) => name.includes("Property b"))).toEqual([]);
});

test("a cycle through a union takes the branch that ends", async () => {
  const Tree = {
    oneOf: [
      object({ left: ref("Tree"), right: ref("Tree") }),
      object({ leaf: { type: "boolean" } }),
    ],
  };
  const result = await forBody(ref("Tree"), withSchemas({ Tree }));
  expect(result.valid.body).toEqual({ leaf: true });
  expect(result.report.errors).toEqual([]);
});

test("a cycle that cannot end is reported, with the setting that helps", async () => {
  const result = await forBody(ref("Loop"), withSchemas({ Loop: object({ next: ref("Loop") }) }));
  expect(result.valid).toBeUndefined();
  expect(result.warnings).toEqual([
    expect.stringMatching(/no valid value .* request body.*validValues/),
  ]);
});

test("an ignored leaf rule vanishes from nested cases, and an ignored composed rule stops the descent", async () => {
  const schema = object({ list: { type: "array", items: { type: "integer" } } });
  const without = async (id) =>
    (await forBody(schema, { settings: { ignoreSchemaValidationRules: [id] } })).names.filter(
      (name) => name.includes("Array Item"),
    );
  expect(await without("IntegerBreakingSchemaValidationRule")).toEqual([
    expect.stringContaining("Invalid Type"),
  ]);
  expect(
    await without("art.galushko.openapi.testgen.rules.composed.ArrayItemSchemaValidationRule"),
  ).toEqual([]);
});

test("maxSchemaCombinations counts branches only, and warns or fails", async () => {
  const schema = object({
    a: {},
    b: {},
    c: { anyOf: [1, 2, 3].map((n) => object({ [`p${n}`]: { type: "integer" } })) },
  });
  const cut = await forBody(schema, { settings: { maxSchemaCombinations: 2 } });
  expect(cut.names.filter((name) => name.endsWith("Integer Breaking"))).toHaveLength(2);
  expect(cut.warnings).toEqual([expect.stringContaining("maxSchemaCombinations")]);
  const failed = await forBody(schema, {
    settings: { maxSchemaCombinations: 2, onBudgetExceeded: "fail" },
    expectErrors: true,
  });
  expect(failed.report.errors).toMatchObject([
    { element: "request body", message: expect.stringContaining("maxSchemaCombinations") },
  ]);
});

test("maxSchemaDepth stops the descent, and the ledger says so", async () => {
  const result = await forBody(object({ a: object({ b: { type: "integer", minimum: 1 } }) }), {
    settings: { maxSchemaDepth: 1 },
  });
  expect(uncovered(result)).toMatchObject([
    { constraint: { keyword: "minimum" }, note: expect.stringContaining("maxSchemaDepth") },
  ]);
});

test.each([[true], [false]])(
  "heirs that overlap each get cases, with the discriminator beside oneOf: %p",
  async (isBeside) => {
    const discriminator = { propertyName: "pet" };
    const heir = (properties) => ({ allOf: [ref("Pet"), { properties }] });
    const Pet = object({ pet: { type: "string" } }, { discriminator });
    const schemas = {
      Pet,
      Cat: heir({ lives: { maximum: 9, type: "integer" } }),
      Dog: heir({ bark: { type: "boolean" } }),
    };
    const result = await forBody(
      { oneOf: [ref("Cat"), ref("Dog")], ...(isBeside && { discriminator }) },
      withSchemas(schemas),
    );
    expect(result.valid.body).toEqual(isBeside ? { pet: "Cat" } : { pet: "Cat", bark: "a" });
    expect(result.named("Maximum Boundary Number").body).toMatchObject({ pet: "Cat", lives: 10 });
    expect(uncovered(result)).toEqual([]);
  },
);

const when = (value) => ({ properties: { c: { const: value } } });

test.each([
  [{ if: when("A"), then: { not: { required: ["z"] } } }],
  [{ if: when("A"), then: { required: ["z"] }, else: { not: { required: ["z"] } } }],
  [{ if: when("A"), else: { if: when("B"), else: { required: ["z"] } } }],
  [{ oneOf: [{ required: ["y"] }, { required: ["z"] }] }],
])("every constraint of %j has a case", async (more) => {
  const result = await forBody({
    required: ["c"],
    properties: { c: { enum: ["A", "B", "C"] }, z: { type: "string" } },
    ...more,
  });
  expect(uncovered(result)).toEqual([]);
});

test("each of a password's patterns is broken alone", async () => {
  const patterns = ["[A-Z]", "[a-z]", "[0-9]", "[^A-Za-z0-9]"];
  const { valid, cases } = await forBody(
    object({
      v: { type: "string", minLength: 8, allOf: patterns.map((pattern) => ({ pattern })) },
    }),
  );
  const unmet = ({ body }) => patterns.filter((pattern) => !new RegExp(pattern).test(body.v));
  expect(unmet(valid)).toEqual([]);
  expect(cases.filter(({ name }) => name.includes("Invalid Pattern")).map(unmet)).toEqual(
    patterns.map((pattern) => [pattern]),
  );
});
