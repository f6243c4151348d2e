import { afterAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createContainer } from "../../src/container.ts";
import { VALUE_VARIATIONS } from "../../src/run/checks/awkward/variations.ts";
import { CHECK } from "../../src/run/checks/check.ts";
import { CAP, documentWithReads, forgetMaximumAt } from "../run/findings/support.ts";
import { run, serve, stopServers } from "../run/support.ts";
import { runBinary, tempFolder } from "../support/cli.ts";
import { readPage } from "./manual.ts";

afterAll(stopServers);

const page = readPage("docs/findings.md");
const DOCUMENT = documentWithReads(["films"], () => ({ parameters: [CAP] }));

test("the two commands of the page accept a bug, and then pass", async () => {
  const cwd = tempFolder({ "openapi.yaml": JSON.stringify(DOCUMENT) });
  const commands = page
    .codeIn("sh")[0]
    .replaceAll("http://localhost:8080", serve(forgetMaximumAt("films")).url);
  for (const command of commands.trim().split("\n")) {
    expect((await runBinary(command.split(" ").slice(1), { cwd })).code).toBe(0);
  }
  expect(readFileSync(join(cwd, "api.md"), "utf8")).toContain("1 finding: 1 is accepted.");
});

test("the files of the page can be read, and the page names every key of the report", async () => {
  const args = ["--accepted", "accepted.yaml", "--config-file", "shared.yaml"];
  const { report, cases, code } = await run(DOCUMENT, serve(forgetMaximumAt("films")).url, args, {
    files: page.files,
  });
  expect([code, report.noLongerFound.length]).toEqual([1, 3]);
  const keys = [
    report,
    report.findings[0],
    report.operations[0],
    cases[0],
    report.probes[0],
  ].flatMap(Object.keys);
  expect(keys.filter((key) => !page.text.includes(`\`${key}\``))).toEqual([]);
});

test("the page names every check and every awkward value", () => {
  const checks = createContainer().resolveAll(CHECK);
  const names = [...checks.map(({ id }) => id), ...VALUE_VARIATIONS.map(({ rule }) => rule)];
  expect(names.filter((name) => !page.text.includes(`\`${name}\``))).toEqual([]);
});
