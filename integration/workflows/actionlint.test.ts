import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readPage } from "../../tests/docs/manual.ts";
import { ROOT } from "../../tests/support/cli.ts";

const FOLDER = join(ROOT, ".github/workflows");
const GUIDE = readPage("docs/ci.md").files[".github/workflows/api.yml"];

function lint(workflow) {
  const { exitCode, stdout, stderr } = Bun.spawnSync(["actionlint", "-oneline", "-"], {
    stdin: Buffer.from(workflow),
  });
  return { exitCode, output: `${stdout}${stderr}` };
}

test.each(readdirSync(FOLDER))("the project's workflow %s is sound", (name) => {
  expect(lint(readFileSync(join(FOLDER, name), "utf8"))).toEqual({ exitCode: 0, output: "" });
});

test("the workflow of the guide is sound, and would not be with a slip in it", () => {
  expect(lint(GUIDE)).toEqual({ exitCode: 0, output: "" });
  expect(lint(GUIDE.replace("cancelled()", "canceled()")).output).toContain(
    'undefined function "canceled"',
  );
});
