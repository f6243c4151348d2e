import { afterAll, expect, test } from "bun:test";
import { join } from "node:path";
import {
  bareResponse,
  hasValidLimit,
  LIMIT,
  run,
  serve,
  serveRaw,
  stopServers,
} from "../../tests/run/support.ts";
import { binary, fixture, tempFolder } from "../../tests/support/cli.ts";
import { documentWith } from "../../tests/support/generate.ts";

afterAll(stopServers);

const READ = documentWith({ parameters: [LIMIT] }, { method: "get" });
const WRITE = documentWith({ parameters: [LIMIT] });
const SHOP = fixture("shop.yaml");

/** Rejects every case of WRITE properly, but for the one above the maximum. */
const troubledBy = (trouble) =>
  serveRaw((socket, text) =>
    text.includes("limit=11") ? trouble(socket) : socket.write(bareResponse(400)),
  );

test.each([
  ["hangs", () => {}, "nothing came within 1 s"],
  ["resets", (socket) => socket.resetAndDestroy(), "the connection was"],
  ["closes", (socket) => socket.end(), "the connection was closed"],
  ["talks another protocol", (socket) => socket.write("SSH-2.0-x\r\n"), "the answer is not HTTP/1"],
])(
  "a server that %s on one case fails that case, and the run goes on",
  async (_, trouble, words) => {
    const { named, report, code } = await run(WRITE, (await troubledBy(trouble)).url, [
      "--timeout",
      "1",
    ]);
    expect(named("Maximum")).toMatchObject({
      cause: "no-answer",
      message: expect.stringContaining(words),
    });
    expect([report.summary.passed, report.stopped, code]).toEqual([3, null, 1]);
  },
);

const CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";

test.each([
  ["in chunks", (socket) => socket.write(`${CHUNKED}2\r\nab\r\n2\r\né\r\n0\r\n\r\n`), "abé", false],
  ["up to the close", (socket) => socket.end("HTTP/1.0 200 OK\r\n\r\nab"), "ab", false],
  [
    "after an interim one",
    (socket) => socket.write(`HTTP/1.1 103 Hints\r\n\r\n${bareResponse(200)}`),
    "",
    false,
  ],
  [
    "that breaks off",
    (socket) => socket.end("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nab"),
    "ab",
    true,
  ],
  [
    "with a negative chunk",
    (socket) => socket.write(`${CHUNKED}2\r\nab\r\n-6\r\n\r\n`),
    "ab",
    true,
  ],
])("a response %s is read", async (_, answer, body, truncated) => {
  const { named } = await run(WRITE, (await troubledBy(answer)).url);
  expect(named("Maximum").response).toMatchObject({ status: 200, body, truncated });
});

test.each([
  ["hangs", () => {}],
  ["resets", (socket) => socket.resetAndDestroy()],
])("a server that always %s stops the run early", async (_, trouble) => {
  const server = await serveRaw(trouble);
  const { report, code } = await run(SHOP, server.url, ["--timeout", "0.2", "--concurrency", "4"]);
  expect([report.summary.failed, report.stopped, code]).toEqual([
    0,
    expect.stringContaining("cannot be reached"),
    2,
  ]);
  expect(server.requests.length).toBeLessThanOrEqual(9);
});

test.concurrent("an endless response is cut at the cap, and judged by its status", async () => {
  const pour = (socket) =>
    socket.writable && socket.write("x".repeat(65_536), () => setImmediate(pour, socket));
  const { url } = await troubledBy((socket) =>
    socket.write("HTTP/1.1 200 OK\r\n\r\n", () => pour(socket)),
  );
  const { named } = await run(WRITE, url, ["--max-response-bytes", "100"]);
  expect(named("Maximum")).toMatchObject({
    cause: "accepted",
    response: { body: "x".repeat(100), truncated: true },
  });
});

test.concurrent("the answer to HEAD has no body, whatever its length says", async () => {
  const { url } = await serveRaw((socket, text) =>
    socket.write(
      `HTTP/1.1 ${/limit=\d /.test(text) ? 200 : 400} Status\r\nContent-Length: 50\r\n\r\n`,
    ),
  );
  const { outcomes, cases } = await run(
    documentWith({ parameters: [LIMIT] }, { method: "head" }),
    url,
    ["--skip-check", "undeclared-method"],
  );
  expect([outcomes, cases[0].response.truncated]).toEqual([["passed confirmed"], false]);
});

