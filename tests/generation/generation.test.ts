import { describe, expect, test } from "bun:test";
import { stringifyJson } from "../../src/data/json.ts";
import { forBody, generate } from "../support/generate.ts";

const flag = { name: "on", in: "query", required: true, schema: { type: "boolean" } };
const operation = (operationId, parameter = flag) => ({
  operationId,
  parameters: [parameter],
  responses: {},
});
const api = (paths) => ({ openapi: "3.0.3", info: { title: "API", version: "1" }, paths });
const users = api({
  "/users": { get: operation("list"), post: operation("create") },
  "/teams": { get: operation("teams") },
});
const suitesOf = async (settings) =>
  (await generate(users, settings)).suites.map(({ suite }) => suite.operationName);
const MISSED = "Missed Required Query Parameter on";

describe("filters", () => {
  test.each([
    [{ includeOperations: { "/users": "get" } }, ["list"]],
    [{ includeOperations: { "*": ["GET"], "/users": "POST" } }, ["create", "teams"]],
    [{ ignoreTestCases: { "/users": "*" } }, ["teams"]],
    [{ ignoreTestCases: { "*": { GET: "*" } } }, ["create"]],
  ])("%j", async (settings, expected) => {
    expect(await suitesOf(settings)).toEqual(expected);
  });

  test("ignored names add up", async () => {
    const ignoreTestCases = {
      "*": { "*": [MISSED] },
      "/users": { get: ["Invalid Query on parameter: Invalid Type"] },
    };
    const { report, names } = await generate(users, { ignoreTestCases });
    expect(names).toHaveLength(2);
    expect(report.operations).toMatchObject({
      successful: ["create", "teams"],
      notTested: ["list"],
    });
  });

  test("ignoring everything is refused, and an unknown path warns", async () => {
    const { cases, warnings } = await generate(users, {
      ignoreTestCases: { "*": "*", "/user": "*" },
    });
    expect(cases).toHaveLength(6);
    expect(warnings).toEqual([
      expect.stringContaining('Did you mean "/users"'),
      expect.stringContaining("refused"),
    ]);
  });

  test("ignoring a bare name drops its suffixed twins too", async () => {
    const branch = (kind) => ({
      required: ["kind"],
      properties: { kind: { const: kind }, n: { type: "integer" } },
    });
    const schema = { oneOf: [branch("a"), branch("b")] };
    const name = "Incorrect Request Body: Object Property n Integer Breaking";
    const twins = async (settings) =>
      (await forBody(schema, { settings })).names.filter((one) => one.startsWith(name));
    expect(await twins({})).toEqual([name, `${name} (2)`]);
    expect(await twins({ ignoreTestCases: { "/things": { POST: [name] } } })).toEqual([]);
  });
});

describe("errors", () => {
  const dangling = { ...flag, required: false, schema: { $ref: "#/nowhere" } };
  const faulty = api({
    "/a": { get: operation("z-first", { ...flag, in: "nowhere" }) },
    "/b": { get: operation("fine") },
    "/c": { get: { operationId: "half", parameters: [dangling, { ...flag, name: "other" }] } },
  });

  test("cost only their own operation or element", async () => {
    const { report } = await generate(faulty, {}, { expectErrors: true });
    expect(report.operations).toEqual({
      successful: ["fine"],
      partial: ["half"],
      failed: ["z-first"],
      notTested: [],
    });
    expect(report.errors).toMatchObject([
      {
        operation: "half",
        element: "query parameter on",
        message: expect.stringContaining("#/nowhere"),
      },
      { operation: "z-first", message: expect.stringContaining("unknown location") },
    ]);
  });

  test("end the run at the first under FAIL_FAST, and at maxErrors otherwise", async () => {
    expect(
      (await generate(faulty, { errorMode: "FAIL_FAST" }, { expectErrors: true })).report
        .operations,
    ).toMatchObject({
      failed: ["z-first"],
      notTested: ["fine", "half"],
    });
    expect(
      (await generate(faulty, { maxErrors: 1 }, { expectErrors: true })).report.operations,
    ).toMatchObject({
      partial: ["half"],
      notTested: ["z-first"],
    });
  });
});

