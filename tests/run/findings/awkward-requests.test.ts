import { afterAll, expect, test } from "bun:test";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, run, serve, stopServers } from "../support.ts";
import { documentWithReads } from "./support.ts";

afterAll(stopServers);

const texts = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`p${i}`, { type: "string" }]));
const hasNul = (text) => typeof text === "string" && text.includes("\0");

/** Probes a search, which may get any value. `answer` gives the status for a body that is a JSON object. */
async function probeSearch(schema, answer = () => 200) {
  const post = { requestBody: jsonBody(schema), responses: { default: { description: "" } } };
  const document = { ...documentWith({}), paths: { "/orders/search": { post } } };
  const { url, requests } = serve(({ body }) =>
    /^\{.*\}$/s.test(body) ? answer(JSON.parse(body)) : 400,
  );
  const { report } = await run(document, url, [
    "--allow-writes",
    "--concurrency",
    "1",
    "--skip-check",
    "too-strict,valid-variety",
  ]);
  const probes = report.probes.filter(({ check }) => check === "server-error");
  const crashes = report.findings
    .filter(({ check }) => check === "server-error")
    .map(
      ({ places, example }) =>
        `${places[0].rule} ${/request body \S+(?=\. | = )/.exec(example.detail)}`,
    );
  return {
    crashes,
    sent: requests.filter(({ method }) => method === "POST").slice(-probes.length),
    probes,
  };
}

const ORDER = {
  type: "object",
  required: ["code"],
  properties: {
    code: { type: "string", pattern: "^[a-z]{3}$" },
    note: { type: "string", maxLength: 300 },
    count: { type: "integer", minimum: 1, maximum: 2 ** 31 },
    due: { anyOf: [{ type: "string", format: "date-time" }, { type: "null" }] },
    lines: {
      type: "array",
      items: {
        type: "object",
        required: ["sku"],
        properties: { sku: { type: "string" }, size: { type: "integer" } },
      },
    },
    total: { type: "number", readOnly: true },
  },
};

test.concurrent("every awkward request is valid for an independent validator, and the same each time", async () => {
  const [{ sent }, again] = await Promise.all([probeSearch(ORDER), probeSearch(ORDER)]);
  const bodies = sent.map(({ body }) => JSON.parse(body));
  const isValid = addFormats(new Ajv()).compile(ORDER);
  expect(bodies.filter((body) => !isValid(body) || "total" in body)).toEqual([]);
  expect([bodies.length, Math.max(...bodies.map(({ note = "" }) => note.length))]).toEqual([
    18, 300,
  ]);
  expect(sent.slice(0, 2).map(({ headers }) => headers["content-type"])).toEqual([
    "multipart/form-data",
    "application/json; charset=x-unknown",
  ]);
  expect(again.sent.map(({ body }) => JSON.parse(body))).toEqual(bodies);
});

test.concurrent("a crash is found behind a refused value", async () => {
  const { crashes } = await probeSearch({ type: "object", properties: texts(4) }, ({ p0, p3 }) => {
    if (hasNul(p0)) {
      return 400;
    }
    return hasNul(p3) ? 500 : 200;
  });
  expect(crashes).toEqual(["nul request body /p3"]);
});

test.concurrent("an optional field that always crashes is blamed once", async () => {
  const answer = ({ p1 }) => (typeof p1 === "string" ? 500 : 200);
  const { crashes } = await probeSearch({ type: "object", properties: texts(4) }, answer);
  expect(crashes).toEqual(["optional-fields request body /p1"]);
});

test.concurrent("a busy server has not crashed", async () => {
  const { crashes } = await probeSearch({ type: "object", properties: texts(1) }, ({ p0 }) =>
    hasNul(p0) ? 503 : 200,
  );
  expect(crashes).toEqual([]);
});

test.concurrent("a habit is narrowed down at three operations, and only confirmed at the others", async () => {
  const parameters = ["a", "b"].map((name) => ({ name, in: "query", schema: { type: "string" } }));
  const document = documentWithReads([..."abcdefgh"], () => ({ parameters }));
  const { report } = await run(document, serve(({ query }) => (hasNul(query.a) ? 500 : 200)).url);
  const [{ title, operations, example }, ...others] = report.findings;
  expect([title, operations.length, others]).toEqual([
    "The server crashes on a NUL character",
    8,
    [],
  ]);
  expect(example.request.url).toMatch(/\?a=a%00z$/);
  expect(report.probes.filter(({ status }) => status === 500)).toHaveLength(3 * 3 + 2 * 5);
});

test.concurrent("a crash that does not come again is not blamed on the values", async () => {
  let crashesLeft = 1;
  const answer = ({ p0 }) => (hasNul(p0) && crashesLeft-- > 0 ? 500 : 200);
  const { crashes, probes } = await probeSearch({ type: "object", properties: texts(1) }, answer);
  expect([crashes, probes.filter(({ status }) => status === 500).length]).toEqual([[], 1]);
});

test.concurrent("nor is one that the usual request gets too", async () => {
  let isBroken = false;
  const { crashes } = await probeSearch({ type: "object", properties: texts(1) }, ({ p0 }) => {
    isBroken ||= hasNul(p0);
    return isBroken ? 500 : 200;
  });
  expect([isBroken, crashes]).toEqual([true, []]);
});

test.concurrent.each([400, 500])("the requests are bounded when each gets %i", async (status) => {
  const answer = (body) =>
    Object.values(body).some((value) => typeof value === "string") ? status : 200;
  const { probes } = await probeSearch({ type: "object", properties: texts(60) }, answer);
  expect(probes.length).toBeWithin(10, 100);
});
