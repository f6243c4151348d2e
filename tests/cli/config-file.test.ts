import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fixture, runBinary, tempFolder } from "../support/cli.ts";

const SHOP = fixture("shop.yaml");
const runWithConfig = (config, ...args) =>
  runBinary([SHOP, "--config-file", "c.yaml", ...args], { cwd: tempFolder({ "c.yaml": config }) });

describe("an unknown key in a config file", () => {
  test.each([
    ["owner: orders", 'unknown key "owner" is ignored.'],
    ["outputDirPath: x", 'unknown key "outputDirPath" is ignored.'],
    [
      "testGenerationSettings: {maxTestCases: 3}",
      'is ignored. Did you mean "maxTestCasesPerOperation"?',
    ],
    [
      "testGenerationSettings: {exampleValues: {uuid: {seed: 1}}}",
      'exampleValues.uuid.seed" is ignored.',
    ],
    ["maxErrors: 3", 'is ignored. Did you mean "testGenerationSettings.maxErrors"?'],
    ["parserSettings: {logLevel: WARN}", 'is ignored. Did you mean "logLevel" at the top level?'],
    [
      "generatorOptions: {templateSet: pytest}",
      'of test-suite-writer: unknown key "templateSet" is ignored.',
    ],
  ])("%s warns, and the other keys hold", async (line, message) => {
    const { code, stderr, cwd } = await runWithConfig(`${line}\noutputDir: out\n`);
    expect(stderr.match(/^warning: c\.yaml: .*/gm)).toEqual([expect.stringContaining(message)]);
    expect([code, readdirSync(join(cwd, "out"))]).toEqual([0, ["test-suites.json"]]);
  });

  test.each([
    ["outputDri: x", 'Did you mean "outputDir"?'],
    [
      "testGenerationSettings: {max_test_cases_per_operation: 3}",
      'Did you mean "maxTestCasesPerOperation"?',
    ],
    ["generatorOptions: {fromat: YAML}", 'Did you mean "format"?'],
    ["run: {owner: orders}", 'unknown key "run.owner".'],
    ["run: {oauth2: {audience: shop}}", 'unknown key "run.oauth2.audience".'],
    ["owner: orders\nlogLevel: loud", "must be one of"],
  ])("%j is refused", async (config, message) => {
    const { code, stderr, cwd } = await runWithConfig(config);
    expect([code, stderr, readdirSync(cwd)]).toEqual([
      2,
      expect.stringContaining(message),
      ["c.yaml"],
    ]);
  });

  test.each(["--setting", "--generator-option"])("is still refused in %s", async (flag) => {
    expect((await runWithConfig("outputDir: out", flag, "owner=orders")).code).toBe(2);
  });
});

describe("openapi-testgen.yaml", () => {
  const folder = () =>
    tempFolder({
      "openapi-testgen.yaml": `specFile: ${SHOP}\noutputDir: from-default`,
      "other.yaml": `specFile: ${SHOP}`,
    });

  test.each([[["generate"]], [["validate"]], [["--generator", "har"]]])(
    "serves %j, which says so",
    async (args) => {
      const { code, stderr } = await runBinary(args, { cwd: folder() });
      expect([code, stderr]).toEqual([
        0,
        expect.stringMatching(/^Using openapi-testgen\.yaml\.\n/),
      ]);
    },
  );

  test.each([
    [[]],
    [[SHOP]],
    [["--spec-file", SHOP]],
    [["--config-file", "other.yaml"]],
    [["rules"]],
  ])("is not read for %j", async (args) => {
    const { code, stderr, cwd } = await runBinary(args, { cwd: folder() });
    expect([code, stderr.includes("Using"), readdirSync(cwd).includes("from-default")]).toEqual([
      0,
      false,
      false,
    ]);
  });
});

describe("a file URL as specFile", () => {
  const files = {
    "my api/é.yaml": "openapi: 3.0.0\npaths: {/a: {$ref: item.yaml}}",
    "my api/item.yaml": "get: {parameters: [{name: p, in: query, required: true}]}",
  };

  test.each([
    ["encoded", (cwd) => pathToFileURL(join(cwd, "my api/é.yaml")).href],
    ["with one slash, as Java writes it", (cwd) => `file:${cwd}/my%20api/é.yaml`],
    ["on localhost, not encoded", (cwd) => `FILE://localhost${cwd}/my api/é.yaml`],
    ["relative", () => "file:my%20api/é.yaml"],
  ])("is read with its references: %s", async (_, buildUrl) => {
    const cwd = tempFolder(files);
    await Bun.write(join(cwd, "c.json"), JSON.stringify({ specFile: buildUrl(cwd) }));
    expect((await runBinary(["--config-file", "c.json"], { cwd })).code).toBe(0);
    expect(readFileSync(join(cwd, "generated/test-suites.json"), "utf8")).toContain(
      "Query Parameter p",
    );
  });

  test("is refused where it names another machine", async () => {
    const { code, stderr } = await runBinary(["file://elsewhere/api.yaml"]);
    expect([code, stderr]).toEqual([
      1,
      expect.stringContaining("not the URL of a file on this machine"),
    ]);
  });
});
