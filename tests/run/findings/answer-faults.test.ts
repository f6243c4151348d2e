import { afterEach, describe, expect, test } from "bun:test";
import { runHere } from "../client/support.ts";
import { serve, stopServers } from "../support.ts";

afterEach(stopServers);

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ content: { "application/json": { schema } } });
const object = (properties, more) => ({ type: "object", properties, ...more });

/** Each key of `reads` is a path, with the documented response and the server's answer. */
async function find(reads, schemas = {}) {
  const paths = Object.entries(reads).map(([path, [response]]) => [
    path,
    { get: { responses: { 200: response } } },
  ]);
  const info = { title: "Pets", version: "1" };
  const document = {
    openapi: "3.2.0",
    info,
    paths: Object.fromEntries(paths),
    components: { schemas },
  };
  const server = serve(({ path }) => {
    const [, body, headers = []] = reads[path];
    return typeof body === "string"
      ? new Response(body, { headers })
      : Response.json(body, { headers });
  });
  const testGenerationSettings = { includeValidCase: true };
  const { report } = await runHere(document, server, {}, { testGenerationSettings });
  expect([report.errors, report.reach.unreached]).toEqual([[], []]);
  return report.findings;
}

const listDetails = async (...read) =>
  (await find({ "/a": read })).map(({ example }) => example.detail);

test.each([
  [{ enum: ["on"] }, "off", '"off" at /value, which breaks enum: on'],
  [{ minimum: 1 }, 0, "0 at /value, which breaks minimum: 1"],
  [{ maximum: 9 }, 52000, "an integer of 5 digits at /value, which breaks maximum: 9"],
  [{ maxLength: 2 }, "Kim", "a string of 3 characters at /value, which breaks maxLength: 2"],
  [
    { format: "date" },
    "24.12.1990",
    'a string of the form "99.99.9999" at /value, which breaks format: date',
  ],
  [{ format: "password", pattern: "^x" }, "Ab1", "a string at /value, which breaks pattern: ^x"],
  [
    { enum: ["none"] },
    "kim@example.com",
    "a string of 15 characters at /value, which breaks enum: none",
  ],
  [
    { anyOf: [{ type: "string" }, { type: "object" }] },
    [1],
    "an array of 1 item at /value, where the document has a string or an object",
  ],
])("a fault of %j gives its path, value and constraint", async (schema, value, text) => {
  expect(await listDetails(json(object({ value: schema })), { value })).toEqual([
    `The body has ${text}.`,
  ]);
});

test("a value under the name of a secret is not even outlined", async () => {
  expect(await listDetails(json(object({ apiKey: { enum: ["x"] } })), { apiKey: "k1" })).toEqual([
    "The body has a string at /apiKey, which breaks enum: x.",
  ]);
});

describe("a union", () => {
  const schemas = {
    Cat: object({ lives: { type: "integer" } }, { required: ["lives", "purrs"] }),
    Dog: object({ age: { type: "integer" } }, { required: ["age"] }),
  };
  const oneOf = [ref("Cat"), ref("Dog")];

  test("names its nearest branch, and keeps its own rule and place", async () => {
    const [finding] = await find({ "/a": [json({ oneOf }), { age: "old" }] }, schemas);
    expect(finding.places).toMatchObject([{ rule: "oneOf", name: "GET /a, response 200" }]);
    expect(finding.example.detail).toBe(
      "The body fits no branch of oneOf at its root. The nearest is Dog, for which it has a string at /age, where the document has an integer.",
    );
  });

  test("follows its discriminator", async () => {
    const union = json({ oneOf, discriminator: { propertyName: "kind" } });
    const [finding] = await find({ "/a": [union, { kind: "Cat", age: "old" }] }, schemas);
    expect(finding.example.detail).toContain("The nearest is Cat, for which it lacks /lives");
  });
});

