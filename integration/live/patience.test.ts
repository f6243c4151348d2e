import { afterAll, expect, test } from "bun:test";
import { ALICE, BOB, NOTES_DOCUMENT, startNotesApi } from "../../tests/run/findings/notes-api.ts";
import { runWhileBusy } from "../../tests/run/resources/busy-server.ts";
import { run, stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

// Each of these sits through all the pauses that a run is willing to make.

test.concurrent("the wait for an item that stays busy ends", async () => {
  expect(await runWhileBusy(99, () => 425)).toEqual({ reached: false, validRequests: 7 });
});

test.concurrent("a correct API that deletes later has no finding", async () => {
  const { report, code } = await run(NOTES_DOCUMENT, startNotesApi("deletes later").url, [
    ...["--header", `X-Key: ${ALICE}`, "--other-user", `X-Key: ${BOB}`],
    ...["--allow-writes", "--fail-on", "all"],
  ]);
  expect([report.findings, report.errors, report.reach.reached, code]).toEqual([[], [], 5, 0]);
});
