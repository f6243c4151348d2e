import { afterAll, expect, test } from "bun:test";
import { listReached } from "../resources/support.ts";
import { stopServers } from "../support.ts";
import { PLAIN } from "./habits.ts";
import { expectPromiseKept, runOn } from "./support.ts";

afterAll(stopServers);

// Each of these mixes of habits leaves one row of the table, or one kind of evidence, to decide alone.

const SHELF = "DELETE /shelves/{shelfId}";
const TAG = "DELETE /shelves/{shelfId}/tags/{id}";
const SHELVES = ["POST /shelves", "PATCH /shelves/*", "DELETE /shelves/*"];

async function runOnly(include, mix = {}, settings = {}) {
  const ended = await runOn({ ...PLAIN, ...mix }, { include, ...settings });
  expectPromiseKept(ended.api, ended.said);
  return ended;
}

test.concurrent.each([
  ["a fresh value", { list: "forbidden" }, SHELF],
  ["a fresh value after a 200", { creation: "upsert", list: "forbidden" }, SHELF],
  ["a chosen key", {}, "PUT /desks/{id}"],
  ["a new key", { hasText: false, list: "forbidden" }, SHELF],
  ["being new in a list", { hasText: false, creation: "plain-200", list: "paged" }, SHELF],
  ["being born with its parent", {}, TAG],
  ["a fresh value inside a given parent", { hasGivenId: true }, "POST /branches/{branchId}/notes"],
])("%s proves an item to be the run's, which then removes it", async (_, mix, route) => {
  const { api, report } = await runOnly([route.replace(/\{\w+\}/g, "*")], mix);
  expect([listReached(report), api.listAdded()]).toEqual([[route], []]);
});

test.concurrent.each([
  ["a get-or-create", { creation: "get-or-create", hasText: false, list: "forbidden" }],
  [
    "a get-or-create behind a list that is cut off",
    { creation: "get-or-create", hasText: false, list: "cut-off" },
  ],
  [
    "a get-or-create that says 201",
    { creation: "get-or-create-201", hasText: false, list: "forbidden" },
  ],
  ["one of two newcomers", { creation: "another-client's", hasText: false }],
  [
    "a foreign key beside a fresh value",
    { creation: "foreign-key", hasRead: false, list: "forbidden" },
  ],
  ["an id that comes back at once", { removal: "hands-on-id" }],
  ["a key of few that a list shows", { areDesksTaken: true }, ["/desks/*"]],
  [
    "a key of few behind a list that is cut off",
    { areDesksTaken: true, list: "cut-off" },
    ["/desks/*"],
  ],
  ["an upsert of the example", { creation: "upsert", list: "forbidden" }],
  ["a foreign key", { creation: "foreign-key", hasText: false, hasRead: false, list: "forbidden" }],
  ["the id of a job", { creation: "job", hasText: false, list: "forbidden" }],
  [
    "a newcomer among another client's",
    { creation: "nothing", hasText: false, hasSecondClient: true },
  ],
  ["a shared child", { sharesTags: true }, [TAG.replace(/\{\w+\}/g, "*")]],
  ["an id that has come back", { keys: "reused", hasSecondClient: true, isLax: true }],
  [
    "a key of few, where no list shows it to be free",
    { areDesksTaken: true, list: "forbidden" },
    ["/desks/*"],
  ],
])("%s proves nothing to be the run's", (_, mix, include = SHELVES) => runOnly(include, mix));

test.concurrent.each([
  ["a DELETE that does nothing", { removal: "never" }],
  ["a DELETE that only a list can check", { removal: "never", hasRead: false }],
  ["a 404 for a caller whom the server has forgotten", { removal: "forgets-caller" }],
])("%s proves nothing to be gone", async (_, mix) => {
  const { api } = await runOnly(["GET /shelves", "GET /shelves/*/tags"], mix);
  expect(api.listAdded().length).toBeGreaterThan(0);
});

test.concurrent.each([
  ["its read", { list: "forbidden" }, 0],
  ["a whole list", { hasRead: false }, 0],
  ["nothing but its removal", { hasRead: false, list: "cut-off" }, 2],
])("%s shows an item to be gone", async (_, mix, unconfirmed) => {
  const { report } = await runOnly(["GET /shelves/*/tags"], mix);
  expect(report.cleanUp).toMatchObject({ made: 2, removed: 2, unconfirmed, leftBehind: [] });
});

test.concurrent.each([
  ["reads that end something", ["/logout", "/counter"]],
  ["a reference to a found item", ["/waivers"]],
  ["a lasting member of a found item", ["/branches/*/reviews"]],
  ["a given target", ["/shelves/*", "/branches/*"], { hasGivenId: true }],
  [
    "a collection, a singleton and actions",
    ["DELETE /shelves", "/settings", "/stocktaking", "/lighting"],
  ],
  [
    "an action whose fault the server overlooks",
    ["POST /shelves", "/stocktaking"],
    { isLax: true },
  ],
  [
    "a name by which an item is lost",
    SHELVES,
    { keys: "name", canRename: true, list: "forbidden" },
  ],
])("stored data is safe from %s", (_, include, mix = {}) => runOnly(include, mix));

test.concurrent("a stored item that a creation overwrites with a 200 is not removed on top", async () => {
  const mix = { ...PLAIN, creation: "upsert-by-floor", list: "forbidden" };
  const { api } = await runOn(mix, { include: ["DELETE /shelves/*"] });
  expect([api.listHarmed().length, api.tables.shelves.length]).toEqual([1, 12]);
});

test.concurrent("a renamed item is found where its old name is only echoed", async () => {
  const { api } = await runOnly(["PATCH /shelves/*"], {
    keys: "name",
    canRename: true,
    echoesKeys: true,
    list: "cut-off",
  });
  expect(
    api.requests.some(({ method, body }) => method === "PATCH" && body.includes('"name":"tg')),
  ).toBe(true);
});

test.concurrent("what the API cannot remove is made at the top, and listed", async () => {
  const { api } = await runOnly(["/donations"]);
  expect(api.listAdded().length).toBeGreaterThan(0);
});

test.concurrent("without allowWrites nothing is made", async () => {
  const { api } = await runOnly(["/donations"], {}, { run: { allowWrites: false } });
  expect(api.listAdded()).toEqual([]);
});

test.concurrent.each([
  [
    "a target that is given for its operation",
    "DELETE /branches/*",
    { validValues: { "delete /branches/{branchId}": { branchId: 1 } } },
    "branches",
  ],
  ["consent", "PUT /settings", { run: { allow: ["PUT /settings"] } }, "settings"],
])("%s lets the run change just that", async (_, route, settings, table) => {
  const { api } = await runOn(PLAIN, { include: [route], ...settings });
  expect(api.listHarmed()).toEqual([expect.stringMatching(`^${table} `)]);
});

test.concurrent("a parent that a new member has changed gets no more, and is reported", async () => {
  const { api, said } = await runOn(
    { ...PLAIN, notesReopenBranch: true },
    { include: ["POST /branches/*/notes"] },
  );
  expect([api.lastIds.notes, said]).toEqual([2, expect.stringContaining("a change to branch 1")]);
});