test("no two findings share a title, and one fault of like schemas is one finding", async () => {
  const schemas = {
    User: object({ meta: { type: "string" } }),
    Member: object({ meta: { type: "string" } }),
    Tags: object({}, { additionalProperties: { maxProperties: 0 }, maxProperties: 0 }),
    Twice: { allOf: [{ required: ["id"] }, { required: ["name", "id"] }] },
  };
  const findings = await find(
    {
      "/user": [json(ref("User")), { meta: {} }],
      "/member": [json(ref("Member")), { meta: {} }],
      "/tags": [json(ref("Tags")), { a: { b: 1 } }],
      "/twice": [json(ref("Twice")), { name: "" }],
      "/nested": [json({ maxItems: 0, items: { maxItems: 0 } }), [[1]]],
    },
    schemas,
  );
  expect(findings.map(({ title }) => title).sort()).toEqual([
    "An item of the 200 answer of GET /nested has a value that breaks maxItems: 0",
    "In several schemas, the property meta is an object, where the document has a string",
    "Tags has a value that breaks maxProperties: 0",
    "Tags.* has a value that breaks maxProperties: 0",
    "The 200 answer of GET /nested has a value that breaks maxItems: 0",
    "Twice lacks the required property id",
  ]);
});

test.each([
  ["application/json;version=2", { new: 1 }, 0],
  ['application/json; charset=utf-8; Version="2"', { old: 1 }, 1],
  ["application/json;version=3", {}, 0],
  ["application/json", {}, 0],
])("%s is held against its own version only", async (type, body, count) => {
  const content = {
    "application/json; version=1": { schema: { required: ["old"] } },
    "application/json; version=2": { schema: { required: ["new"] } },
  };
  const details = await listDetails({ content }, JSON.stringify(body), [["Content-Type", type]]);
  expect(details).toEqual(Array(count).fill("The body lacks /new, which is required."));
});

describe("a stream", () => {
  const TICK = object({ n: { type: "integer" } }, { required: ["n"] });
  const WRONG = "has a string at /n, where the document has an integer.";
  const inStream = (type, media, body) =>
    listDetails({ content: { [type]: media } }, body, [["Content-Type", type]]);
  const LINES = '{"n":1}\r\n\n{"n":"x"}\n';
  const EVENTS = ': hello\n\ndata: {"n":1}\n\ndata: {"n":\ndata: "x"}\n\ndata: [DONE]\n\ndata: {"n';

  test.each([
    ["application/jsonl", { itemSchema: TICK }, LINES, [`Item 2 ${WRONG}`]],
    ["application/x-ndjson", { schema: TICK }, LINES, [`Item 2 ${WRONG}`]],
    ["application/stream+json", { schema: { items: TICK } }, LINES, [`Item 2 ${WRONG}`]],
    [
      "application/json-seq",
      { itemSchema: TICK },
      '\x1e{\n"n":1}\n\x1e{"n":"x"}\n',
      [`Item 2 ${WRONG}`],
    ],
    ["application/x-ndjson", { schema: { type: "string" } }, LINES, []],
    [
      "application/jsonl",
      { itemSchema: TICK },
      '{"n":1}\nbye\n',
      ["Item 2 is not JSON, where the document has an object."],
    ],
    [
      "text/event-stream",
      { schema: TICK },
      `${EVENTS.slice(0, -9)}event: ping\ndata: {}\n\n`,
      [`The data of event 2 ${WRONG}`],
    ],
    [
      "text/event-stream",
      { itemSchema: object({ data: { type: "string", contentSchema: TICK } }) },
      EVENTS,
      [`The data of event 2 ${WRONG}`],
    ],
    [
      "text/event-stream",
      { schema: object({ data: TICK }) },
      'data: {"n":1}\n\ndata: {}\n\n',
      ["Event 2 lacks /data/n, which is required."],
    ],
    [
      "text/event-stream",
      { itemSchema: object({ event: { enum: ["a"] } }) },
      "event: b\ndata: 1\n\n",
      ['Event 1 has "b" at /event, which breaks enum: a.'],
    ],
  ])("of %s is checked item by item (%#)", async (type, media, body, details) => {
    expect(await inStream(type, media, body)).toEqual(details);
  });
});
