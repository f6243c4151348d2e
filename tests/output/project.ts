import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseText } from "../../src/parsing/parse-text.ts";
import { runBinary, tempFolder } from "../support/cli.ts";

export const TOO_HIGH = "Invalid Query limit parameter: Out Of Maximum Boundary Number";
export const TOO_LOW = "Invalid Query limit parameter: Out Of Minimum Boundary Number";
export const WRONG_TYPE = "Invalid Query limit parameter: Invalid Type";

export const operation = (operationId, limit = { maximum: 100 }) => ({
  get: {
    operationId,
    parameters: [{ name: "limit", in: "query", schema: { type: "number", ...limit } }],
    responses: { 200: { description: "OK" } },
  },
});

/** A folder with a document, in which the built binary runs. */
export function project(paths = { "/a": operation("a"), "/m": operation("m") }, files = {}) {
  const cwd = tempFolder(files);
  const path = (name) => join(cwd, "generated", name);
  const setPaths = (changed) =>
    writeFileSync(
      join(cwd, "api.json"),
      JSON.stringify({ openapi: "3.0.3", info: { title: "T", version: "1" }, paths: changed }),
    );
  const text = (name = "test-suites.json") => readFileSync(path(name), "utf8");
  setPaths(paths);
  return {
    cwd,
    path,
    text,
    setPaths,
    data: (name = "test-suites.json") => parseText(text(name), name),
    save: (content, name = "test-suites.json") => writeFileSync(path(name), content),
    /** A word such as `prune=true` is an option of the generator. */
    run: (...words) =>
      runBinary(
        [
          "api.json",
          ...words.map((word) => (/^\w+(\[\])?=/.test(word) ? `--generator-option=${word}` : word)),
        ],
        { cwd },
      ),
  };
}

export const namesIn = (suite) => suite.testCases.map(({ name }) => name);
export const caseIn = (suite, name) => suite.testCases.find((testCase) => testCase.name === name);
