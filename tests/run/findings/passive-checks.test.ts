import { describe, expect, test } from "bun:test";
import { ContentTypeCheck } from "../../../src/run/checks/content-type.ts";
import { IdSchemaCheck } from "../../../src/run/checks/id-schema.ts";
import { LeakedInternalsCheck } from "../../../src/run/checks/leaked-internals.ts";
import { ResponseHeaderCheck } from "../../../src/run/checks/response-header.ts";
import { ResponseSchemaCheck } from "../../../src/run/checks/response-schema.ts";
import { findCrashMessage } from "../../../src/run/checks/support/crash-message.ts";
import { UndocumentedStatusCheck } from "../../../src/run/checks/undocumented-status.ts";
import { documentWith, generate } from "../../support/generate.ts";
import { CAP } from "./support.ts";

const REQUEST = { method: "GET", url: "/things?cap=1", headers: [], body: null };

/** What a check observes in one answer to an operation with these responses. */
async function inspect(check, responses, answer, more = {}) {
  const { suites } = await generate(
    documentWith({ parameters: [CAP], responses }, { method: "get" }),
  );
  const [{ operation, validCase }] = suites;
  const {
    status = 200,
    type = "application/json",
    headers = [],
    body = "",
    truncated = false,
  } = answer;
  const response = { status, headers: [["Content-Type", type], ...headers], body, truncated };
  return [
    ...check.inspect({
      kind: "valid",
      operation,
      testCase: validCase,
      request: REQUEST,
      response,
      ...more,
    }),
  ];
}

const listRules = (observations) => observations.map(({ rule }) => rule);

describe("response-schema", () => {
  const properties = {
    id: { type: "integer", format: "int64" },
    mail: { type: "string", format: "email" },
  };
  const schema = { type: "array", items: { type: "object", properties } };
  const responses = { 200: { content: { "application/json": { schema } } } };

  test("names the path in the body and the place in the document, but no private value", async () => {
    const found = await inspect(new ResponseSchemaCheck(), responses, {
      body: '[{}, {"mail": "Kim Doe"}]',
    });
    const pointer = expect.stringMatching(/items\/properties\/mail\/format$/);
    expect(found).toMatchObject([
      {
        pointer,
        part: "response 200 mail",
        detail:
          'The body has a string of the form "Aaa Aaa" at /1/mail, which breaks format: email.',
      },
    ]);
    expect(JSON.stringify(found)).not.toContain("Kim");
  });

  test.each([
    [{ body: '[{"id": 9223372036854775807}]' }, []],
    [{ body: '[{"id": 9223372036854775808}]' }, ["format"]],
    [{ body: '\uFEFF[{"id": null}]' }, ["null"]],
    [{ body: '[{"id": "1"}', truncated: true }, []],
    [{ body: '[{"id": "1"}' }, ["syntax"]],
    [{ body: "" }, ["empty"]],
    [{ body: "<p>", type: "text/html" }, []],
  ])("finds in %j: %p", async (answer, rules) => {
    expect(listRules(await inspect(new ResponseSchemaCheck(), responses, answer))).toEqual(rules);
  });

  test("does not blame the echo of a bad value that the server has accepted", async () => {
    const judgement = { verdict: "failed", cause: "accepted" };
    expect(
      await inspect(new ResponseSchemaCheck(), responses, { body: '[{"id": 1.5}]' }, { judgement }),
    ).toEqual([]);
  });

  test.each([
    [{ cap: 1 }, ["required"]],
    [{ _fields: "id" }, []],
  ])("with the query %j, a missing property gives %p", async (queryParams, rules) => {
    const whole = { 200: { content: { "application/json": { schema: { required: ["name"] } } } } };
    const found = await inspect(
      new ResponseSchemaCheck(),
      whole,
      { body: "{}" },
      { testCase: { queryParams } },
    );
    expect(listRules(found)).toEqual(rules);
  });

  test("reports only what is certain", async () => {
    const overlapping = {
      200: { content: { "application/json": { schema: { oneOf: [schema, { type: "array" }] } } } },
    };
    expect(await inspect(new ResponseSchemaCheck(), overlapping, { body: "[]" })).toEqual([]);
  });
});

test.each([
  [{ type: "integer" }, "12", []],
  [{ type: "integer" }, "twelve", ["schema"]],
  [{ type: "integer" }, undefined, ["required"]],
  [{ type: "array", items: { enum: ["a", "b"] } }, "a, b", []],
  [{ type: "string", enum: ["1"] }, "1", []],
])("response-header: %j and %p give %p", async (schema, value, rules) => {
  const responses = {
    200: { headers: { "X-Count": { required: true, schema }, "X-Optional": { schema } } },
  };
  const headers = value === undefined ? [] : [["x-count", value]];
  expect(listRules(await inspect(new ResponseHeaderCheck(), responses, { headers }))).toEqual(
    rules,
  );
});

