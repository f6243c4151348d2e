import { afterAll, expect, test } from "bun:test";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FOR_A_POT, openStudio } from "../../tests/run/recovery/support.ts";
import { KEY } from "../../tests/run/resources/studio-api.ts";
import { stopServers } from "../../tests/run/support.ts";
import { binary } from "../../tests/support/cli.ts";

afterAll(stopServers);

const REPORT = ["--report", "json=report.json"];

function readReport({ cwd }) {
  const path = join(cwd, "report.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

test.concurrent.each([
  ["SIGHUP", 129],
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s writes the report, cleans up, writes it again and exits with %p", async (signal, code) => {
  const studio = openStudio();
  const { api } = studio;
  const { child, resume } = await studio.startRun(...REPORT);
  let first = null;
  studio.intercept = ({ method, path }) => {
    first = method === "DELETE" && path === "/kilns/3" ? readReport(studio) : first;
  };
  child.kill(signal);
  for await (const chunk of child.stderr) {
    if (Buffer.from(chunk).includes("Cleaning up")) {
      resume();
    }
  }
  expect([await child.exited, api.data, studio.listJournals()]).toEqual([code, api.seeded, []]);
  expect(first.cleanUp.leftBehind[0].reason).toContain("The command clean-up does.");
  expect(readReport(studio)).toMatchObject({
    stopped: "The run was interrupted.",
    cleanUp: { leftBehind: [] },
  });
});

test.concurrent("--max-time ends a run that would never end by itself, and leaves nothing", async () => {
  const studio = openStudio();
  const pause = new Response(null, { status: 429, headers: { "retry-after": "100" } });
  studio.intercept = ({ path }) => (path.endsWith("/pots/abc") ? pause.clone() : undefined);
  const { code } = await studio.command("run", ...FOR_A_POT, ...REPORT, "--max-time", "1");
  expect([code, readReport(studio).stopped, studio.api.data]).toEqual([
    2,
    "The tests were ended in time for --max-time 1.",
    studio.api.seeded,
  ]);
});

test.concurrent.each([
  [KEY, 0],
  ["wrong", 2],
])("with the key %p a run exits with %p, though nobody reads what it prints", async (key, code) => {
  const { api, cwd } = openStudio();
  const run = [binary(), "run", "api.json", "--base-url", api.url, "--header", `X-Key: ${key}`];
  const script = '"$@" 2>&1 | true; exit "$PIPESTATUS"';
  const child = Bun.spawn(["bash", "-c", script, "bash", ...run, ...FOR_A_POT], { cwd });
  expect([await child.exited, api.data]).toEqual([code, api.seeded]);
});

test.concurrent.each([
  ["./api.json", []],
  ["link.json", []],
  ["input.yaml", ["--config-file", "input.yaml"]],
  ["input.yaml", ["--accepted", "input.yaml"]],
  ["input.yaml", ["--journal", "input.yaml"]],
])("a report at %s does not overwrite an input %p", async (path, args) => {
  const { api, command, cwd } = openStudio();
  symlinkSync("api.json", join(cwd, "link.json"));
  writeFileSync(join(cwd, "input.yaml"), "{}");
  const { stderr, code } = await command("run", "--report", `json=${path}`, ...args);
  expect([code, api.requests, stderr]).toEqual([2, [], expect.stringContaining("would overwrite")]);
});