describe("the case budget", () => {
  const deep = {
    type: "object",
    properties: { a: { properties: { n: { type: "integer" } } }, z: { type: "boolean" } },
  };

  test("keeps each rule's shallowest cases, and warns", async () => {
    const result = await forBody(deep, { settings: { maxTestCasesPerOperation: 6 } });
    expect(result.names.filter((name) => name.startsWith("Incorrect"))).toEqual([
      "Incorrect Request Body: Invalid Type",
      "Incorrect Request Body: Object Property a Object Property n Integer Breaking",
      "Incorrect Request Body: Object Property z Invalid Type",
    ]);
    expect(result.warnings).toEqual([expect.stringContaining("maxTestCasesPerOperation")]);
  });

  test("is shared among the rules, however many cases the first of them has", async () => {
    const names = Array.from({ length: 60 }, (_, index) => `p${index}`);
    const properties = Object.fromEntries(
      names.map((name) => [name, { type: "string", maxLength: 3 }]),
    );
    const schema = {
      required: names,
      properties: { ...properties, last: { properties: { n: { maximum: 1 } } } },
    };
    const result = await forBody(schema, { settings: { maxTestCasesPerOperation: 44 } });
    const count = (text) => result.names.filter((name) => name.includes(text)).length;
    const kinds = [
      "Missed Required Object",
      "Null For",
      "Invalid Type",
      "Maximum Length",
      "Maximum Boundary",
    ];
    expect(kinds.map(count)).toEqual([10, 10, 10, 10, 1]);

    const withoutCase = result.ledger().filter(({ cases }) => cases.length === 0);
    expect(withoutCase.filter(({ note }) => !/budget|maxTestCasesPerOperation/.test(note))).toEqual(
      [],
    );
  });

  test("is spent on a schema's second place last", async () => {
    const shared = { $ref: "#/components/schemas/Flag" };
    const schema = {
      properties: { a: shared, b: shared, c: { properties: { d: { type: "boolean" } } } },
    };
    const options = {
      components: { schemas: { Flag: { type: "boolean" } } },
      settings: { maxTestCasesPerOperation: 5 },
    };
    const result = await forBody(schema, options);
    expect(result.cases.map(({ evidence }) => evidence.place).filter(Boolean)).toEqual([
      "/a",
      "/c/d",
    ]);
  });

  test("is an error under FAIL", async () => {
    const { report } = await forBody(deep, {
      settings: { maxTestCasesPerOperation: 5, onBudgetExceeded: "FAIL" },
      expectErrors: true,
    });
    expect(report.operations.failed).toEqual(["post /things"]);
  });
});

test("expectedStatus: a rule's beats an operation's, which beats the default; the expected body follows", async () => {
  const document = structuredClone(users);
  document.paths["/teams"].get.responses = {
    "4XX": { content: { "application/json": { example: "no" } } },
    422: { content: { "text/plain": { example: "bad" } } },
  };
  const expectedStatus = {
    default: 422,
    operations: { create: 409 },
    rules: { InvalidTypeValidationRule: 404 },
  };
  const { cases } = await generate(document, { expectedStatus });
  expect(
    cases.map(({ expectedStatusCode, expectedBody }) => [expectedStatusCode, expectedBody]),
  ).toEqual([
    [404, null],
    [409, null],
    [404, null],
    [422, null],
    [404, "no"],
    [422, "bad"],
  ]);
});

test("an operation's cases do not depend on the others", async () => {
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const holding = (name) => ({
    oneOf: [
      { required: [name], properties: { [name]: ref(name) }, type: "object" },
      { type: "integer" },
    ],
  });
  const post = (name) => ({
    post: { requestBody: { content: { "application/json": { schema: ref(name) } } } },
  });
  const suiteOfB = async (paths) => {
    const { suites } = await generate(
      { ...api(paths), components: { schemas: { A: holding("B"), B: holding("A") } } },
      { includeValidCase: true },
    );
    return stringifyJson(suites.at(-1).suite);
  };
  expect(await suiteOfB({ "/a": post("A"), "/b": post("B") })).toBe(
    await suiteOfB({ "/b": post("B") }),
  );
});
