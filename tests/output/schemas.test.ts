import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { parse } from "yaml";
import { publishedSchemas } from "../../scripts/schemas/published.ts";
import { resolveConfig } from "../../src/config/config.ts";
import { fixture, ROOT } from "../support/cli.ts";

const published = (path) => readFileSync(join(ROOT, path), "utf8");
const validatorOf = (name) =>
  new Ajv({ strictTypes: false, validateFormats: false }).compile(
    JSON.parse(published(`schemas/${name}.schema.json`)),
  );
const [isSuiteFile, isConfig] = [validatorOf("suites"), validatorOf("config")];

test.each(Object.entries(publishedSchemas()))(
  "%s is what `bun run schemas` writes",
  (path, text) => {
    expect(published(path)).toBe(text);
  },
);

test("every stored suite file fits its schema", () => {
  const paths = [
    ...new Bun.Glob("*/**/*.{json,yaml}").scanSync({
      cwd: fixture("saved-suites"),
      absolute: true,
    }),
  ];
  expect(paths.length).toBeGreaterThan(5);
  expect(paths.filter((path) => !isSuiteFile(parse(readFileSync(path, "utf8"))))).toEqual([]);
});

const suiteWith = (testCase) => ({
  path: "/a",
  method: "GET",
  testCases: [{ name: "x", expectedStatusCode: 400, ...testCase }],
});

test.each([
  [{ $schema: "suites.schema.json", a: suiteWith({ ours: 1 }) }, true],
  [{ a: suiteWith({ expectedStatusCode: 4000 }) }, false],
  [suiteWith({ headers: { a: "b" } }), false],
])("the schema of suite files judges %j", (content, isValid) => {
  expect(isSuiteFile(content)).toBe(isValid);
});

test.each([
  [resolveConfig(), true],
  [
    {
      $schema: "config.schema.json",
      logLevel: "debug",
      testGenerationSettings: { maxErrors: "5" },
    },
    true,
  ],
  [
    {
      generator: "test-suite-writer",
      generatorOptions: { indent: 2, protectedTestCaseFields: ["body"] },
    },
    true,
  ],
  [{ generator: "ours", generatorOptions: { anything: 1 } }, true],
  [{ generator: "test-suite-writer", generatorOptions: { writeMode: "SKIP_IF_EXISTS" } }, false],
  [{ generator: "template", generatorOptions: { details: true } }, false],
  [{ generator: "postman", generatorOptions: { setUp: true } }, true],
  [{ testGenerationSettings: { maxErrors: 0 } }, false],
  [{ outputDirectory: "out" }, false],
])("the schema of the config judges a config (%#)", (content, isValid) => {
  expect(isConfig(content)).toBe(isValid);
});
