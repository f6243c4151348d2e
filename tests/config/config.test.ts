import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { readConfigFile, resolveConfig } from "../../src/config/config.ts";
import { UsageError } from "../../src/model/errors.ts";
import { folderWith } from "../support/scratch.ts";

const read = (content, warn?) =>
  resolveConfig(readConfigFile(join(folderWith({ testgen: content }), "testgen"), warn));
const settings = (testGenerationSettings) => ({ testGenerationSettings });

test("an empty config has the defaults", () => {
  expect(read("")).toEqual(resolveConfig());
  expect(resolveConfig()).toMatchObject({
    outputDir: "generated",
    generator: "test-suite-writer",
    testGenerationSettings: {
      maxSchemaDepth: 50,
      errorMode: "COLLECT_ALL",
      includeValidCase: false,
    },
    parserSettings: { allowRemoteReferences: false },
  });
});

test("a later layer wins: maps merge, lists replace, and an empty key is not given", () => {
  const { testGenerationSettings } = resolveConfig(
    settings({
      validSecurityValues: { a: "1", b: "1" },
      ignoreAuthValidationRules: ["x", "y"],
      maxErrors: 5,
    }),
    settings({
      validSecurityValues: { b: "2" },
      ignoreAuthValidationRules: ["z"],
      maxErrors: null,
    }),
  );
  expect(testGenerationSettings.validSecurityValues).toEqual({ a: "1", b: "2" });
  expect(testGenerationSettings).toMatchObject({ ignoreAuthValidationRules: ["z"], maxErrors: 5 });
});

test("the text of a flag becomes the type of its setting", () => {
  const given = {
    maxErrors: "7",
    includeValidCase: "TRUE",
    errorMode: "fail_fast",
    ignoreAuthValidationRules: "x",
  };
  expect(resolveConfig(settings(given)).testGenerationSettings).toMatchObject({
    maxErrors: 7,
    includeValidCase: true,
    errorMode: "FAIL_FAST",
    ignoreAuthValidationRules: ["x"],
  });
});

test.each([
  [{ outputDri: "x" }, 'unknown key "outputDri". Did you mean "outputDir"?'],
  [settings({ exampleValues: { uuid: { templat: "x" } } }), 'Did you mean "template"?'],
  [
    settings({ maxErrors: 0 }),
    '"testGenerationSettings.maxErrors" must be a whole number of at least 1, not 0.',
  ],
  [settings({ includeValidCase: "maybe" }), 'must be true or false, not "maybe".'],
  [settings({ validSecurityValues: ["a"] }), "must be a map, not a list."],
  [
    { parserSettings: { yamlCodePointLimit: "big" } },
    '"parserSettings.yamlCodePointLimit" must be a whole number',
  ],
  [{ logLevel: "loud" }, "must be one of ALL, TRACE"],
])("%j is wrong usage", (config, message) => {
  expect(() => resolveConfig(config)).toThrow(UsageError);
  expect(() => resolveConfig(config)).toThrow(message);
});

describe("a config file as it was saved", () => {
  const YAML = "outputDir: sortie é\nalwaysWriteTests: true\n";

  test.each([
    ["UTF-8 with a mark and CRLF", `\uFEFF${YAML.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\uFEFF${YAML}`, "utf16le")],
    ["Windows-1252", Buffer.from(YAML, "latin1")],
    ["JSON with comments", '{\n// where\n"outputDir": "sortie é", "alwaysWriteTests": true,\n}'],
    ["on for true", YAML.replace("true", "on")],
    ["a merge key", "<<: {outputDir: sortie é}\nalwaysWriteTests: yes"],
  ])("%s", (_, content) => {
    expect(read(content)).toEqual(read(YAML));
    expect(read(content)).toMatchObject({ outputDir: "sortie é", alwaysWriteTests: true });
  });

  test("off is false for a switch, and a log level", () => {
    expect(read("alwaysWriteTests: off\nlogLevel: off")).toMatchObject({
      alwaysWriteTests: false,
      logLevel: "OFF",
    });
  });

  test("text that looks like a number keeps its spelling", () => {
    const config = read(
      "outputDir: 1.10\ntestGenerationSettings:\n  validSecurityValues: {key: 00123, other: 12e4}",
    );
    expect(config.outputDir).toBe("1.10");
    expect(config.testGenerationSettings.validSecurityValues).toEqual({
      key: "00123",
      other: "12e4",
    });
  });

  test("a repeated key warns with its line", () => {
    const warnings = [];
    expect(read("outputDir: a\noutputDir: b", (message) => warnings.push(message)).outputDir).toBe(
      "b",
    );
    expect(warnings).toEqual([
      expect.stringContaining('testgen:2:1: The key "outputDir" is repeated'),
    ]);
  });

  test("a fault names the file", () => {
    expect(() => read("generatr: har")).toThrow(/testgen: unknown key "generatr"/);
    expect(() => read("- a")).toThrow(/testgen: the content must be a map, not a list/);
  });
});
