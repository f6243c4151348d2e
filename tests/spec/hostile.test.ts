import { describe, expect, test } from "bun:test";
import { existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { binary } from "../support/cli.ts";
import { folderWith } from "../support/scratch.ts";
import { REFUSED, SURVIVED } from "./hostile-documents.ts";

const MOST_SECONDS = 2;
const MOST_MEGABYTES = 500;

/** The cap is on processor time, which a busy machine does not stretch. A run that hangs is killed. */
function runCapped(args, cwd) {
  const run = Bun.spawnSync([binary(), ...args], { cwd, timeout: 20_000, killSignal: "SIGKILL" });
  const { cpuTime, maxRSS } = run.resourceUsage;
  const output = `${run.stdout}${run.stderr}`;
  expect(run.signalCode).toBeFalsy();
  expect(Number(cpuTime.total) / 1e6).toBeLessThan(MOST_SECONDS);
  expect(maxRSS / 2 ** 20).toBeLessThan(MOST_MEGABYTES);
  expect(output).not.toMatch(/call stack|shows where/);
  return { code: run.exitCode, output, isWritten: existsSync(join(cwd, "generated")) };
}

describe(`within ${MOST_SECONDS} s and ${MOST_MEGABYTES} MB`, () => {
  test.each(Object.entries(REFUSED))("%s is refused", (_, [api, message]) => {
    const run = runCapped(["api"], folderWith({ api }));
    expect(run).toEqual({ code: 1, output: expect.stringContaining(message), isWritten: false });
  });

  test("a file of a gigabyte is refused unread", () => {
    const folder = folderWith({ api: "" });
    truncateSync(join(folder, "api"), 2 ** 30);
    expect(runCapped(["api"], folder)).toMatchObject({
      code: 1,
      output: expect.stringContaining("yamlCodePointLimit"),
    });
  });

  test.each(Object.entries(SURVIVED))("%s is survived", (_, api) => {
    expect(runCapped(["api"], folderWith({ api }))).toMatchObject({ code: 0, isWritten: true });
  });
});
