import { describe, expect, test } from "bun:test";
import * as fc from "fast-check";
import { resolveConfig } from "../../src/config/config.ts";
import { createContainer } from "../../src/container.ts";
import { stringifyJson } from "../../src/data/json.ts";
import { VALUE_PROVIDER } from "../../src/example-value/schema-value-provider.ts";
import { openJob } from "../../src/jobs/job.ts";
import { RuleSet } from "../../src/rules/rule-set.ts";
import { RuleValue } from "../../src/rules/rule-value.ts";
import { SCHEMA_RULE } from "../../src/rules/schema-rule.ts";
import { SchemaSearch } from "../../src/search/schema-search.ts";
import { randomSchema } from "../support/random-schemas.ts";

/** A layout that has no key and no parts lets the search neither use a verdict again nor prove a part alone. */
class SearchWithoutShortcuts extends SchemaSearch {
  findValues(target, context, goal) {
    return super.findValues(
      { ...target, layout: { wire: target.layout.wire, key: undefined } },
      context,
      goal,
    );
  }
}

function containerWithoutShortcuts() {
  const useFactory = (scope) =>
    new SearchWithoutShortcuts(scope.resolve(RuleSet), scope.resolveAll(VALUE_PROVIDER));
  return createContainer().register(SchemaSearch, { useFactory });
}

/** One line for each case, with its request and all that the proof said of it. */
async function describeCases(
  operations,
  { container = createContainer(), settings = {}, components } = {},
) {
  const paths = Object.fromEntries(operations.map((post, index) => [`/${index}`, { post }]));
  const content = JSON.parse(
    JSON.stringify({ openapi: "3.1.0", info: { title: "", version: "" }, paths, components }),
  );
  const options = resolveConfig({ testGenerationSettings: settings });
  const { generation, document } = await openJob(container, options, { content });
  const lines = [...generation.suites(document)].flatMap(({ suite, encode, evidenceOf }) =>
    suite.testCases.map((testCase) => {
      const { place, isIsolated, constraints } = evidenceOf(testCase);
      const { url, headers, body } = encode(testCase);
      return stringifyJson([
        testCase.name,
        url,
        headers,
        body,
        place,
        isIsolated,
        constraints.map((c) => c.pointer),
      ]);
    }),
  );
  expect(generation.report.errors).toEqual([]);
  return [...lines, ...generation.report.warnings.map(({ pointer }) => `warning at ${pointer}`)];
}

async function expectSameWithoutShortcuts(operations, options = {}) {
  const inFull = await describeCases(operations, {
    ...options,
    container: containerWithoutShortcuts(),
  });
  expect(await describeCases(operations, options)).toEqual(inFull);
  return inFull;
}

const FORM = "application/x-www-form-urlencoded";
const SHARED = { $ref: "#/components/schemas/Shared" };
const body = (schema, type = "application/json", how = undefined) => {
  const encoding =
    how && Object.fromEntries(Object.keys(schema.properties).map((name) => [name, how]));
  return { requestBody: { required: true, content: { [type]: { schema, encoding } } } };
};
const object = (properties, rest = {}) => ({ type: "object", properties, ...rest });