test.each([
  [{ type: "array", minItems: 2 }, ["a", "b"], []],
  [{ type: "integer" }, ["1", "1"], []],
  [{ type: "array", items: { enum: ["a"] } }, ["a", "b"], ["which breaks enum: a."]],
  [{ type: "integer", maximum: 5 }, ["1", "7"], ["which breaks maximum: 5."]],
])("response-header: %j and the lines %p give %p", async (schema, lines, details) => {
  const responses = { 200: { headers: { "X-Count": { schema } } } };
  const headers = lines.map((line) => ["x-count", line]);
  const found = await inspect(new ResponseHeaderCheck(), responses, { headers });
  expect(found.map(({ detail }) => detail)).toEqual(
    details.map((end) => expect.stringContaining(end)),
  );
});

test("response-schema does not judge the line at which a stream was cut", async () => {
  const type = "application/x-ndjson";
  const responses = { 200: { content: { [type]: { schema: { required: ["n"] } } } } };
  const answer = { type, body: '{"n":1}\n{}\n{"n', truncated: true };
  expect(listRules(await inspect(new ResponseSchemaCheck(), responses, answer))).toEqual([
    "required",
  ]);
});

test.each([
  ["application/json", "Application/JSON; charset=utf-8", []],
  ["image/*", "image/png", []],
  ["application/json", "text/html", ["text/html"]],
  ["application/json", "", ["none"]],
])("content-type: %s and %p give %p", async (listed, type, rules) => {
  const responses = { 200: { content: { [listed]: {} } } };
  expect(listRules(await inspect(new ContentTypeCheck(), responses, { type, body: "x" }))).toEqual(
    rules,
  );
});

test.each([
  [201, "valid", ["201"]],
  [404, "valid", []],
  [500, "valid", []],
  [302, "probe", []],
])("undocumented-status: %i for a %s request gives %p", async (status, kind, rules) => {
  const responses = { 200: {}, "4XX": {} };
  expect(
    listRules(await inspect(new UndocumentedStatusCheck(), responses, { status }, { kind })),
  ).toEqual(rules);
});

test("id-schema names the input that a real id does not fit", async () => {
  const mismatches = [{ input: "path parameter id", keyword: "format", pointer: "#/paths/x" }];
  const found = await inspect(new IdSchemaCheck(), {}, {}, { mismatches });
  expect(found).toMatchObject([
    { title: "The server's own ids break the format of path parameter id" },
  ]);
});

describe("leaked-internals", () => {
  test.each([
    ['Traceback (most recent call last):\n  File "app.py", line 3', ["stack-trace"]],
    [
      '{"trace": "java.lang.NullPointerException\\n\\tat com.shop.Cart.add(Cart.java:41)"}',
      ["stack-trace"],
    ],
    [
      "Error: no<br> &nbsp; &nbsp;at Layer.handle (/app/node_modules/layer.js:95:5)",
      ["stack-trace"],
    ],
    ["at Shop.Cart.Add(Int32 id) in C:\\src\\Cart.cs:line 12", ["stack-trace"]],
    ["goroutine 7 [running]:", ["stack-trace"]],
    ["cart.rb:12:in `add'", ["stack-trace"]],
    ["#0 /var/www/cart.php(12): add()", ["stack-trace"]],
    ["failed: SELECT id FROM carts WHERE id = 1", ["sql"]],
    ["could not execute statement [insert into cart (id,name) values (?,?)]", ["sql"]],
    ["Select a plan from the list where it applies, at /plans or at 10:30:00.", []],
    ["Unexpected token at line 1, column 5 of body.json", []],
  ])("%j gives %p", async (body, rules) => {
    expect(listRules(await inspect(new LeakedInternalsCheck(), {}, { status: 400, body }))).toEqual(
      rules,
    );
  });

  test("SQL in the API's data, or quoted from the request, is no leak", async () => {
    const body = "SELECT id FROM carts WHERE id = 1";
    const check = new LeakedInternalsCheck();
    expect(await inspect(check, {}, { status: 200, body })).toEqual([]);
    expect(
      await inspect(check, {}, { status: 400, body }, { request: { ...REQUEST, body } }),
    ).toEqual([]);
  });
});

test.each([
  ['{"message": "webhook does not exist [id: 17]"}', "webhook does not exist [id: 17]"],
  ['{"error": {"message": "open /tmp/a1/x: no such file"}}', "no such file"],
  [
    "<html><pre>RangeError: Invalid time value<br> at x</pre></html>",
    "RangeError: Invalid time value",
  ],
  ["<html><h1>Our team has been told about this</h1></html>", undefined],
  ['{"message": "A programmatic error occurred, developers have been informed."}', undefined],
  ["Internal Server Error", undefined],
  ['{"message": "integer overflow"}', "integer overflow"],
  ['{"message": "Database error."}', undefined],
  ['{"message": "badge tgabcdefgh does not exist"}', "badge … does not exist"],
  ["Error: Stdout:", undefined],
])("the message of the crash %s is %p", (body, message) => {
  expect(findCrashMessage(REQUEST, { body })?.quote).toBe(message);
});

test.each([
  [418, ["418"]],
  [423, []],
  [429, []],
])("an unlisted %i, which may depend on timing, gives %p", async (status, rules) => {
  expect(listRules(await inspect(new UndocumentedStatusCheck(), { 200: {} }, { status }))).toEqual(
    rules,
  );
});
