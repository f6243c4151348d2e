import { afterAll, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { runSuites } from "../../../src/index.ts";
import { replay } from "../replay/support.ts";
import { startStudio } from "../resources/studio-api.ts";
import { runStudio } from "../resources/support.ts";
import { LIMIT, run, serve, stopServers } from "../support.ts";
import { CAP, documentWithReads, forgetMaximumAt } from "./support.ts";

afterAll(stopServers);

const DOCUMENT = documentWithReads(["a"], () => ({ parameters: [CAP] }));

test.concurrent.each([500, 502])(
  "a %p that does not come again is unsteady, and fails nothing",
  async (status) => {
    let count = 0;
    const { url } = serve((request) =>
      request.query.cap === "11" && count++ === 0 ? status : forgetMaximumAt()(request),
    );
    const { findings, unsteady, summary } = await runSuites(DOCUMENT, { run: { baseUrl: url } });
    expect([findings, summary.failed, count]).toEqual([[], 0, 2]);
    expect(unsteady).toMatchObject([
      { operationName: "a", name: expect.stringContaining("Maximum") },
    ]);
  },
);

function serveUntil(isFatal) {
  const server = serve((request) =>
    isFatal(request) ? (server.stop() ?? 500) : forgetMaximumAt()(request),
  );
  return server;
}

test.concurrent("a probe that kills the server is named, fails the run, is not accepted, and can be replayed", async () => {
  const isFatal = ({ query }) => query.cap === "-1";
  const args = ["--concurrency", "1", "--accepted", "known.yaml", "--accept-all"];
  const { report, code, cwd } = await run(DOCUMENT, serveUntil(isFatal).url, args);
  expect([report.findings, code]).toMatchObject([
    [
      {
        title: "GET /a brings the server down",
        example: { curl: expect.stringContaining("cap=-1") },
      },
    ],
    1,
  ]);
  expect(existsSync(join(cwd, "known.yaml"))).toBe(false);
  const twice = { ...report, findings: [...report.findings, ...report.findings] };
  expect((await replay(twice, serveUntil(isFatal).url)).labels).toEqual([
    "STILL SHOWS",
    "NOT SET UP",
  ]);
});

test.concurrent("--max-failures counts causes, and stops at that many", async () => {
  const names = ["a", "b", "c", "d"];
  const document = documentWithReads(names, (name) => ({
    parameters: [{ ...LIMIT, name: "cap", description: name }],
  }));
  const { url } = serve(forgetMaximumAt(...names));
  const { report, code } = await run(document, url, ["--max-failures", "2", "--concurrency", "1"]);
  expect([report.stopped, report.summary.failed, code]).toEqual([
    "The run has stopped at 2 failures, as --max-failures asks.",
    2,
    1,
  ]);
});

test.concurrent("a seed repeats every request but for the mark", async () => {
  const send = async (seed) => {
    const api = startStudio();
    const only = { testGenerationSettings: { include: ["updateKiln", "updateGlaze"] } };
    const report = await runStudio(api, { allowWrites: true, concurrency: 1, seed }, only);
    const { mark } = report.cleanUp;
    const sent = api.requests.map(({ method, path, body }) =>
      `${method} ${path} ${body}`.replaceAll(mark.slice(2), ""),
    );
    return { seed: report.seed, mark, sent };
  };
  const first = await send(undefined);
  const [again, other] = await Promise.all([send(first.seed), send(first.seed + 1)]);
  expect(again.sent).toEqual(first.sent);
  expect(again.mark).not.toBe(first.mark);
  expect(other.sent).not.toEqual(first.sent);
});
