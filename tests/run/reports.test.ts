import { afterAll, expect, test } from "bun:test";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { runSuites } from "../../src/index.ts";
import { MarkdownReporter } from "../../src/run/reporters/markdown-reporter.ts";
import { binary, fixture, runBinary, tempFolder } from "../support/cli.ts";
import { documentWith } from "../support/generate.ts";
import { HOSTILE, HOSTILE_DOCUMENT } from "./hostile-document.ts";
import { hasValidLimit, LIMIT, run, serve, stopServers } from "./support.ts";

afterAll(stopServers);

const READ = documentWith({ operationId: "list", parameters: [LIMIT] }, { method: "get" });
const forgetsMaximum = () =>
  serve((request) =>
    hasValidLimit(request) || request.query.limit === "11" ? new Response("[]") : 400,
  );
const parseXml = (text) =>
  new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", htmlEntities: true }).parse(
    text,
  ).testsuites;

test("the JSON report keeps its form", async () => {
  const { url } = forgetsMaximum();
  const { report, named } = await run(READ, url);
  expect(report).toMatchObject({
    version: expect.any(String),
    title: "Things",
    baseUrl: url,
    startedAt: expect.stringMatching(/^\d{4}-.*Z$/),
    durationMs: expect.any(Number),
    stopped: null,
    summary: { cases: 4, passed: 3, unconfirmed: 0, failed: 1, inconclusive: 0, skipped: 0 },
    errors: [],
    operations: [
      {
        operationName: "list",
        method: "GET",
        path: "/things",
        validRequest: {
          request: expect.any(Object),
          response: expect.any(Object),
          curl: expect.any(String),
        },
        cases: expect.any(Array),
      },
    ],
  });
  const pointer = "#/paths/~1things/get/parameters/0/schema/maximum";
  const headers = Object.entries({
    Accept: "*/*",
    "User-Agent": `openapi-testgen/${report.version}`,
  });
  expect(named("Maximum")).toEqual({
    name: "Invalid Query limit parameter: Out Of Maximum Boundary Number",
    rule: expect.stringContaining("OutOfMaximumBoundaryNumber"),
    verdict: "failed",
    cause: "accepted",
    message: "The invalid request was accepted: 200, expected 400 or 422.",
    expectedStatusCode: 400,
    constraints: [
      {
        keyword: "maximum",
        text: "maximum: 10",
        pointer,
        place: expect.stringMatching(/^api.json:1:\d+ #/),
      },
    ],
    sent: "query parameter limit = 11",
    request: { method: "GET", url: `${url}/things?limit=11`, headers, body: null, secrets: [] },
    response: { status: 200, headers: expect.any(Array), body: "[]", truncated: false },
    curl: `curl -i '${url}/things?limit=11'`,
    durationMs: expect.any(Number),
  });
});

test("JUnit has a test for each case, and the details of a failure", async () => {
  const { read } = await run(READ, forgetsMaximum().url, ["--report", "junit=out/junit.xml"]);
  const { testsuite, ...totals } = parseXml(read("out/junit.xml"));
  expect(totals).toEqual({
    name: "Things",
    tests: "4",
    failures: "1",
    errors: "0",
    time: expect.any(String),
  });
  expect(testsuite[0]["system-out"]).toStartWith("Reached 1 of 1 operation");
  expect(testsuite[1].testcase.filter(({ failure }) => failure)).toMatchObject([
    {
      classname: "list",
      failure: {
        type: "accepted",
        "#text": expect.stringMatching(/^The invalid request was accepted.*maximum: 10.*curl -i/s),
      },
    },
  ]);
});

test("JUnit shows a run that was stopped as an error", async () => {
  const { url } = serve(
    () => new Response(null, { status: 429, headers: { "retry-after": "9999" } }),
  );
  const { read } = await run(READ, url, ["--report", "junit=junit.xml"]);
  expect(parseXml(read("junit.xml"))).toMatchObject({
    tests: "5",
    errors: "1",
    testsuite: [
      {},
      { skipped: "4" },
      { testcase: { error: { "#text": expect.stringContaining("pause") } } },
    ],
  });
});

test("text from the document and the server stays text", async () => {
  const args = ["--report", "junit=junit.xml", "--report", "html=report.html"];
  const { stdout, stderr, read, report } = await run(
    HOSTILE_DOCUMENT,
    serve(() => new Response(HOSTILE)).url,
    args,
  );
  for (const text of [stdout, stderr, read("junit.xml")]) {
    expect(text).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  }
  expect(XMLValidator.validate(read("junit.xml"))).toBe(true);
  expect(read("junit.xml")).not.toContain("\uffff");
  expect(parseXml(read("junit.xml")).name).toStartWith(HOSTILE.slice(0, 60));
  const [, embedded] = /id="report">(.*?)<\/script>/s.exec(read("report.html"));
  expect(JSON.parse(embedded).findings).toMatchObject(
    report.findings.map(({ title, example: { request, response } }) => ({
      title,
      request,
      response,
    })),
  );
  const [, packed] = /id="operations">(.*?)<\/script>/s.exec(read("report.html"));
  expect(JSON.parse(Buffer.from(Bun.gunzipSync(Buffer.from(packed, "base64"))))).toMatchObject(
    report.operations,
  );
});

test("SARIF has what GitHub needs, and nothing that it refuses or misreads", async () => {
  const documentServer = serve(() => Response.json(READ));
  const files = { "known.yaml": "accepted: [{ check: undocumented-status, places: everywhere }]" };
  const args = ["--report", "sarif=api.sarif", "--accepted", "known.yaml"];
  const { url } = serve((request) =>
    hasValidLimit(request) || request.query.limit === "11" ? 202 : 422,
  );
  const { read, report } = await run(`${documentServer.url}/v1/my%20api.json?key=1`, url, args, {
    files,
  });
  const [{ tool, results }] = JSON.parse(read("api.sarif")).runs;
  expect(report.findings.filter(({ accepted }) => accepted)).not.toEqual([]);
  expect(results).toMatchObject([
    {
      ruleId: "accepted-invalid",
      locations: [{ physicalLocation: { artifactLocation: { uri: "v1/my%20api.json" } } }],
      partialFingerprints: { primaryLocationLineHash: `${report.findings[0].fingerprint}:1` },
    },
  ]);
  const text = { text: expect.stringMatching(/\w+ \w+/) };
  expect(tool.driver.rules).toMatchObject([
    { id: "accepted-invalid", fullDescription: text, help: text },
  ]);
});

test("Markdown has what GitHub would link in code spans, and only commands in its script", async () => {
  const said = "ask @ada about #1|GH-2 at https://example.com/x";
  const report = await runSuites(READ, { run: { baseUrl: forgetsMaximum().url } });
  const [finding] = report.findings;
  const findings = [
    { ...finding, title: said, example: { ...finding.example, detail: `a\n${said}` } },
  ];
  const markdown = new MarkdownReporter().render({ ...report, title: said, findings });
  expect(markdown).toContain("ask `@ada` about `#1`\\|`GH-2` at `https://example.com/x`");
  const prose = markdown.replace(/^```\w+\n.*?\n```$|`[^`\n]+`|<code>.*?<\/code>/gms, "");
  expect(prose).not.toMatch(/@ada|#1|GH-2|example\.com/);
  expect(/```sh\n(.*?)```/s.exec(markdown)[1]).not.toContain("@ada");
});

test("a report that cannot be written does not cost the others", async () => {
  const { stderr, report, code } = await run(
    READ,
    serve((request) => (hasValidLimit(request) ? 200 : 400)).url,
    ["--report", "html=api.json/report.html"],
  );
  expect([stderr, report.summary.passed, code]).toEqual([
    expect.stringContaining('The report "html" failed'),
    4,
    2,
  ]);
});

test("a flood of failures ends in one screen", async () => {
  const { stdout, report } = await run(fixture("shop.yaml"), serve(() => 200).url);
  expect(report.findings.length).toBeLessThan(report.summary.failed / 4);
  const lastScreen = stdout.slice(stdout.lastIndexOf("\nReached ")).trim().split("\n");
  expect(lastScreen.length).toBeLessThanOrEqual(35);
  expect(lastScreen).toContain(`    ${report.findings.length - 15} more; --report lists them all.`);
});

test("a terminal gets a progress bar and colour in place of plain lines", async () => {
  const cwd = tempFolder({ "api.json": JSON.stringify(READ) });
  const { url } = forgetsMaximum();
  let shown = "";
  const { promise: closed, resolve: exit } = Promise.withResolvers();
  const data = (_, bytes) => {
    shown += Buffer.from(bytes);
    if (shown.includes("1 failed")) {
      exit();
    }
  };
  const args = ["run", "api.json", "--base-url", url, "--rate-limit", "8"];
  await Promise.all([
    Bun.spawn([binary(), ...args], { cwd, env: {}, terminal: { data, exit } }).exited,
    closed,
  ]);
  expect(shown).toMatch(/░ 0\/1 operations, \d cases/);
  expect(shown).toContain("\x1b[1;31mFAILED");
  expect(shown).not.toContain("GET /things: 3 passed");
  expect((await run(READ, url)).stderr).toContain("GET /things: 3 passed, 1 failed\n");
});

test("a report is the same whether or not another one needs the details of passed cases", async () => {
  const { url } = forgetsMaximum();
  const readReports = async (more) => {
    const cwd = tempFolder({ "api.json": JSON.stringify(READ) });
    const ids = ["junit", "markdown", "sarif"];
    const reports = [...ids, ...more].map((id) => `--report=${id}=${id}`);
    const { stdout } = await runBinary(["run", "api.json", `--base-url=${url}`, ...reports], {
      cwd,
    });
    const files = await Promise.all(ids.map((id) => Bun.file(`${cwd}/${id}`).text()));
    const timeOrDate =
      /\d{4}-\d\d-\d\dT[\d:.]+|(?<=time=")[\d.]+|[\d.]+ s\b|\w{3}, \d+ \w{3} [\d :]+/g;
    return [stdout, ...files].map((text) => text.replace(timeOrDate, "").replaceAll(cwd, ""));
  };
  const brief = await readReports([]);
  expect(brief.filter((text) => text.includes("maximum"))).toHaveLength(4);
  expect(brief).toEqual(await readReports(["json"]));
});

test("a plugin's reporter gets the details of passed cases, even under the id of a built-in one", async () => {
  const plugin = `
    import { REPORTER } from "openapi-testgen";
    const render = ({ operations }) =>
      operations[0].cases.filter(({ verdict }) => verdict === "passed").map(({ response }) => response.status + " ");
    export default { id: "p", configure: (container) => container.replace(REPORTER, { id: "junit", render }) };`;
  const cwd = tempFolder({ "api.json": JSON.stringify(READ), "p.ts": plugin });
  const flags = [`--base-url=${forgetsMaximum().url}`, "--plugin=p.ts", "--report=junit=out"];
  await runBinary(["run", "api.json", ...flags], { cwd });
  expect(await Bun.file(`${cwd}/out`).text()).toBe("400 400 400 ");
});

test("a program gets the details of passed cases without asking for a report", async () => {
  const path = `${tempFolder({ "api.json": JSON.stringify(READ) })}/api.json`;
  const { operations } = await runSuites(path, { run: { baseUrl: forgetsMaximum().url } });
  const passed = operations[0].cases.filter(({ verdict }) => verdict === "passed");
  expect(passed.map(({ response }) => response.status)).toEqual([400, 400, 400]);
});
