import { afterAll, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { API_KEY, startApi } from "../../examples/planted-bugs/api.ts";
import { COMMANDS } from "../../src/cli/commands.ts";
import { resolveConfig } from "../../src/config/config.ts";
import { run } from "../run/support.ts";
import { ROOT, runBinary, tempFolder } from "../support/cli.ts";
import { readPage } from "./manual.ts";

const page = readPage("docs/run.md");
const DOCUMENT = join(ROOT, "examples/planted-bugs/openapi.yaml");
const api = startApi(0);
afterAll(() => api.stop());

const block = (language) => page.codeIn(language)[0].replaceAll("http://localhost:8080", api.url.origin);

test("the example finds its three bugs, and prints what the page shows", () => {
  const [command, ...shown] = block("console").split("\n");
  const report = join(tempFolder(), "report.html");
  const args = command.split(" ").map((word) => word.replace("report.html", report));
  const { stdout, exitCode } = Bun.spawnSync([process.execPath, ...args.slice(2)], { cwd: ROOT });
  const steady = (text) => text.replace(/127\.0\.0\.1:\d+|in [\d.]+ s/g, "").trim();
  expect(steady(String(stdout))).toBe(steady(shown.join("\n")));
  expect([exitCode, existsSync(report)]).toEqual([1, true]);
});

test("the first command of the page writes both reports", async () => {
  const cwd = tempFolder({ "openapi.yaml": readFileSync(DOCUMENT) });
  const { code } = await runBinary(block("sh").trim().split(" ").slice(1), { cwd });
  expect([code, existsSync(join(cwd, "junit.xml")), existsSync(join(cwd, "report.html"))]).toEqual([1, true, true]);
});

test("the config of the page gives every case its credentials", async () => {
  const cwd = tempFolder({ "config.yaml": block("yaml") });
  const env = { API_KEY, CLIENT_SECRET: "unused" };
  const { stdout } = await runBinary(["run", DOCUMENT, "--config-file", "config.yaml"], { cwd, env });
  expect(stdout).toContain(": 27 passed, 3 failed\n");
});

test("the plugin of the page gives credentials, which stay secret, and a report", async () => {
  const args = ["--plugin", "team.ts", "--report", "count=count.txt"];
  const options = { env: { KEY_apiKey: API_KEY }, files: { "team.ts": block("ts") } };
  const { read } = await run(DOCUMENT, api.url.origin, args, options);
  expect(read("count.txt")).toBe("3 failed\n");
  expect(read("report.json")).not.toContain(API_KEY);
});

test("the page has every flag of run, and the true defaults", () => {
  const flagsOf = (name) =>
    COMMANDS.find(({ usage }) => usage.startsWith(name)).flags.map(([flag]) => flag.split(" ")[0]);
  const rows = [...page.text.matchAll(/^\| (?:`(--[\w-]+)` )?\| `([\w.]+)` \| ?([^\s|]*) \|/gm)];
  const own = flagsOf("run").filter((flag) => !flagsOf("rules").includes(flag));
  expect(rows.flatMap(([, flag]) => flag ?? []).sort()).toEqual(own.sort());
  for (const [, , key, shown] of rows) {
    const value = key.split(".").reduce((node, step) => node[step], resolveConfig().run);
    expect([key, typeof value === "object" ? "" : String(value ?? "")]).toEqual([key, shown]);
  }
});

test("the README shows a part of that same output, and its command works", async () => {
  const readme = readPage("README.md");
  const shown = page.codeIn("console")[0].split("\n");
  expect(
    readme
      .codeIn("console")[0]
      .split("\n")
      .filter((line) => !shown.includes(line)),
  ).toEqual(["…"]);
  const [command] = readme
    .codeIn("sh")
    .join("")
    .match(/^openapi-testgen run .*/m);
  const args = command
    .replace("fixtures/shop.yaml", DOCUMENT)
    .replace("http://localhost:8080", api.url.origin)
    .split(" ");
  const { code, cwd } = await runBinary(args.slice(1));
  expect([code, existsSync(join(cwd, "report.html"))]).toEqual([1, true]);
});
