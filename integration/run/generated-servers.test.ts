import { afterAll, expect, test } from "bun:test";
import * as fc from "fast-check";
import { habits } from "../../tests/run/harm/habits.ts";
import { startLibrary } from "../../tests/run/harm/library-api.ts";
import { describeLibrary } from "../../tests/run/harm/library-document.ts";
import { configure, expectPromiseKept, runOn } from "../../tests/run/harm/support.ts";
import { stopServers } from "../../tests/run/support.ts";
import { binary, runBinary } from "../../tests/support/cli.ts";
import { folderWith } from "../../tests/support/scratch.ts";

afterAll(stopServers);

const SERVERS = Number(process.env.GENERATED_SERVERS ?? 8);
const SEED = Number(process.env.GENERATED_SERVERS_SEED ?? 1);

/** Part of a run is waiting, so each server has a seed and a test of its own, and they overlap. */
const listSeeds = (count) => Array.from({ length: count }, (_, index) => SEED * 1000 + index);
const holds = (property, seed) =>
  fc.assert(property, {
    numRuns: 1,
    seed,
    unbiased: true,
    interruptAfterTimeLimit: 50_000,
    markInterruptAsFailure: true,
  });

test.concurrent.each(listSeeds(SERVERS))(
  "whatever habits a server mixes, stored data stays as it is, and all that is left is listed (%p)",
  (seed) => {
    const run = async (mix) => {
      const { api, said } = await runOn(mix, { run: { seed } });
      expectPromiseKept(api, said);
    };
    return holds(fc.asyncProperty(habits, run), seed);
  },
);

async function killAndCleanUp(mix, lastRequest) {
  const api = startLibrary(mix, (count) => {
    if (count === lastRequest) {
      child.kill("SIGKILL");
      return child.exited;
    }
  });
  const cwd = folderWith({ "api.json": describeLibrary(mix), "config.json": configure(api) });
  const args = ["api.json", "--config-file", "config.json", "--journal", "journal.jsonl"];
  const child = Bun.spawn([binary(), "run", ...args], { cwd, stdout: "ignore", stderr: "ignore" });
  await child.exited;
  fc.pre(child.signalCode === "SIGKILL");
  const { stdout, code } = await runBinary(["clean-up", ...args], { cwd });
  expectPromiseKept(api, stdout);
  expect(code === 0 && !stdout.includes("unconfirmed") ? api.listAdded() : []).toEqual([]);
}

test.concurrent.each(listSeeds(SERVERS / 2))(
  "after a kill at any request, clean-up harms nothing and lists all that is left (%p)",
  (seed) => holds(fc.asyncProperty(habits, fc.integer({ min: 1, max: 150 }), killAndCleanUp), seed),
);
