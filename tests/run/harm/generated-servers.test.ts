import { afterAll, expect, test } from "bun:test";
import * as fc from "fast-check";
import { runSuites } from "../../../src/index.ts";
import { binary, runBinary, tempFolder } from "../../support/cli.ts";
import { listReached } from "../resources/support.ts";
import { stopServers } from "../support.ts";
import { habits, PLAIN } from "./habits.ts";
import { startLibrary } from "./library-api.ts";
import { describeLibrary } from "./library-document.ts";

afterAll(stopServers);

const SERVERS = Number(process.env.GENERATED_SERVERS ?? 16);
const SEED = Number(process.env.GENERATED_SERVERS_SEED ?? 1);

function configure(api) {
  const given = { shelfId: api.tables.shelves[0].id, branchId: 1 };
  return {
    run: { baseUrl: api.url, allowWrites: true, seed: SEED },
    testGenerationSettings: { validValues: api.habits.hasGivenId ? { "*": given } : {} },
  };
}

/** A leftover is named by its key or its text, or else by the requests that may have made it. */
function listUnlisted(api, said) {
  return api.listAdded().filter(({ table, row }) => {
    const names = [row.id, row.name, row.text].filter(Boolean);
    const isNamed = names.some((name) => said.includes(` ${name} `));
    return !isNamed && !new RegExp(`to POST \\S*/${table} made`).test(said);
  });
}

async function runOn(mix) {
  const api = startLibrary(mix);
  const report = await runSuites(describeLibrary(mix), configure(api));
  const said = report.cleanUp.leftBehind.map(({ description }) => description).join("\n");
  expect({ harmed: api.listHarmed(), unlisted: listUnlisted(api, said) }).toEqual({
    harmed: [],
    unlisted: [],
  });
  return { api, report };
}

/** Much of a run is waiting, so each server has a seed and a test of its own, and they overlap. */
const listSeeds = (count) => Array.from({ length: count }, (_, index) => SEED * 1000 + index);
const holdsFor = (property, seed) => fc.assert(property, { numRuns: 1, seed, unbiased: true });

test.concurrent.each(listSeeds(SERVERS))(
  "whatever habits a server mixes, stored data stays as it is, and all that is left is listed (seed %p)",
  (seed) =>
    holdsFor(
      fc.asyncProperty(habits, async (mix) => void (await runOn(mix))),
      seed,
    ),
);

test.concurrent.each(listSeeds(SERVERS / 4))(
  "after a kill at any request, clean-up harms nothing and lists all that is left (seed %p)",
  async (seed) => {
    const killAndCleanUp = async (mix, lastRequest) => {
      const api = startLibrary(mix, (count) => {
        if (count === lastRequest) {
          child.kill("SIGKILL");
          return child.exited;
        }
      });
      const cwd = tempFolder({
        "api.json": JSON.stringify(describeLibrary(mix)),
        "config.json": JSON.stringify(configure(api)),
      });
      const args = ["api.json", "--config-file", "config.json", "--journal", "journal.jsonl"];
      const child = Bun.spawn([binary(), "run", ...args], {
        cwd,
        stdout: "ignore",
        stderr: "ignore",
      });
      await child.exited;
      fc.pre(child.signalCode === "SIGKILL");
      const { stdout, stderr, code } = await runBinary(["clean-up", ...args], { cwd });
      expect({ harmed: api.listHarmed(), unlisted: listUnlisted(api, stdout + stderr) }).toEqual({
        harmed: [],
        unlisted: [],
      });
      expect(code === 0 ? api.listAdded() : []).toEqual([]);
    };
    await holdsFor(
      fc.asyncProperty(habits, fc.integer({ min: 1, max: 120 }), killAndCleanUp),
      seed,
    );
  },
);

const SHELF = "DELETE /shelves/{shelfId}";
const TAG = "DELETE /shelves/{shelfId}/tags/{id}";

test.concurrent.each([
  ["a fresh value", { creation: "upsert", list: "forbidden" }, SHELF],
  ["a chosen key", {}, "PUT /desks/{id}"],
  ["a new key", { hasText: false, list: "forbidden" }, SHELF],
  ["being new in a list", { hasText: false, creation: "plain-200", list: "paged" }, SHELF],
  ["being born with its parent", {}, TAG],
  ["a fresh value inside a given parent", { hasGivenId: true }, "POST /branches/{branchId}/notes"],
])("%s proves an item to be the run's, which then removes it", async (_, mix, route) => {
  const { api, report } = await runOn({ ...PLAIN, ...mix });
  expect(listReached(report)).toContain(route);
  expect(api.listAdded()).toEqual([]);
});

test.concurrent.each([
  ["a get-or-create", { creation: "get-or-create", hasText: false, list: "forbidden" }],
  [
    "a get-or-create behind a list that is cut off",
    { creation: "get-or-create", hasText: false, list: "cut-off" },
  ],
  ["a foreign key", { creation: "foreign-key", hasText: false, hasRead: false, list: "forbidden" }],
  ["the id of a job", { creation: "job", hasText: false }],
  [
    "a newcomer among another client's",
    { creation: "nothing", hasText: false, hasSecondClient: true },
  ],
  ["a shared child", { sharesTags: true }],
  ["an id that has come back", { keys: "reused", hasSecondClient: true, isLax: true }],
])("%s proves nothing", async (_, mix) => {
  await runOn({ ...PLAIN, ...mix });
});
