import { expect, test } from "bun:test";
import { appendFileSync, statSync } from "node:fs";
import { readSuiteFile } from "../../../src/output/suite-writer/read-suites.ts";
import { LARGEST_FILE_READ_WHOLE } from "../../../src/output/suite-writer/saved/saved-file.ts";
import { namesIn, operation, project, TOO_LOW } from "../project.ts";

test("a file too large to be parsed whole is merged, read and faulted suite by suite", async () => {
  const app = project({ "/a": operation("a") });
  await app.run("format=YAML");
  const filler = `"${"x".repeat(LARGEST_FILE_READ_WHOLE / 8)}"`;
  const path = app.path("test-suites.yaml");
  for (let i = 0; i < 8; i++) {
    appendFileSync(path, `x-${i}: ${filler}\n`);
  }
  app.setPaths({ "/a": operation("a", { minimum: 1, maximum: 100 }) });
  expect((await app.run("format=YAML")).code).toBe(0);
  expect(statSync(path).size).toBeGreaterThan(LARGEST_FILE_READ_WHOLE);
  expect(namesIn(readSuiteFile(path)[0])).toContain(TOO_LOW);
  appendFileSync(path, "z: {testCases: [], path: /z, method: 5}\n");
  const [, line] = /test-suites.yaml:(\d+):30: "z.method" must be text/.exec(
    (await app.run("format=YAML")).stderr,
  );
  expect(Number(line)).toBe(app.text("test-suites.yaml").split("\n").length - 1);
});
