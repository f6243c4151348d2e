import { expect, test } from "bun:test";
import { cpSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { suiteWriterOptions } from "../../../src/output/suite-writer/options.ts";
import { CASE_FIELDS } from "../../../src/output/suite-writer/suite-format.ts";
import { binary, ROOT, runBinary, tempFolder } from "../../support/cli.ts";

const PAGE = readFileSync(join(ROOT, "docs/suite-files.md"), "utf8");
const examples = (language) =>
  PAGE.split(`\`\`\`${language}\n`)
    .slice(1)
    .map((rest) => rest.split("```")[0]);

function checkout(files) {
  const cwd = tempFolder(files);
  for (const name of ["shop.yaml", "saved-suites/openapi.yaml"])
    cpSync(join(ROOT, "fixtures", name), join(cwd, "fixtures", name));
  return cwd;
}

function statusOf(script, cwd) {
  const PATH = [dirname(binary()), process.env.PATH].join(delimiter);
  const { exitCode, stderr } = Bun.spawnSync(["sh", "-ec", script], { cwd, env: { PATH } });
  return { exitCode, stderr: String(stderr) };
}

test.each(examples("sh"))("the commands of the page on suite files succeed (%#)", (script) => {
  expect(statusOf(script, checkout()).exitCode).toBe(0);
});

test("a drifted document fails the check as the page shows", () => {
  const cwd = checkout();
  statusOf(examples("sh").at(-1), cwd);
  const [command, ...output] = examples("console")[0].split("\n");
  expect(statusOf(command.slice(2), cwd)).toEqual({ exitCode: 1, stderr: output.join("\n") });
});

test("the page's config merges into its hand-written suite", async () => {
  const [suite, config] = examples("yaml");
  const cwd = checkout({ "generated/test-suites.yaml": suite, "testgen.yaml": config });
  const { code, stderr } = await runBinary(["--config-file", "testgen.yaml"], { cwd });
  expect([code, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  const lines = readFileSync(join(cwd, "generated/test-suites.yaml"), "utf8").split("\n");
  expect(lines).toEqual(expect.arrayContaining([...suite.split("\n"), "createTicket:"]));
});

test("the page has every option and field", () => {
  const named = PAGE.match(/^\| `.*?` \|/gm).flatMap((cell) => cell.match(/\w+/g));
  expect(named.sort()).toEqual([...Object.keys(suiteWriterOptions.pipe[1].entries), ...CASE_FIELDS].sort());
});
