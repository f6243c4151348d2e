import { afterAll, expect, test } from "bun:test";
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

test("the two commands of the page find a bug, and replay it until it is mended", async () => {
  const cwd = tempFolder({ "openapi.yaml": JSON.stringify(DOCUMENT) });
  const [find, replay] = page.codeIn("sh")[0].trim().split("\n");
  const against = (command, { url }) =>
    runBinary(command.replace("http://localhost:8080", url).split(" ").slice(1), { cwd });
  const faulty = serve(forgetMaximumAt("films"));
  expect((await against(find, faulty)).code).toBe(1);
  expect(await against(replay, faulty)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^STILL SHOWS/),
  });
  expect(await against(replay, serve(forgetMaximumAt("none")))).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^MENDED/),
  });
});

test("the files of the page can be read, and the page names every key of the report", async () => {
  const args = ["--accepted", "accepted.yaml", "--config-file", "shared.yaml"];
  const { report, cases, code } = await run(DOCUMENT, serve(forgetMaximumAt("films")).url, args, {
    files: page.files,
  });
  expect([code, report.noLongerFound.length]).toEqual([1, 3]);
  const keys = [
    report,
    report.reach,
    report.cleanUp,
    report.findings[0],
    report.findings[0].scenario,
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
