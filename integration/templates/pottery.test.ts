import { afterAll, beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { run, stopServers } from "../../tests/run/support.ts";
import { LOGIN, PASSWORD, POTTERY, startPottery } from "./pottery-api.ts";
import { buildProject } from "./project.ts";
import { runTests, TOOLCHAINS } from "./toolchains.ts";

// On a new machine, Maven first has to download its plugins.
setDefaultTimeout(600_000);
afterAll(stopServers);

const env = { POTTERY_PASSWORD: PASSWORD };
const OPTIONS = { setUp: true, strictStatus: false, strictSetUp: true };
const settings = { includeValidCase: true };
let [report, accepted] = ["", ""];

beforeAll(async () => {
  const files = { "config.json": JSON.stringify({ run: { login: LOGIN } }) };
  const args = [
    "--config-file=config.json",
    "--allow-writes",
    "--accepted=accepted.yaml",
    "--accept-all",
    "--include=getKiln",
  ];
  const ran = await run(POTTERY, startPottery({ hasBug: true }).url, args, { env, files });
  expect(ran.report.findings.map(({ check }) => check)).toContain("server-error");
  [report, accepted] = [join(ran.cwd, "report.json"), join(ran.cwd, "accepted.yaml")];
});

async function runAgainst(toolchain, project, habits, more = {}) {
  const api = startPottery(habits);
  const ended = await runTests(toolchain, project, { API_BASE_URL: api.url, ...env, ...more });
  expect({ kilns: api.kilns.size, orders: api.orders.size }).toEqual({ kilns: 0, orders: 5 });
  expect(ended.output).not.toMatch(/t0ken-|hunter22|gl4ze/);
  return { ...ended, api };
}

const FORMS = TOOLCHAINS.flatMap((toolchain) =>
  (toolchain.set === "postman" ? [false] : [false, true]).map((compact) => ({
    ...toolchain,
    compact,
  })),
);

describe.each(FORMS)("$name, compact: $compact", (toolchain) => {
  let project = "";
  beforeAll(async () => {
    const options = { ...OPTIONS, compact: toolchain.compact };
    const ignoreTestCases = {
      "/vault": { GET: ["Test Valid Case"] },
      "/orders/{id}": {
        DELETE: [
          "Invalid Path id parameter: Invalid Type",
          "Invalid Path id parameter: Integer Breaking",
        ],
      },
    };
    project = await buildProject(toolchain, POTTERY, { ...settings, ignoreTestCases }, options, {
      run: { login: LOGIN, accepted },
    });
  });

  test("logs in again and again, expects the known finding, and takes neither a job's id nor a 403 for proof", async () => {
    const { counts, output, api } = await runAgainst(toolchain, project, { hasBug: true });
    // An order cannot be made, so the test of its removal is an error.
    expect(output).toContain("Could not make the order: the answer does not show a new one");
    expect(counts.failed + counts.broken).toBe(1);
    expect(api.tokens.size).toBeGreaterThan(2);
    expect(
      api.requests.some(({ method, path }) => `${method} ${path}`.startsWith("DELETE /kilns/k")),
    ).toBe(true);
    for (const said of [
      "Known finding: ",
      "The 403 says nothing",
      "order that a test may have made is left behind",
    ]) {
      expect(output).toContain(said);
    }
  });

  test("says when the known finding is mended", async () => {
    const { counts, output } = await runAgainst(toolchain, project, {});
    expect(counts.failed + counts.broken).toBe(2);
    expect(output).toMatch(/This passes now|XPASS\(strict\)/);
  });
});

describe.each(TOOLCHAINS)("$name, for findings", (toolchain) => {
  let project = "";
  beforeAll(async () => {
    project = await buildProject(
      toolchain,
      POTTERY,
      settings,
      { ...OPTIONS, findings: report },
      { run: { login: LOGIN } },
    );
  });

  test("fails with the request and the answer while the bug is there, and then passes", async () => {
    const { counts, output } = await runAgainst(toolchain, project, { hasBug: true });
    expect(counts).toMatchObject({ passed: 0, broken: 0 });
    expect(counts.failed).toBeGreaterThan(0);
    expect(output).toMatch(
      /GET \/kilns\/k\d+\?heat=1301.*Authorization: \*\*\*.*was answered with 500 .*Melted for \*\*\*/s,
    );
    const mended = await runAgainst(toolchain, project, {});
    expect(mended.counts).toEqual({ ...counts, passed: counts.failed, failed: 0 });
  });

  test("tries a wrong password only once", async () => {
    const { code, output, api } = await runAgainst(
      toolchain,
      project,
      {},
      { POTTERY_PASSWORD: "wrong" },
    );
    expect(code).not.toBe(0);
    expect(output).toContain("The login at /sessions gave no token: it answered 401.");
    expect(api.requests).toHaveLength(1);
  });
});
