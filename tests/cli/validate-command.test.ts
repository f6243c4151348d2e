import { expect, test } from "bun:test";
import { withBody } from "../spec/loading.ts";
import { fixture, runBinary } from "../support/cli.ts";
import { folderWith } from "../support/scratch.ts";

test.each(["swagger-2.0.yaml", "openapi-3.0.yaml", "split/openapi.yaml"])(
  "%s has no finding",
  async (name) => {
    const run = await runBinary(["validate", fixture(`library/${name}`), "--strict"]);
    expect(run).toMatchObject({ code: 0, stdout: "", stderr: "0 errors, 0 warnings.\n" });
  },
);

test("a warning fails only with --strict", async () => {
  const cwd = folderWith({ api: withBody({ type: "string", default: 1 }) });
  const stdout = expect.stringMatching(
    /^api:\d+:\d+: warning: The default breaks "type"\. \(#\/paths.*\)\n$/,
  );
  expect(await runBinary(["validate", "api"], { cwd })).toMatchObject({ code: 0, stdout });
  expect(await runBinary(["validate", "api", "--strict"], { cwd })).toMatchObject({
    code: 1,
    stdout,
  });
});

test("--ref-root widens the reach", async () => {
  const folder = folderWith({
    "api/main": withBody({ $ref: "../shared" }),
    shared: { type: "string" },
  });
  const options = { cwd: `${folder}/api` };
  const refused = await runBinary(["validate", "main"], options);
  expect(refused).toMatchObject({ code: 1, stdout: expect.stringContaining("--ref-root") });
  expect(await runBinary(["validate", "main", "--ref-root", ".."], options)).toMatchObject({
    code: 0,
  });
});

test("--allow-remote-refs lets a local document reach a server", async () => {
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: () => Response.json({ type: "string" }),
  });
  const cwd = folderWith({ api: withBody({ $ref: `${server.url}name.json` }) });
  const runs = [
    await runBinary(["validate", "api"], { cwd }),
    await runBinary(["validate", "api", "--allow-remote-refs"], { cwd }),
  ];
  await server.stop(true);
  expect(runs.map(({ code }) => code)).toEqual([1, 0]);
});

test.each([[["validate"]], [["validate", "api", "--spec-header", "no colon"]]])(
  "%j is wrong usage",
  async (args) => {
    expect(await runBinary(args)).toMatchObject({ code: 2, stdout: "" });
  },
);
