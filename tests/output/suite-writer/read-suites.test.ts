import { expect, test } from "bun:test";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readSuiteFile } from "../../../src/output/suite-writer/read-suites.ts";
import { parseText } from "../../../src/parsing/parse-text.ts";
import { fixture, runBinary, tempFolder } from "../../support/cli.ts";

const stored = (name) => fixture(`saved-suites/${name}`);
const contentOf = (path) => parseText(readFileSync(path, "utf8"), path);
const readSuites = (content) => (content.testCases ? [content] : Object.values(content));

test.each([
  ["1.0/json", []],
  ["1.0/yaml", ["format=YAML"]],
  ["1.0/details", ["details=true"]],
  ["1.0/json-files", ["outputMode=MULTIPLE_FILES"]],
  ["1.0/yaml-files", ["outputMode=MULTIPLE_FILES", "format=YAML"]],
  ["kotlin", []],
])(
  "the stored files of %s open whole, and a merge keeps all their cases",
  async (name, options) => {
    const everything = (folder) =>
      readdirSync(folder)
        .sort()
        .flatMap((file) => readSuites(contentOf(join(folder, file))));
    const saved = everything(stored(name));
    expect(readSuiteFile(stored(name))).toEqual(saved);
    const folder = tempFolder();
    cpSync(stored(name), folder, { recursive: true });
    const flags = options
      .filter((option) => option !== "details=true")
      .map((option) => `--generator-option=${option}`);
    expect((await runBinary([stored("openapi.yaml"), "--output-dir", folder, ...flags])).code).toBe(
      0,
    );
    const casesIn = (suites) => suites.flatMap(({ testCases }) => testCases);
    expect(casesIn(everything(folder))).toEqual(expect.arrayContaining(casesIn(saved)));
  },
);

test("a stored integer past 2^53 is exact", () => {
  const [{ testCases }] = readSuiteFile(stored("1.0/yaml/test-suites.yaml"));
  expect(testCases.map(({ body }) => body?.serial)).toContain(9223372036854775808n);
});

const read = (content) =>
  readSuiteFile(join(tempFolder({ "suites.yaml": content }), "suites.yaml"));

test("a case written by hand takes the rest from its suite", () => {
  const [suite] = read(
    "method: get\npath: /a\ntestCases: [{name: 1, expectedStatusCode: 404, queryParams: {constructor: 2}}]",
  );
  expect(suite.operationName).toBe("get /a");
  expect(suite.testCases[0]).toMatchObject({
    name: "1",
    method: "GET",
    path: "/a",
    headers: [],
    body: null,
    rule: null,
  });
  expect(Object.entries(suite.testCases[0].queryParams)).toEqual([["constructor", 2]]);
});

test("an operation may be named like a field of a suite", () => {
  expect(read("testCases: {method: GET, path: /a, testCases: []}")).toMatchObject([
    { operationName: "testCases" },
  ]);
});

test.each([
  [
    "a:\n  method: GET\n  path: /a\n  testCases:\n  - name: x\n",
    'suites.yaml:5:5: "a.testCases.0.expectedStatusCode" is missing.',
  ],
  [
    "method: GET\npath: /a\ntestCases: none\n",
    'suites.yaml:3:1: "testCases" must be a list, not "none".',
  ],
  ["openapi: 3.0.0\n", "suites.yaml holds no test suite"],
])("a fault is named with its place (%#)", (content, message) => {
  expect(() => read(content)).toThrow(message);
});