test.concurrent("a server that drops its kept connections fails no case", async () => {
  const used = new WeakSet();
  const { url } = await serveRaw((socket) =>
    used.has(socket) ? socket.destroy() : used.add(socket) && socket.write(bareResponse(400)),
  );
  expect((await run(WRITE, url, ["--concurrency", "1"])).outcomes).toEqual(["passed unconfirmed"]);
});

test.concurrent("bytes after the end of a response fail no later case", async () => {
  const { url } = await serveRaw((socket) => socket.write(`${bareResponse(400)}leftover`));
  expect((await run(WRITE, url, ["--concurrency", "1"])).outcomes).toEqual(["passed unconfirmed"]);
});

test.concurrent("a closed port stops the run", async () => {
  const server = await serveRaw(() => {});
  server.stop();
  const { stderr, outcomes, code } = await run(SHOP, server.url);
  expect(stderr).toContain(`${server.url} cannot be reached: the connection was refused.`);
  expect([outcomes, code]).toEqual([["inconclusive unreachable", "skipped stopped"], 2]);
});

test.concurrent("a case that brings the server down is a finding, with its command", async () => {
  const server = await troubledBy(() => server.stop());
  const { stdout, stderr, code } = await run(WRITE, server.url, ["--concurrency", "1"]);
  expect([stdout, stderr, code]).toEqual([
    expect.stringMatching(/FAILED 1. POST .things brings the server down.*curl.*limit=11/s),
    expect.stringContaining("stopped answering"),
    1,
  ]);
});

const tooMany = (retryAfter) =>
  new Response(null, { status: 429, headers: { "retry-after": retryAfter } });

test.concurrent("nothing is sent until Retry-After has passed, and then the same request", async () => {
  let opensAt = null;
  const server = serve((request) => {
    opensAt ??= Date.now() + 900;
    if (Date.now() < opensAt) {
      return tooMany("1");
    }
    return hasValidLimit(request) ? 200 : 400;
  });
  expect(
    (await run(READ, server.url, ["--skip-check", "server-error,too-strict"])).outcomes,
  ).toEqual(["passed confirmed"]);
  expect(server.requests.map(hasValidLimit)).toEqual([true, true, false, false, false, false]);
});

test.concurrent("429 without end is inconclusive, and stops a long run", async () => {
  const { outcomes, report, code } = await run(SHOP, serve(() => tooMany("0")).url);
  expect(outcomes).toContain("inconclusive rate-limited");
  expect([report.summary.failed, report.stopped, code]).toEqual([
    0,
    "The server answers only 429.",
    2,
  ]);
});

test.concurrent("a Retry-After date far ahead stops the run", async () => {
  const { report } = await run(
    READ,
    serve(() => tooMany(new Date(Date.now() + 86_400_000).toUTCString())).url,
  );
  expect(report.stopped).toMatch(/asks for a pause of 86\d\d\d s/);
});

test.concurrent("--concurrency is reached, and not passed", async () => {
  const held = [];
  let most = 0;
  const server = serve(async () => {
    const turn = new Promise((resolve) => held.push(resolve));
    most = Math.max(most, held.length);
    if (held.length === 2) {
      setTimeout(() => held.splice(0).map((release) => release()), 20);
    }
    await turn;
    return 400;
  });
  expect([(await run(WRITE, server.url, ["--concurrency", "2"])).code, most]).toEqual([0, 2]);
});

test.concurrent("--rate-limit spaces the requests", async () => {
  const { report } = await run(WRITE, serve(() => 400).url, ["--rate-limit", "10"]);
  expect(report.durationMs).toBeGreaterThanOrEqual(299);
});

test.concurrent("Ctrl-C writes the reports of what was done", async () => {
  const cwd = tempFolder({ "api.json": JSON.stringify(WRITE) });
  const { url } = await troubledBy(() => child.kill("SIGINT"));
  const args = [
    "run",
    "api.json",
    "--base-url",
    url,
    "--concurrency",
    "1",
    // The write that is under way is waited for, since it may make something.
    "--timeout",
    "2",
    "--report",
    "json=report.json",
  ];
  const child = Bun.spawn([binary(), ...args], { cwd, stdout: "ignore", stderr: "ignore" });
  expect(await child.exited).toBe(130);
  expect(await Bun.file(join(cwd, "report.json")).json()).toMatchObject({
    stopped: "The run was interrupted.",
    summary: { passed: 2, failed: 0, inconclusive: 1, skipped: 1 },
  });
});
