import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "yaml";
import { generateSuites, InputError, TestGenerationRunner, UsageError } from "../../src/index.ts";
import { ROOT, runBinary, tempFolder } from "../support/cli.ts";
import { documentWith } from "../support/generate.ts";

const path = join(ROOT, "examples/gallery.yaml");
const text = readFileSync(path, "utf8");
const written = (folder) => readFileSync(join(folder, "test-suites.json"), "utf8");

test("a path, a URL, text and an object give the suites of the command line", async () => {
  const { cwd } = await runBinary([path]);
  const expected = Object.values(JSON.parse(written(join(cwd, "generated"))));
  for (const document of [
    path,
    pathToFileURL(path),
    text,
    JSON.stringify(parse(text)),
    parse(text),
    { text },
    { path },
  ]) {
    expect((await generateSuites(document)).suites).toEqual(expected);
  }
  const outputDir = tempFolder();
  const { changed } = await new TestGenerationRunner().write(undefined, {
    specFile: path,
    outputDir,
  });
  expect([changed, written(outputDir)]).toEqual([
    [join(outputDir, "test-suites.json")],
    written(join(cwd, "generated")),
  ]);
});

test.each([
  ["3.1", parse(text)],
  [
    "2.0",
    {
      swagger: "2.0",
      paths: {
        "/a": { post: { parameters: [{ name: "b", in: "body", schema: { type: "object" } }] } },
      },
    },
  ],
])("an object in %s is left as it was", async (_, document) => {
  const before = structuredClone(document);
  expect((await generateSuites(document)).suites.length).toBeGreaterThan(0);
  expect(document).toEqual(before);
});

test("it writes and prints nothing, even with warnings and errors", () => {
  const broken = documentWith({ parameters: [{ $ref: "#/nowhere" }] });
  const cwd = tempFolder({
    "tsconfig.json": JSON.stringify({ extends: join(ROOT, "tsconfig.json") }),
  });
  const script = `
    import { generateSuites } from ${JSON.stringify(join(ROOT, "src/index.ts"))};
    const config = { logLevel: "ALL", coverageFile: "c.md", testGenerationSettings: { ignoreAuthValidationRules: ["x"] } };
    const { report } = await generateSuites(${JSON.stringify(broken)}, config);
    await generateSuites(${JSON.stringify(path)}, config);
    process.exitCode = report.errors.length * 10 + report.warnings.length;`;
  const { stdout, stderr, exitCode } = Bun.spawnSync([process.execPath, "-e", script], { cwd });
  expect([`${stdout}${stderr}`, exitCode, readdirSync(cwd)]).toEqual(["", 11, ["tsconfig.json"]]);
});

test("one runner serves calls at the same time, each with its own settings and report", async () => {
  const runner = new TestGenerationRunner();
  const only = (route) =>
    runner.generate(path, { testGenerationSettings: { includeOperations: { [route]: "*" } } });
  const results = await Promise.all([only("/albums"), only("/pictures")]);
  expect(results.map(({ report }) => report.operations.successful)).toEqual([
    ["createAlbum"],
    ["findPictures"],
  ]);
  expect(() => results[0].encode(results[1].suites[0].testCases[0])).toThrow(
    "No suite was generated for GET /pictures.",
  );
});

test("the config's plugins are loaded", async () => {
  const { suites } = await generateSuites(path, {
    plugins: [join(ROOT, "examples/plugins/suffix-rule.ts")],
  });
  expect(suites[1].testCases.map(({ rule }) => rule)).toContain("example.WrongSuffix");
});

test.each([
  [["missing.yaml"], InputError, "Cannot read missing.yaml: there is no such file."],
  [[{ title: "x" }], InputError, "is not an OpenAPI document"],
  [
    [null],
    UsageError,
    "The document must be a path, a URL, its text or its parsed content, not null.",
  ],
  [[], UsageError, "No document was given."],
  [[path, { testGenerationSettings: { maxErorrs: 1 } }], UsageError, 'Did you mean "maxErrors"?'],
])("bad input is refused with its kind of error %#", async (args, kind, message) => {
  const error = await generateSuites(...args).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toContain(message);
});
