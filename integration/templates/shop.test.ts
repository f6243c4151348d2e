import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { fixture } from "../../tests/support/cli.ts";
import { generate } from "../../tests/support/generate.ts";
import { startReferee } from "../servers.ts";
import { buildProject } from "./project.ts";
import { startRecorder } from "./recorder.ts";
import { runTests, TOOLCHAINS } from "./toolchains.ts";

// On a new machine, Maven first has to download its plugins.
setDefaultTimeout(600_000);

const SHOP = fixture("shop.yaml");
const settings = { includeValidCase: true };
const { cases } = await generate(SHOP, settings);
const valid = cases.filter(({ rule }) => rule === null);

// Kotlin and Deno are slow to start, and send what Java and Bun send.
const toolchains = TOOLCHAINS.filter(({ name }) => !/Kotlin|Deno/.test(name));

describe.each(toolchains)("$name", (toolchain) => {
  let project = "";
  beforeAll(async () => {
    project = await buildProject(toolchain, SHOP, settings);
  });

  test.if("SHARED" in process.env)(
    "passes against a correct server, and exposes every constraint",
    async () => {
      using referee = await startReferee(SHOP);
      const { code, counts } = await runTests(toolchain, project, { API_BASE_URL: referee.url });
      expect(counts).toEqual({ passed: cases.length, failed: 0, broken: 0, skipped: 0 });
      expect(code).toBe(0);
      expect(await referee.score()).toMatchObject({
        requests: cases.length,
        constraints: 157,
        exposed: 157,
      });
    },
  );

  test("fails every negative test against a server that accepts everything", async () => {
    const findSuccess = ({ method, url }) =>
      valid.find(({ request }) => request.method === method && request.url === url)
        ?.expectedStatusCode ?? 200;
    using server = await startRecorder((request) => ({ status: findSuccess(request) }));
    const { code, counts } = await runTests(toolchain, project, { API_BASE_URL: server.url });
    expect(counts).toEqual({
      passed: valid.length,
      failed: cases.length - valid.length,
      broken: 0,
      skipped: 0,
    });
    expect(code).not.toBe(0);
    expect(server.requests).toHaveLength(cases.length);
  });
});