describe("local proofs and verdicts that are used again give what the full proof gives", () => {
  const oneOf = (...values) => fc.constantFrom(...values);
  const awkward = oneOf(
    { type: "string", minLength: 1 },
    { type: "array", minItems: 1, items: { type: "integer" } },
    { type: "string", format: "binary" },
    { enum: [""] },
    { type: "integer", nullable: true, readOnly: true },
    {
      type: "object",
      required: ["a"],
      oneOf: [{ required: ["a"] }, { required: ["b"] }, { minProperties: 2 }],
    },
  );
  const name = oneOf("a", "b", "0", "x[y]", "", "__proto__");
  const surroundings = fc.oneof(
    fc.tuple(name, fc.boolean()).map(([key, isRequired]) => (schema) => {
      return object(
        { n: { type: "boolean" }, [key]: schema },
        { required: isRequired ? [key] : [] },
      );
    }),
    oneOf(
      (schema) => ({ type: "array", items: schema }),
      (schema) => ({ type: "array", items: schema, minItems: 2 }),
      (schema) => ({ type: "array", items: schema, minItems: 2, uniqueItems: true }),
      (schema) => ({ type: ["array", "object"], items: schema }),
      (schema) => ({ type: "object", additionalProperties: schema }),
      (schema) => ({ allOf: [object({ a: schema }), object({ b: schema }, { required: ["a"] })] }),
      (schema) => ({ allOf: [object({ a: schema }), object({ a: { type: ["string", "null"] } })] }),
      (schema) => ({ anyOf: [object({ a: schema }), object({ a: { type: "string" } })] }),
      (schema) =>
        object({ a: schema, b: { type: "integer", minimum: 2, maximum: 1 } }, { required: ["b"] }),
    ),
  );
  const nested = fc
    .tuple(fc.oneof(randomSchema, awkward), fc.array(surroundings, { maxLength: 3 }))
    .map(([schema, wrappers]) => wrappers.reduce((inner, wrap) => wrap(inner), schema));
  const wire = oneOf(
    ["application/json"],
    [FORM],
    [FORM, { style: "deepObject", explode: true }],
    [FORM, { style: "deepObject", explode: true }],
    [FORM, { style: "form", explode: true }],
    ["multipart/form-data"],
    ["multipart/form-data", { contentType: "application/json" }],
  );
  const maxValueSize = oneOf(100_000, 100_000, 100_000, 90);

  test("on random schemas, in random surroundings, on every kind of wire", async () => {
    const property = fc.asyncProperty(
      nested,
      wire,
      wire,
      maxValueSize,
      async (schema, first, second, size) => {
        const operations = [
          body(object({ p: schema, q: schema }, { required: ["q"] }), ...first),
          body(object({ flag: { type: "boolean" }, r: schema }), ...first),
          body(object({ p: schema }), ...second),
          { parameters: [{ name: "p", in: "query", schema }] },
          {
            parameters: ["query", "header"].map((place) => ({
              name: "p",
              in: place,
              required: true,
              schema,
            })),
          },
          body(SHARED),
          { parameters: [{ name: "p", in: "query", schema: SHARED }] },
          { parameters: [{ name: "p", in: "query", schema: SHARED }], ...body(SHARED) },
          { parameters: [{ name: "p", in: "query", required: true, schema: SHARED }] },
          { requestBody: { content: { "application/json": { schema: SHARED } } } },
        ];
        await expectSameWithoutShortcuts(operations, {
          components: { schemas: { Shared: schema } },
          settings: { valueLimits: { maxValueSize: size } },
        });
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 7),
      numRuns: Number(process.env.RUNS ?? 80),
    });
  }, 600_000);

  test("where a schema stands twice in one operation, and has two look-alikes in another", async () => {
    const limited = { type: "integer", maximum: 3 };
    const shared = { $ref: "#/components/schemas/Limited" };
    const union = (first, second) => body({ anyOf: [object({ a: first }), object({ a: second })] });
    const components = { schemas: { Limited: limited } };
    await expectSameWithoutShortcuts([union(shared, shared), union(limited, limited)], {
      components,
    });
  });

  test("where a limit ends the search in the first schema of a shape, and not in the later ones", async () => {
    const union = { anyOf: [object({ a: { type: "integer" } }), { type: "boolean" }] };
    const operations = [
      body(object({ deep: object({ union }) })),
      body(object({ union })),
      body(object({ union })),
    ];
    await expectSameWithoutShortcuts(operations, { settings: { maxSchemaDepth: 2 } });
  });

  test("where one of two operations of the same shape has validValues", async () => {
    const operation = body(
      object({ a: object({ id: { type: "integer" }, n: { maximum: 3 } }, { required: ["id"] }) }),
    );
    const settings = { validValues: { "post /1": { "/a/id": 4711 } } };
    const lines = await expectSameWithoutShortcuts([operation, operation, operation], { settings });
    const pinned = lines.filter((line) => line.includes("4711"));
    expect(pinned.length).toBeGreaterThan(0);
    expect(pinned.filter((line) => !line.includes('"/1"'))).toEqual([]);
  });

  test("where one of the operations that share a schema has validValues", async () => {
    const Shared = object({ id: { type: "integer" }, n: { maximum: 3 } }, { required: ["id"] });
    const lines = await expectSameWithoutShortcuts([body(SHARED), body(SHARED), body(SHARED)], {
      components: { schemas: { Shared } },
      settings: { validValues: { "post /1": { "/id": 4711 } } },
    });
    const pinned = lines.filter((line) => line.includes("4711"));
    expect(pinned.length).toBeGreaterThan(0);
    expect(pinned.filter((line) => !line.includes('"/1"'))).toEqual([]);
  });

  test("where a rule warns", async () => {
    const operation = body(object({ a: { type: "string", pattern: "(" } }));
    const lines = await expectSameWithoutShortcuts([operation, operation]);
    expect(lines.filter((line) => line.startsWith("warning") && line.endsWith("/a"))).toHaveLength(
      2,
    );
  });
});

describe("a user's part may tell schemas of one shape apart", () => {
  const operation = body(object({ a: { type: "string", maxLength: 99, enum: ["x"] } }));

  test("a rule", async () => {
    const container = createContainer().add(SCHEMA_RULE, {
      id: "testgen.rules.Mine",
      keywords: ["enum"],
      getRuleName: () => "Mine",
      apply: (_, context) => [new RuleValue("Mine", `for ${context.operation.name}`)],
    });
    const lines = await describeCases([operation, operation], { container });
    expect(lines.filter((line) => line.includes("for post /1"))).toHaveLength(1);
  });

  test("a value provider", async () => {
    const provide = ({ type, $pointer }) =>
      type === "string" ? `at${$pointer.split("/")[2]}` : undefined;
    const container = createContainer().add(VALUE_PROVIDER, { id: "mine", provide });
    const withText = body(
      object({ text: { type: "string" }, n: { type: "integer" } }, { required: ["text"] }),
    );
    const lines = await describeCases([withText, withText], { container });
    expect(lines.filter((line) => line.includes('"/1"') && line.includes("at~10"))).toEqual([]);
    expect(lines.filter((line) => line.includes('"/1"') && line.includes("at~11"))).not.toEqual([]);
  });
});

describe("operations that refer to the same schema", () => {
  const reference = { $ref: "#/components/schemas/Shared" };
  const components = {
    schemas: {
      Shared: object({ a: { type: "integer", minimum: 1 }, b: { type: "string", maxLength: 2 } }),
    },
  };

  test("get the cases of their own media type and their own valid values", async () => {
    const operations = [
      body(reference),
      body(reference),
      body(reference, "application/xml"),
      body(reference),
    ];
    const named = operations.map((operation, index) => ({
      ...operation,
      operationId: `op${index}`,
    }));
    await expectSameWithoutShortcuts(named, {
      components,
      settings: { validValues: { op3: { "/a": 7 } } },
    });
  });

  test("get the cases of their own kind of parameter", async () => {
    const list = { schemas: { Shared: { type: "string", minLength: 1, pattern: "^a" } } };
    const parameter = (more) => ({
      parameters: [{ name: "p", in: "query", schema: reference, ...more }],
    });
    const operations = [
      parameter({ required: true }),
      parameter({}),
      parameter({ in: "header" }),
      body(reference),
    ];
    await expectSameWithoutShortcuts(operations, { components: list });
  });
});
