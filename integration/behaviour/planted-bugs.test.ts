import { afterAll, expect, setDefaultTimeout, test } from "bun:test";
import { startBoardApi } from "../../tests/run/behaviour/board-api.ts";
import { BOARD_DOCUMENT } from "../../tests/run/behaviour/board-document.ts";
import { run, stopServers } from "../../tests/run/support.ts";
import { runBinary, tempFolder } from "../../tests/support/cli.ts";

setDefaultTimeout(300_000);
afterAll(stopServers);

const CARDS = "/boards/{boardId}/cards";
const CARD = `${CARDS}/{cardId}`;

const runOn = (api, ...args) => run(BOARD_DOCUMENT, api.url, ["--allow-writes", ...args]);

/** What `replay` says on a fresh server with the bug, and on one without it. */
async function replayOnBoth({ read }, bug) {
  const cwd = tempFolder({ "report.json": read("report.json") });
  const outcomes = [];
  for (const { url } of [startBoardApi(bug), startBoardApi()]) {
    const { stdout } = await runBinary(
      ["replay", "report.json", "--base-url", url, "--allow-writes"],
      { cwd },
    );
    outcomes.push(/^[A-Z ]+[A-Z]/.exec(stdout)?.[0]);
  }
  return outcomes;
}

test.concurrent.each([
  ["drops the motto", "write-not-stored", "POST /boards accepts motto, but does not store it"],
  [
    "keeps the old contact",
    "write-not-stored",
    `PATCH ${CARD} accepts contact, but does not store it`,
  ],
  ["cannot turn urgent off", "write-not-stored", "does not store it when it is false"],
  ["cuts notes", "write-not-stored", "cuts notes short"],
  ["garbles notes", "write-not-stored", "garbles other scripts in notes"],
  ["resets notes at a PATCH", "write-changes-more", "changes fields that it does not name"],
  ["adds tags at each PUT", "write-changes-more", "changes the item when it is repeated"],
  ["gives all cards the points", "write-changes-more", "also changes another item"],
  [
    "stores a refused change",
    "refused-write-stored",
    "refuses a change, and makes it all the same",
  ],
  ["stores a refused card", "refused-write-stored", `POST ${CARDS} refuses an item`],
  ["takes karma", "read-only-written", "lets a client set the read-only karma"],
  ["GET ignores the board", "wrong-parent", "can be reached under another parent"],
  ["PATCH ignores the board", "wrong-parent", "can be reached under another parent"],
  ["DELETE ignores the board", "wrong-parent", "can be reached under another parent"],
  ["ignores If-Match", "precondition-ignored", "obeys a stale If-Match"],
  ["ignores the size", "list-filter", `size of GET ${CARDS} lets a wrong item through`],
  ["ignores the status", "list-filter", `status of GET ${CARDS} lets a wrong item through`],
  ["takes minPoints as exclusive", "list-filter", "drops an item that it should keep"],
  ["sorts points as text", "list-order", "does not keep the order"],
  ["passes the limit", "list-paging", "gives more items than limit allows"],
  ["skips a card between pages", "list-paging", `GET ${CARDS} lose an item`],
  ["repeats a board on the next page", "list-paging", "GET /boards repeat an item"],
  ["repeats the label at the cursor", "list-paging", "GET /labels repeat an item"],
  ["lists no board", "missing-after-create", "GET /boards does not list"],
  ["GET does not decode a key", "missing-after-create", "with a space in its key"],
  ["lists removed boards", "readable-after-delete", "GET /boards still lists"],
  ["refuses 100 points", "too-strict", "refuses 100 for points"],
  ["refuses large cards", "too-strict", 'refuses "large" for size'],
  ["crashes on large cards", "server-error", "a valid request that has size"],
  ["crashes on a name that is taken", "server-error", "UNIQUE constraint failed"],
])("an API that %s has one finding, of %s, which replays", async (bug, check, title) => {
  const api = startBoardApi(bug);
  const result = await runOn(api);
  expect(result.report.findings.map((one) => [one.check, one.title])).toEqual([
    [check, expect.stringContaining(title)],
  ]);
  expect([result.report.errors, api.listAll()]).toEqual([[], []]);
  expect(await replayOnBoth(result, bug)).toEqual(["STILL SHOWS", "MENDED"]);
});

test.concurrent("an item that its key cannot remove is listed as left behind", async () => {
  const api = startBoardApi("GET does not decode a key", "DELETE does not decode a key");
  const { report } = await runOn(api);
  expect(api.listAll()).toHaveLength(1);
  expect(JSON.stringify(report.cleanUp.leftBehind)).toContain(api.listAll()[0].name);
});

test.concurrent("a list may leave out an item whose flag sets it apart from all that it shows", async () => {
  const { report } = await runOn(startBoardApi("lists only top boards"));
  expect(report.findings).toEqual([]);
});

test.concurrent("the script of a finding follows a cursor on a fresh server", async () => {
  const bug = "repeats the label at the cursor";
  const [first, second] = [startBoardApi(bug), startBoardApi(bug)];
  const [{ script }] = (await runOn(first)).report.findings;
  await Bun.spawn(["sh", "-c", script.replaceAll(first.url, second.url)], {
    stdout: "ignore",
    stderr: "ignore",
  }).exited;
  expect(atob(second.requests.at(-1).query.cursor)).toBe("after 2");
});

test.concurrent("--explore finds a crash that takes two requests and a random value, and shrinks it", async () => {
  const bug = "crashes on a change of a card with middling points";
  const api = startBoardApi(bug);
  expect((await runOn(api)).report.findings).toEqual([]);
  const result = await runOn(
    api,
    ..."--explore 200 --seed 1 --fail-on server-error --max-failures 1".split(" "),
  );
  const [{ scenario, check }] = result.report.findings;
  const bodies = [...scenario.setUp, ...scenario.steps].map(({ inputs }) =>
    JSON.parse(inputs.body.json),
  );
  expect(bodies.flatMap(Object.keys).filter((key) => !["name", "title"].includes(key))).toEqual([
    "points",
  ]);
  expect([check, api.listAll()]).toEqual(["server-error", []]);
  expect(await replayOnBoth(result, bug)).toEqual(["STILL SHOWS", "MENDED"]);
});

test.concurrent("--explore finds nothing on a correct API, and leaves nothing", async () => {
  const api = startBoardApi();
  const { report } = await runOn(api, "--explore", "3");
  expect([report.findings, report.errors, api.listAll()]).toEqual([[], [], []]);
  expect(report.judged.find(({ check }) => check === "explore").judged).toBeGreaterThan(0);
});
