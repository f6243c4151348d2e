import { afterAll, expect, test } from "bun:test";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runBinary, tempFolder } from "../support/cli.ts";
import { readPage } from "./manual.ts";

const blocks = ["docs/extending.md", "CONTRIBUTING.md"].flatMap((path) =>
  readPage(path).codeIn("ts"),
);
const findFile = (name) => ({ [name]: blocks.find((code) => code.startsWith(`// ${name}\n`)) });

const DOCUMENT = `
openapi: 3.1.0
info: { title: Socks, version: "1" }
paths:
  /socks:
    get:
      parameters: [{ name: size, in: query, schema: { enum: [XL, small] } }]
`;

/** It takes a size in any letter case, names its framework, and sets a cookie. */
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  fetch(request) {
    const size = new URL(request.url).searchParams.get("size") ?? "xl";
    const headers = { "X-Powered-By": "Yarn", "Set-Cookie": "a=b" };
    return new Response(null, { status: /^(xl|small)$/i.test(size) ? 204 : 400, headers });
  },
});
afterAll(() => server.stop());

const RUN = [
  "run",
  "openapi.yaml",
  "--base-url",
  server.url.origin,
  "--report",
  "json=report.json",
];
const readReport = (cwd) => JSON.parse(readFileSync(join(cwd, "report.json"), "utf8"));

test("the plugin's check is noted, and fails the run once it is asked to", async () => {
  const cwd = tempFolder({ "openapi.yaml": DOCUMENT, ...findFile("no-cookies.ts") });
  const args = [...RUN, "--plugin", "no-cookies.ts"];
  expect((await runBinary(args, { cwd })).code).toBe(0);
  expect(readReport(cwd).findings).toMatchObject([
    { check: "no-cookies", title: "The API sets a cookie" },
  ]);
  expect((await runBinary([...args, "--fail-on", "no-cookies"], { cwd })).code).toBe(1);
});

test("a built-in rule and a built-in check each take one file and one line", async () => {
  const cwd = tempFolder({
    "openapi.yaml": DOCUMENT,
    ...findFile("src/rules/schema/wrong-letter-case.ts"),
    ...findFile("src/run/checks/powered-by.ts"),
  });
  for (const name of ["src", "schemas", "package.json", "tsconfig.json"]) {
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const addToList = (file, list, name, from) => {
    const listed = readFileSync(join(cwd, file), "utf8").replace(
      new RegExp(`const ${list}[^=]*= \\[`),
      `$&${name},`,
    );
    writeFileSync(join(cwd, file), `import { ${name} } from "${from}";\n${listed}`);
  };
  addToList(
    "src/rules/built-in-rules.ts",
    "SIMPLE_SCHEMA_RULES",
    "WrongLetterCaseRule",
    "./schema/wrong-letter-case.ts",
  );
  addToList(
    "src/run/checks/built-in-checks.ts",
    "BUILT_IN_CHECKS",
    "PoweredByCheck",
    "./powered-by.ts",
  );

  await Bun.spawn([process.execPath, "src/cli/main.ts", ...RUN], {
    cwd,
    stdout: "ignore",
    stderr: "ignore",
  }).exited;
  const { findings, operations } = readReport(cwd);
  expect(findings.map(({ check, failsRun }) => [check, failsRun])).toEqual([
    ["accepted-invalid", true],
    ["powered-by", false],
  ]);
  expect(operations[0].cases.filter(({ verdict }) => verdict === "failed")).toMatchObject([
    {
      name: "Invalid Query size parameter: Wrong Letter Case",
      request: { url: expect.stringContaining("size=SMALL") },
    },
  ]);
}, 30_000);
