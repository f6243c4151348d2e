import { afterAll, expect, test } from "bun:test";
import { documentWith } from "../support/generate.ts";
import { hasValidLimit, jsonBody, LIMIT, run, serve, stopServers } from "./support.ts";

afterAll(stopServers);

const READ = documentWith({ parameters: [LIMIT] }, { method: "get" });
const WRITE = documentWith({ parameters: [LIMIT] });
const rejectingWith = (status) => serve((request) => (hasValidLimit(request) ? 200 : status));

test.each([
  [400, "passed confirmed", 0],
  [422, "passed confirmed", 0],
  [200, "failed accepted", 1],
  [500, "failed server-error", 1],
  [415, "failed unexpected-status", 1],
  [403, "failed unexpected-status", 1],
])("a bad query value that gets %d is %s", async (status, outcome, code) => {
  expect(await run(READ, rejectingWith(status).url)).toMatchObject({ outcomes: [outcome], code });
});

test("404 refuses a query value that cannot be converted, as in JAX-RS, but not one that is out of range", async () => {
  const { named } = await run(READ, rejectingWith(404).url);
  expect([named("Invalid Type").cause, named("Maximum").cause]).toEqual([
    "confirmed",
    "unexpected-status",
  ]);
});

test("--strict-status takes only the case's own status", async () => {
  const { url } = rejectingWith(422);
  expect((await run(READ, url, ["--strict-status"])).outcomes).toEqual([
    "failed unexpected-status",
  ]);
  expect((await run(READ, url, ["--strict-status", "--setting", "expectedStatus=422"])).code).toBe(
    0,
  );
});

test("404 rejects a bad path value, and 415 a wrong media type or a missing body, and nothing else", async () => {
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
  const document = documentWith(
    { parameters, requestBody: jsonBody({ type: "object" }) },
    { path: "/things/{id}" },
  );
  const passedWith = async (status) => {
    const server = serve(() => (server.requests.length === 1 ? 200 : status));
    const { cases } = await run(document, server.url, ["--allow-writes"]);
    return cases.filter(({ verdict }) => verdict === "passed").map(({ name }) => name);
  };
  expect(await passedWith(404)).toEqual([
    "Invalid Path id parameter: Integer Breaking",
    "Invalid Path id parameter: Invalid Type",
  ]);
  expect(await passedWith(415)).toEqual([
    "Required Request Body is missing",
    "Unsupported Media Type",
  ]);
});

test("the valid request of a read goes first, and once", async () => {
  const server = rejectingWith(400);
  const { named } = await run(READ, server.url, [
    "--skip-check",
    "server-error,too-strict",
    "--setting",
    "includeValidCase=true",
  ]);
  expect(server.requests.map(hasValidLimit)).toEqual([true, false, false, false, false]);
  expect(named("Test Valid Case").verdict).toBe("passed");
});

test("no valid write is sent without --allow-writes, and the summary counts the unconfirmed passes", async () => {
  const server = rejectingWith(400);
  const valid = ["--setting", "includeValidCase=true", "--setting", "includeBoundaryCases=true"];
  const { outcomes, stdout, stderr, code } = await run(WRITE, server.url, valid);
  expect(server.requests.some(hasValidLimit)).toBe(false);
  expect([outcomes, code]).toEqual([["passed unconfirmed", "skipped writes-not-allowed"], 0]);
  expect(stdout).toContain("4 passes are unconfirmed");
  expect(stderr).toContain("A faulty server may act on an invalid request.");
  expect((await run(WRITE, server.url, [...valid, "--allow-writes"])).outcomes).toEqual([
    "passed confirmed",
  ]);
});

test("a boundary value that is refused fails", async () => {
  const { url } = serve((request) =>
    hasValidLimit(request) && request.query.limit !== "10" ? 200 : 400,
  );
  const { cases } = await run(READ, url, ["--setting", "includeBoundaryCases=true"]);
  expect(cases.filter(({ verdict }) => verdict === "failed")).toMatchObject([
    { cause: "rejected", sent: "query parameter limit = 10" },
  ]);
});

test.each([
  [400, "validValues"],
  [401, "validSecurityValues"],
  [404, "--base-url"],
])(
  "where everything gets %d nothing is proved, and the advice names %s",
  async (status, setting) => {
    const { outcomes, stdout, stderr, code } = await run(READ, serve(() => status).url);
    expect([outcomes, code]).toEqual([["inconclusive valid-refused"], 2]);
    expect(stdout).toContain(setting);
    expect(stderr).toContain("No case was conclusive.");
  },
);

test("a write that is turned away for its credentials is not a failure", async () => {
  expect(await run(WRITE, serve(() => 401).url)).toMatchObject({
    outcomes: ["inconclusive not-reached"],
    code: 2,
  });
});

test("neither a redirect nor the document's server is followed", async () => {
  const elsewhere = serve(() => 400);
  const { url } = serve(() => Response.redirect(`${elsewhere.url}/things`, 307));
  const { stdout, code } = await run({ ...READ, servers: [{ url: elsewhere.url }] }, url);
  expect([elsewhere.requests, code]).toEqual([[], 2]);
  expect(stdout).toContain("Redirects are not followed");
});

test("a redirect that the document lists is a success", async () => {
  const document = documentWith(
    { parameters: [LIMIT], responses: { 302: { description: "" } } },
    { method: "get" },
  );
  const { url } = serve((request) =>
    hasValidLimit(request) || request.query.limit === "11" ? 302 : 400,
  );
  expect((await run(document, url)).outcomes).toEqual(["failed accepted", "passed confirmed"]);
});

test("an operation that cannot be generated is named, the others run, and the exit is 2", async () => {
  const broken = { get: { parameters: [{ $ref: "#/nowhere" }], responses: {} } };
  const document = { ...READ, paths: { ...READ.paths, "/broken": broken } };
  const { outcomes, stderr, code } = await run(document, rejectingWith(400).url);
  expect([outcomes, code]).toEqual([["passed confirmed"], 2]);
  expect(stderr).toContain("error: get /broken");
});
