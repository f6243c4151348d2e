import { afterAll, expect, test } from "bun:test";
import { startBoardApi } from "../run/behaviour/board-api.ts";
import { BOARD_DOCUMENT } from "../run/behaviour/board-document.ts";
import { stopServers } from "../run/support.ts";
import { runBinary, tempFolder } from "../support/cli.ts";
import { readPage } from "./manual.ts";

afterAll(stopServers);

const page = readPage("docs/behaviour.md");

function runCommand(index, { url }) {
  const cwd = tempFolder({ "openapi.yaml": JSON.stringify(BOARD_DOCUMENT) });
  const command = page.codeIn("sh")[index].trim().replace("http://localhost:8080", url);
  return runBinary(command.split(" ").slice(1), { cwd });
}

test.concurrent("the first command fails on a check that it names, and prints the page's counts", async () => {
  const { code, stdout } = await runCommand(0, startBoardApi("GET ignores the board"));
  const counts = page.codeIn("text")[0].trim().split("\n");
  expect([code, counts.filter((line) => !stdout.includes(line))]).toEqual([1, []]);
});

test.concurrent("the second command explores, and leaves nothing behind", async () => {
  const api = startBoardApi();
  const { code, stdout } = await runCommand(1, api);
  expect([code, api.listAll()]).toEqual([0, []]);
  expect(stdout).toMatch(/explore, \d+ of \d+ operations?/);
});
