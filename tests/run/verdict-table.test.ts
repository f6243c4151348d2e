// The rows of the table in docs/run.md, against a server that gives one answer to the valid request and one to the rest.
import { afterAll, expect, test } from "bun:test";
import { runSuites } from "../../src/index.ts";
import { documentWith } from "../support/generate.ts";
import { listCases, listOutcomes } from "./resources/support.ts";
import { serve, stopServers } from "./support.ts";

afterAll(stopServers);

const redirect = (location) => () => new Response(null, { status: 302, headers: { location } });
const ANSWERS = { login: redirect("/users/sign_in"), elsewhere: redirect("/home") };
const respond = (answer) => ANSWERS[answer]?.() ?? answer;
const bounded = (name, place = "query") => ({
  name,
  in: place,
  required: place === "path",
  schema: { maximum: 10, type: "number" },
});
const LISTS_423 = { 200: { description: "" }, 423: { description: "" } };

/** The outcomes of the cases whose names have `part`. */
async function judge(part, document, isValid, [valid, wrong], run = {}) {
  const { url } = serve((request) => respond(isValid(request) ? valid : wrong));
  const report = await runSuites(document, { run: { baseUrl: url, ...run } });
  return listOutcomes(listCases(report).filter(({ name }) => name.includes(part))).join();
}

function judgeQuery(name, answers, run) {
  const document = documentWith(
    { parameters: [bounded(name)], responses: LISTS_423 },
    { method: "get" },
  );
  return judge("Maximum", document, ({ query }) => !(Number(query[name]) > 10), answers, run);
}

test.each([
  [200, 400, "passed confirmed"],
  [200, 423, "passed confirmed"],
  [200, 418, "failed unexpected-status"],
  [200, 204, "failed accepted"],
  [200, 502, "failed server-error"],
  [200, 501, "inconclusive not-reached"],
  [200, "elsewhere", "inconclusive not-reached"],
  [423, 423, "inconclusive valid-refused"],
  [400, 400, "inconclusive valid-refused"],
  [404, 400, "inconclusive valid-refused"],
  [400, 200, "failed accepted"],
  [500, 500, "inconclusive valid-refused"],
  [400, 500, "failed server-error"],
])(
  "a case about input: the valid request gets %p and the case %p, so it is %s",
  async (valid, wrong, outcome) => {
    expect(await judgeQuery("size", [valid, wrong])).toBe(outcome);
  },
);

test("409 is inconclusive where no fresh value keeps the case from colliding", async () => {
  expect(await judgeQuery("size", [200, 409])).toBe("inconclusive not-reached");
});

test("414 refuses a text that is too long, and no other fault", async () => {
  const parameters = [{ name: "q", in: "query", schema: { type: "string", maxLength: 3 } }];
  const document = documentWith({ parameters }, { method: "get" });
  expect(await judge("Maximum Length", document, ({ query }) => !query.q, [200, 414])).toBe(
    "passed confirmed",
  );
  expect(await judgeQuery("size", [200, 414])).toBe("failed unexpected-status");
});

test("a 401 after the credential has died is inconclusive, and stops the run", async () => {
  const server = serve(() => (server.requests.length === 1 ? 200 : 401));
  const document = documentWith({ parameters: [bounded("size")] }, { method: "get" });
  const report = await runSuites(document, { run: { baseUrl: server.url, concurrency: 1 } });
  expect(listOutcomes(listCases(report))).toEqual(["inconclusive not-reached", "skipped stopped"]);
  expect(report.stopped).toContain("The credential stopped working");
});

test("under strictStatus a 4xx that the operation lists is not enough", async () => {
  expect(await judgeQuery("size", [200, 423], { strictStatus: true })).toBe(
    "failed unexpected-status",
  );
});

test.each([403, 404, 410])(
  "%d for an id in a query is inconclusive, and for another value a failure",
  async (status) => {
    expect(await judgeQuery("kiln_id", [200, status])).toBe("inconclusive not-reached");
    expect(await judgeQuery("size", [200, status])).toBe("failed unexpected-status");
  },
);

test.each([
  [404, "passed confirmed"],
  [405, "passed confirmed"],
  [403, "inconclusive not-reached"],
])("a wrong path value that gets %d is %s", async (status, outcome) => {
  const document = documentWith(
    { parameters: [bounded("id", "path")] },
    { method: "get", path: "/things/{id}" },
  );
  expect(await judge("Maximum", document, ({ path }) => !path.endsWith("/11"), [200, status])).toBe(
    outcome,
  );
});

const SECURED = documentWith(
  { security: [{ key: [] }] },
  {
    method: "get",
    components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } },
  },
);
const judgeCredential = (answers, run) =>
  judge("security", SECURED, ({ headers }) => headers["x-key"] === "good", answers, {
    headers: { "X-Key": "good" },
    ...run,
  });

test.each([
  [200, 401, "passed confirmed"],
  [200, 403, "passed confirmed"],
  [200, 404, "passed confirmed"],
  [200, "login", "passed confirmed"],
  [200, "elsewhere", "passed confirmed"],
  [200, 200, "failed accepted"],
  [200, 400, "failed unexpected-status"],
  [404, 404, "inconclusive valid-refused"],
  [404, 401, "passed confirmed"],
  [422, 403, "passed confirmed"],
  [403, 401, "passed confirmed"],
  [403, 404, "inconclusive valid-refused"],
  [422, 400, "inconclusive valid-refused"],
  [403, 403, "inconclusive valid-refused"],
  [401, 401, "inconclusive valid-refused"],
  [401, 403, "inconclusive valid-refused"],
  ["login", "login", "inconclusive valid-refused"],
])(
  "a case about credentials: the valid request gets %p and the case %p, so it is %s",
  async (valid, wrong, outcome) => {
    expect(await judgeCredential([valid, wrong])).toBe(outcome);
  },
);

test("under strictStatus a credential case needs its 401", async () => {
  expect(await judgeCredential([200, 403], { strictStatus: true })).toBe(
    "failed unexpected-status",
  );
});

test.each([
  [406, "Accept"],
  [500, "see its log"],
  [501, "--exclude"],
  [403, "more rights"],
])("the advice for a valid request that gets %d names its cause", async (status, advice) => {
  const report = await runSuites(documentWith({}, { method: "get" }), {
    run: { baseUrl: serve(() => status).url },
  });
  expect(report.reach.unreached[0].message).toContain(advice);
  expect(report.summary.failed).toBe(Number(status === 500));
});
