import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixture, runBinary, tempFolder } from "../../support/cli.ts";
import { documentOf, filesIn, render } from "./render.ts";

const namesOf = async (...args) => Object.keys(await render(...args));

test.each([
  ["restassured-java", ["ApiTestBase.java", "ListUsersTest.java"]],
  ["restassured-kotlin", ["ApiTestBase.kt", "ListUsersTest.kt"]],
  ["typescript", ["api-support.ts", "list-users.test.ts"]],
  ["pytest", ["api_support.py", "test_list_users.py"]],
])("%s names its files as its tools expect", async (templateSet, names) => {
  expect(await namesOf(documentOf("listUsers"), { templateSet })).toEqual(names);
});

test("names that clash get a number, and those that are no identifiers become one", async () => {
  expect(
    await namesOf(documentOf("getUser", "getuser", "2fa", "用户", "café", "springBoot")),
  ).toEqual([
    "ApiTestBase.java",
    "CafeTest.java",
    "GetThings3Test.java",
    "GetUserTest.java",
    "Getuser2Test.java",
    "Operation2faTest.java",
    "SpringBoot2Test.java",
  ]);
});

test("without a suffix, no class hides a type that the code uses", async () => {
  const names = await namesOf(documentOf("string", "test", "nul"), {
    templateVariables: { classSuffix: "" },
  });
  expect(names).toEqual(["ApiTestBase.java", "Nul2.java", "String2.java", "Test2.java"]);
});

test("a filter renames no file", async () => {
  const settings = { includeOperations: { "/things/1": "*" } };
  expect(await namesOf(documentOf("getUser", "getuser"), {}, { settings })).toContain(
    "Getuser2Test.java",
  );
});

test("no name in the document leads out of the output folder", async () => {
  const parent = tempFolder();
  const options = { outputFileNamePattern: "{{{operationName}}}/{{className}}.java" };
  await render(fixture("hostile-names.yaml"), options, { outputDir: join(parent, "a/b") });
  const names = Object.keys(filesIn(parent));
  expect(names).toContain("a/b/__.._escape/EscapeTest.java");
  expect(names.filter((name) => !/^a\/b\/[^/]+\/\w+\.java$/.test(name))).toEqual([]);
});

test("scripts get their shared file in each folder, and a package gets it once", async () => {
  const outputFileNamePattern = "{{operationName}}/test.{{outputFileExtension}}";
  const shared = async (templateSet) =>
    (await namesOf(documentOf("a", "b"), { templateSet, outputFileNamePattern })).filter((name) =>
      /api/i.test(name),
    );
  expect(await shared("pytest")).toEqual(["a/api_support.py", "b/api_support.py"]);
  expect(await shared("restassured-java")).toEqual(["a/ApiTestBase.java"]);
});

test("SKIP_IF_EXISTS keeps edited files and adds new ones; OVERWRITE replaces them", async () => {
  const outputDir = tempFolder({ "ATest.java": "mine", "ApiTestBase.java": "mine" });
  const kept = await render(documentOf("a", "b"), { writeMode: "skip_if_exists" }, { outputDir });
  expect(kept).toEqual({
    "ATest.java": "mine",
    "ApiTestBase.java": "mine",
    "BTest.java": expect.stringContaining("class BTest"),
  });
  expect(Object.values(await render(documentOf("a", "b"), {}, { outputDir }))).not.toContain(
    "mine",
  );
});

test.each([
  [{ templateSet: "pytests" }, 'unknown template set "pytests". Did you mean "pytest"?'],
  [
    { templateSet: "constructor" },
    "There are: restassured-java, restassured-kotlin, typescript, pytest.",
  ],
  [{ templateSets: "pytest" }, 'unknown key "templateSets". Did you mean "templateSet"?'],
  [{ classTemplatePath: "mine.mustache" }, '"customTemplateDir", which is not set'],
  [
    { templateVariables: { package: "com/example" } },
    '"templateVariables.package" must be a name such as',
  ],
  [
    { templateVariables: { methodPrefix: "1" } },
    '"templateVariables.methodPrefix" must be the start of',
  ],
  [
    { templateVariables: { springBootTest: "perhaps" } },
    '"templateVariables.springBootTest" must be true or false',
  ],
  [{ outputFileNamePattern: "One.java" }, 'gives "a" and "b" the same file, One.java'],
  [{ outputFileNamePattern: "../{{className}}.java" }, "leads out of"],
  [{ outputFileNamePattern: "{{className" }, "outputFileNamePattern:1: Unclosed tag."],
])("%j is refused, and nothing is written", async (options, message) => {
  const outputDir = tempFolder();
  await expect(render(documentOf("a", "b"), options, { outputDir })).rejects.toThrow(message);
  expect(filesIn(outputDir)).toEqual({});
});

test("the binary carries the sets, and --check names an edited test", async () => {
  const args = [fixture("shop.yaml"), "--generator", "template"];
  const { cwd } = await runBinary(args);
  expect(filesIn(join(cwd, "generated"))).toEqual(await render(fixture("shop.yaml")));
  expect((await runBinary([...args, "--check"], { cwd })).code).toBe(0);
  writeFileSync(join(cwd, "generated/SubscribeTest.java"), "edited");
  const { code, stdout, stderr } = await runBinary([...args, "--check"], { cwd });
  expect(code).toBe(1);
  expect(stdout + stderr).toContain("SubscribeTest.java");
});
