import { afterAll, expect, test } from "bun:test";
import { startBoardApi } from "../../tests/run/behaviour/board-api.ts";
import { BOARD_DOCUMENT } from "../../tests/run/behaviour/board-document.ts";
import { run, stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

// integration/behaviour has each planted bug by itself, with its replay.

test.concurrent("a correct API with misleading habits has no finding, though nearly all of it is judged", async () => {
  const api = startBoardApi("indexes late");
  const { report, code, stdout } = await run(BOARD_DOCUMENT, api.url, [
    "--allow-writes",
    "--fail-on",
    "all",
  ]);
  expect([report.findings, report.errors, api.listAll(), code]).toEqual([[], [], [], 0]);
  const counts = report.judged.map(
    ({ check, unit, judged, total }) => `${check} ${judged}/${total} ${unit}`,
  );
  expect(counts).toEqual(
    expect.arrayContaining([
      "list-filter 6/6 filter",
      "list-order 1/1 list",
      "list-paging 3/3 list",
      "read-only-written 14/14 field",
      "too-strict 78/81 value",
      "write-not-stored 43/47 field",
      "wrong-parent 1/1 resource",
    ]),
  );
  expect(stdout).toContain("write-not-stored, 43 of 47 fields");
});

test.concurrent("bugs of behaviour are only noted, and a skipped check sends nothing", async () => {
  const api = startBoardApi(
    "takes karma",
    "ignores the size",
    "sorts points as text",
    "ignores If-Match",
  );
  const skipped = ["list-order", "server-error", "too-strict", "valid-variety"];
  const { report, code } = await run(BOARD_DOCUMENT, api.url, [
    "--allow-writes",
    "--skip-check",
    skipped.join(),
  ]);
  expect(report.findings.map(({ check, category }) => [check, category])).toEqual([
    ["read-only-written", "access-control"],
    ["precondition-ignored", "behaviour"],
    ["list-filter", "behaviour"],
  ]);
  expect([report.probes.filter(({ check }) => skipped.includes(check)), code]).toEqual([[], 0]);
});
