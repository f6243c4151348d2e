import { afterAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import * as fc from "fast-check";
import { habits, PLAIN } from "../../tests/run/harm/habits.ts";
import { startLibrary } from "../../tests/run/harm/library-api.ts";
import { describeLibrary } from "../../tests/run/harm/library-document.ts";
import { stopServers } from "../../tests/run/support.ts";
import { buildProject } from "./project.ts";
import { runTests, TOOLCHAINS } from "./toolchains.ts";

setDefaultTimeout(3_600_000);
afterAll(stopServers);

const SERVERS = Number(process.env.GENERATED_SERVERS ?? 12);
const SEED = Number(process.env.GENERATED_SERVERS_SEED ?? 1);

/** Runs the exported tests, which must harm nothing, and warn of each kind of thing that they leave. */
async function runOn(toolchain, mix) {
  const api = startLibrary(mix);
  const given = { "*": { shelfId: api.tables.shelves[0].id, branchId: 1 } };
  const settings = { includeValidCase: true, validValues: mix.hasGivenId ? given : {} };
  const options = { setUp: true, strictStatus: false, compact: true };
  const project = await buildProject(toolchain, describeLibrary(mix), settings, options);
  const { output, counts } = await runTests(toolchain, project, { API_BASE_URL: api.url });
  const isListed = ({ table }) => new RegExp(`The ${table.slice(0, 4)}.* left behind`).test(output);
  const unlisted = api.listAdded().filter((added) => !isListed(added));
  expect({ harmed: api.listHarmed(), unlisted, broken: counts.broken }).toEqual({
    harmed: [],
    unlisted: [],
    broken: 0,
  });
  expect(counts.passed).toBeGreaterThan(0);
  return api;
}

const PYTEST = TOOLCHAINS.find(({ set }) => set === "pytest");

test("whatever habits a server mixes, the pytest tests leave its data as it is, and list what they leave", async () => {
  // Unlike a run, exported tests may lose an item without a word: one with no mark that outlives
  // its DELETE, or one that a server lets a wrong request rename.
  const mixes = habits.map((mix) => ({ ...mix, removal: PLAIN.removal, canRename: false }));
  await fc.assert(
    fc.asyncProperty(mixes, async (mix) => void (await runOn(PYTEST, mix))),
    { numRuns: SERVERS, seed: SEED, endOnFailure: true },
  );
});

// The other sets have the same steps in their own words. The JVM's are too slow to build for each habit.
describe.each(TOOLCHAINS.filter(({ name }) => /pytest|Bun/.test(name)))("$name", (toolchain) => {
  const SHELF = /^PATCH \/shelves\/(1[3-9]|[2-9]\d)$/;

  test.each([
    ["a fresh value", { creation: "upsert", list: "forbidden" }, SHELF],
    ["a fresh value after a 202", { creation: "job" }, SHELF],
    ["a fresh value in a list", { creation: "nothing", list: "paged" }, SHELF],
    ["a new key", { hasText: false, list: "forbidden" }, SHELF],
    ["being new in a list", { hasText: false, creation: "plain-200", list: "paged" }, SHELF],
    ["being born with its parent", {}, /^DELETE \/shelves\/\d+\/tags\/\d\d$/],
  ])("%s proves an item to be a test's, which then removes it", async (_, mix, route) => {
    const api = await runOn(toolchain, { ...PLAIN, ...mix });
    expect(api.requests.some(({ method, path }) => route.test(`${method} ${path}`))).toBe(true);
    expect(api.listAdded().filter(({ table }) => table === "shelves")).toEqual([]);
  });

  test.each([
    ["a get-or-create", { creation: "get-or-create", hasText: false, list: "cut-off" }],
    [
      "a foreign key",
      { creation: "foreign-key", hasText: false, hasRead: false, list: "forbidden" },
    ],
    ["the id of a job", { creation: "job", hasRead: false, list: "forbidden" }],
    [
      "a newcomer among another client's",
      { creation: "nothing", hasText: false, hasSecondClient: true },
    ],
    ["a shared child", { sharesTags: true }],
    ["an id that has come back", { keys: "reused", hasSecondClient: true, isLax: true }],
  ])("%s proves nothing", async (_, mix) => {
    await runOn(toolchain, { ...PLAIN, ...mix });
  });
});
