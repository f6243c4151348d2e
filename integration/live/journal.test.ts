import { afterAll, expect, test } from "bun:test";
import { statSync, utimesSync } from "node:fs";
import { FOR_A_POT, openStudio } from "../../tests/run/recovery/support.ts";
import { stopServers } from "../../tests/run/support.ts";
import { RUNTIMES } from "./runtimes.ts";

afterAll(stopServers);

test.each(["Node", "Deno"])(
  "under %s, clean-up removes what a killed run has left",
  async (name) => {
    const { api, command, killRun, listJournals } = openStudio(RUNTIMES[name]);
    await killRun();
    const [path] = listJournals();
    expect(statSync(path).mode & 0o777).toBe(0o600);
    // Deno does not tell whether a process is there, so the journal has to have been silent.
    utimesSync(path, new Date(0), new Date(0));
    expect([(await command("clean-up")).code, api.data, listJournals()]).toEqual([
      0,
      api.seeded,
      [],
    ]);
  },
);

test.each(["Node", "Deno"])("under %s, SIGTERM cleans up", async (name) => {
  const { api, startRun } = openStudio(RUNTIMES[name]);
  const { child, resume } = await startRun();
  child.kill("SIGTERM");
  for await (const chunk of child.stderr) {
    if (Buffer.from(chunk).includes("Cleaning up")) {
      resume();
    }
  }
  expect([await child.exited, api.data]).toEqual([143, api.seeded]);
});

test.each([
  ["--allow-write", "--allow-write=report.json"],
  ["--allow-env", "--allow-env=LOG_TOKENS,LOG_STREAM"],
])("Deno without %s for the journal warns and goes on", async (whole, narrow) => {
  const { api, command } = openStudio(
    RUNTIMES.Deno.map((word) => (word === whole ? narrow : word)),
  );
  const { stderr, code } = await command("run", ...FOR_A_POT);
  expect([stderr, code, api.data]).toEqual([
    expect.stringContaining("The journal cannot be written"),
    0,
    api.seeded,
  ]);
});
