import { afterEach, expect, test } from "bun:test";
import { join } from "node:path";
import { fixture, runBinary, tempFolder } from "../support/cli.ts";
import { documentWith, generate } from "../support/generate.ts";
import { HOSTILE_DOCUMENT } from "./hostile-document.ts";
import {
  bareResponse,
  hasValidLimit,
  LIMIT,
  run,
  serve,
  serveRaw,
  stopServers,
} from "./support.ts";

afterEach(stopServers);

const READ = documentWith({ operationId: "list", parameters: [LIMIT] }, { method: "get" });

test("each case goes out as the encoder's bytes, with only the usual headers added", async () => {
  const server = await serveRaw((socket) => socket.write(bareResponse(200)));
  await run(HOSTILE_DOCUMENT, `${server.url}/v1/`, ["--allow-destructive"]);
  const sent = server.requests.map((text) =>
    text.replace(/^(Host|Content-Length|Connection|Accept|User-Agent): .*\r\n/gm, ""),
  );
  const { cases } = await generate(HOSTILE_DOCUMENT);
  expect(cases.length).toBeGreaterThan(20);
  for (const { method, url, headers, body } of cases.map(({ request }) => request)) {
    const head = [`${method} /v1${url} HTTP/1.1`, ...headers.map((pair) => pair.join(": "))];
    expect(sent).toContain(`${head.join("\r\n")}\r\n\r\n${body ?? ""}`);
  }
});

test("the shards hold each case once", async () => {
  const { url } = serve(() => 400);
  const namesIn = async (shard) => {
    const { report } = await run(fixture("shop.yaml"), url, ["--shard", shard]);
    return report.operations.flatMap(({ operationName, cases }) =>
      cases.map(({ name }) => operationName + name),
    );
  };
  const [all, ...shards] = await Promise.all(["1/1", "1/3", "2/3", "3/3"].map(namesIn));
  expect(shards.flat().sort()).toEqual(all.sort());
  expect(shards[0].length - shards[2].length).toBeLessThanOrEqual(1);
});

async function savedSuites(edit) {
  const cwd = tempFolder({ "api.json": JSON.stringify(READ) });
  await runBinary(["api.json", "--setting", "includeValidCase=true"], { cwd });
  const suites = await Bun.file(join(cwd, "generated/test-suites.json")).json();
  edit(suites, (part) => suites.list.testCases.find(({ name }) => name.includes(part)));
  return { files: { "saved.json": JSON.stringify(suites) } };
}

test("--suite-file runs the user's edits and own cases, under the filters", async () => {
  const saved = await savedSuites(({ list }, named) => {
    named("Test Valid Case").queryParams.limit = 7;
    named("Maximum").queryParams.limit = 99;
    list.testCases.push({
      name: "Mine",
      queryParams: { limit: "teapot" },
      expectedStatusCode: 418,
    });
  });
  const server = serve(
    (request) =>
      ({ 99: 200, teapot: 418 })[request.query.limit] ?? (hasValidLimit(request) ? 200 : 400),
  );
  const ignored = [
    "--setting",
    "ignoreTestCases./things.GET[]=Missed Required Query Parameter limit",
  ];
  const { named, report } = await run(
    READ,
    server.url,
    ["--suite-file", "saved.json", ...ignored],
    saved,
  );
  expect(server.requests[0].query).toEqual({ limit: "7" });
  expect(named("Maximum")).toMatchObject({
    sent: "query parameter limit = 99",
    constraints: [{ text: "maximum: 10" }],
  });
  expect([named("Mine").verdict, named("Missed"), report.summary.failed]).toEqual([
    "passed",
    undefined,
    1,
  ]);
});

test("a saved case cannot split a request, and a saved suite without an operation is an error", async () => {
  const saved = await savedSuites((suites, named) => {
    named("Maximum").headers.push({ key: "X-A", value: "1\r\n\r\nDELETE /things HTTP/1.1" });
    suites.gone = { ...suites.list, operationName: "gone", path: "/gone" };
  });
  const { url } = serve((request) => (hasValidLimit(request) ? 200 : 400));
  const { named, stderr, code } = await run(READ, url, ["--suite-file", "saved.json"], saved);
  expect([named("Maximum").cause, code]).toEqual(["unsendable", 2]);
  expect(stderr).toContain("gone: The document has no GET /gone");
});

test.each([
  [["--base-url", "localhost:8080"], "--base-url must be an http or https URL"],
  [
    ["--base-url", "http://me:hunter2@127.0.0.1"],
    "--base-url cannot hold a user name or a password.",
  ],
  [["--report", "htm=r.html"], 'Unknown report "htm". Did you mean "html"?'],
  [["--report", "html"], "--report takes a format and a file"],
  [["--shard", "9/8"], '"run.shard" must be a shard and their count'],
  [["--timeout", "soon"], '"run.timeout" must be a number'],
  [["--header", "hunter2"], "--header takes a header"],
  [["--header", "X-Key: hunter2\n"], "--header X-Key: the value is not printable ASCII."],
  [["--header", "X-Key: ${env:NO_SUCH_KEY}"], "The environment variable NO_SUCH_KEY is not set."],
  [["--header", "Content-Type: text/plain"], "--header cannot set Content-Type"],
  [["--client-secret", "hunter2"], "go together"],
  [["--ca-file", "api.json"], "api.json holds no certificate"],
  [["--suite-file", "none.json"], "Cannot read none.json"],
])("%j is refused with exit 2 before anything is sent", async (args, message) => {
  const server = serve(() => 400);
  const { stderr, code } = await run(READ, server.url, args);
  expect([stderr, code, server.requests]).toEqual([expect.stringContaining(message), 2, []]);
  expect(stderr).not.toContain("hunter2");
});

test("without --base-url the document's server is not used", async () => {
  const server = serve(() => 400);
  const cwd = tempFolder({
    "api.json": JSON.stringify({ ...READ, servers: [{ url: server.url }] }),
  });
  const { stderr, code } = await runBinary(["run", "api.json"], { cwd });
  expect([stderr, code, server.requests]).toEqual([
    expect.stringContaining("run needs --base-url"),
    2,
    [],
  ]);
});
