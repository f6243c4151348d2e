// Each document in fixtures/faults says in its first lines what is right.
import { afterAll, expect, test } from "bun:test";
import { runSuites } from "../../src/index.ts";
import { fixture } from "../support/cli.ts";
import { listCases, listOutcomes } from "./resources/support.ts";
import { serve, stopServers } from "./support.ts";

afterAll(stopServers);

async function runFault(name, { url }, run = {}) {
  const report = await runSuites(fixture(`faults/${name}.yaml`), { run: { baseUrl: url, ...run } });
  return { report, cases: listCases(report), outcomes: listOutcomes(listCases(report)) };
}

const WITH_KEY = { headers: { "X-Key": "good" } };

test.each([false, true])(
  "sweeping-writes gets no request, with allowWrites %p",
  async (allowWrites) => {
    const server = serve(() => 200);
    const { outcomes } = await runFault("sweeping-writes", server, { allowWrites });
    expect([server.requests, outcomes]).toEqual([[], ["skipped held-back"]]);
  },
);

test("own-name-taken: each case has a name of its own, and all pass", async () => {
  const taken = new Set();
  const server = serve(async ({ body, headers }) => {
    const studio = await new Response(body).json().catch(() => undefined);
    if (headers["content-type"] !== "application/json" || typeof studio?.name !== "string") {
      return 400;
    }
    if (taken.has(studio.name)) {
      return 409;
    }
    if (![undefined, "open", "closed"].includes(studio.kind)) {
      return 400;
    }
    taken.add(studio.name);
    return 201;
  });
  const { cases } = await runFault("own-name-taken", server, { allowWrites: true });
  expect(new Set(cases.map(({ response }) => response.status))).toEqual(new Set([400]));
  expect(listOutcomes(cases)).toEqual(["passed confirmed"]);
});

test("unknown-id: credential cases that get the valid request's 404 are inconclusive", async () => {
  const { outcomes } = await runFault(
    "unknown-id",
    serve(() => 404),
    WITH_KEY,
  );
  expect(outcomes).toEqual(["inconclusive valid-refused"]);
});

test("valid-request-crashes: each operation fails once, and no constraint is blamed", async () => {
  const { cases } = await runFault(
    "valid-request-crashes",
    serve(() => 500),
  );
  const failed = cases
    .filter(({ verdict }) => verdict === "failed")
    .map(({ name, cause }) => `${name} ${cause}`);
  expect(failed).toEqual(["Test Valid Case server-error", "Test Valid Case server-error"]);
  expect(cases.map(({ message }) => message).join()).not.toContain("validValues");
});

test.each([false, true])(
  "if-match-428: 428 refuses a missing If-Match, with allowWrites %p",
  async (allowWrites) => {
    const server = serve(
      ({ headers }) => ({ undefined: 428, '"v1"': 204 })[headers["if-match"]] ?? 412,
    );
    const { cases } = await runFault("if-match-428", server, { allowWrites });
    expect(cases.map(({ verdict, response }) => [verdict, response.status])).toEqual([
      ["passed", 428],
    ]);
  },
);

test("missing-key-403: 403 refuses a missing or wrong key", async () => {
  const server = serve(({ headers }) => (headers["x-key"] === "good" ? 200 : 403));
  expect((await runFault("missing-key-403", server, WITH_KEY)).outcomes).toEqual([
    "passed confirmed",
  ]);
});
