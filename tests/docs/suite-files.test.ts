import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { suiteWriterOptions } from "../../src/output/suite-writer/options.ts";
import { CASE_FIELDS } from "../../src/output/suite-writer/suite-format.ts";
import { runBinary } from "../support/cli.ts";
import { checkout, readPage, shell } from "./manual.ts";

const { text, codeIn } = readPage("docs/suite-files.md");

test.each(codeIn("sh"))("the commands of the page on suite files succeed (%#)", (script) => {
  expect(shell(script).exitCode).toBe(0);
});

test("a drifted document fails the check as the page shows", () => {
  const cwd = checkout();
  shell(codeIn("sh").at(-1), cwd);
  const [command, ...output] = codeIn("console")[0].split("\n");
  expect(shell(command.slice(2), cwd)).toEqual({
    exitCode: 1,
    stdout: "",
    stderr: output.join("\n"),
  });
});

test("the page's config merges into its hand-written suite", async () => {
  const [suite, config] = codeIn("yaml");
  const cwd = checkout({ "generated/test-suites.yaml": suite, "testgen.yaml": config });
  const { code, stderr } = await runBinary(["--config-file", "testgen.yaml"], { cwd });
  expect([code, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  const lines = readFileSync(join(cwd, "generated/test-suites.yaml"), "utf8").split("\n");
  expect(lines).toEqual(expect.arrayContaining([...suite.split("\n"), "createTicket:"]));
});

test("the page has every option and field", () => {
  const named = text.match(/^\| `.*?` \|/gm).flatMap((cell) => cell.match(/\w+/g));
  expect(named.sort()).toEqual(
    [...Object.keys(suiteWriterOptions.pipe[1].entries), ...CASE_FIELDS].sort(),
  );
});
