import { afterAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { fixture } from "../../support/cli.ts";
import { NOTES_DOCUMENT, startNotesApi } from "../findings/notes-api.ts";
import { run, stopServers } from "../support.ts";

afterAll(stopServers);

test("a plugin of 1.1.0 sees and writes what it did under that release", async () => {
  const { url, notes } = startNotesApi();
  const { read, code } = await run(NOTES_DOCUMENT, url, [
    ...["--plugin", fixture("released/plugin-1.1.0.ts"), "--report", "team=team.txt"],
    ...["--allow-writes", "--include", "getNote", "--include", "putNote"],
  ]);
  const written = readFileSync(fixture("released/plugin-1.1.0.txt"), "utf8");
  expect([read("team.txt"), notes.size, code]).toEqual([written, 0, 0]);
});
