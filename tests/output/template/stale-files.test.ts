import { describe, expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixture, tempFolder } from "../../support/cli.ts";
import { operation, project, TOO_HIGH } from "../project.ts";
import { documentOf, render } from "./render.ts";

const PRUNE = { prune: true };

test("the file of an operation that is gone is a warning, fails --check, and goes with prune=true", async () => {
  const app = project();
  const generate = (...words) => app.run("--generator=template", ...words);
  await generate();
  app.setPaths({ "/a": operation("a") });
  const line = `generated/MTest.java: MTest: "${TOO_HIGH}" is no longer generated.`;
  expect(await generate()).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(`warning: ${line}`),
  });
  expect(await generate("--check")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`error: ${line}`),
  });
  expect((await generate("--check", "prune=true")).code).toBe(1);
  expect(existsSync(app.path("MTest.java"))).toBe(true);
  await generate("prune=true");
  expect(readdirSync(app.path("")).sort()).toEqual(["ATest.java", "ApiTestBase.java"]);
  expect((await generate("--check")).code).toBe(0);
});

describe.each(["restassured-java", "restassured-kotlin", "typescript", "pytest"])(
  "%s",
  (templateSet) => {
    test("every kind of file that the set writes is recognised", async () => {
      const outputDir = tempFolder();
      const options = {
        templateSet,
        fileHeaderComment: "Two\nlines",
        assertResponseExamples: true,
      };
      await render(fixture("hostile-names.yaml"), options, {
        outputDir,
        settings: { includeValidCase: true },
      });
      await render(fixture("shop.yaml"), options, {
        outputDir,
        settings: { includeBoundaryCases: true },
      });
      const expected = await render(documentOf("a"), options);
      expect(await render(documentOf("a"), { ...options, ...PRUNE }, { outputDir })).toEqual(
        expected,
      );
    });

    test.each([
      ["has a line of the user's", (text) => `${text}\n// More.\n`],
      [
        "has a test that the user named",
        (text) => text.replace("Missed Required Query Parameter id", "Invalid id"),
      ],
      ["is not text", () => "\0\0\0\0\0"],
    ])("a file that %s stays", async (_, edit) => {
      const outputDir = tempFolder();
      const files = await render(documentOf("a", "gone"), { templateSet }, { outputDir });
      const name = Object.keys(files).find((one) => /gone/i.test(one));
      writeFileSync(join(outputDir, name), edit(files[name]));
      expect(
        await render(documentOf("a"), { templateSet, ...PRUNE }, { outputDir }),
      ).toHaveProperty([name]);
    });

    test("the old file of a renamed operation goes, and an edited copy stays", async () => {
      const outputDir = tempFolder();
      const files = await render(documentOf("before"), { templateSet }, { outputDir });
      const name = Object.keys(files).find((one) => /before/i.test(one));
      const copy = name.replace(/before/i, "Mine");
      writeFileSync(
        join(outputDir, copy),
        files[name].replace("Before", "Mine").replace("400", "422"),
      );
      const after = await render(documentOf("after"), { templateSet, ...PRUNE }, { outputDir });
      expect([name in after, copy in after]).toEqual([false, true]);
    });
  },
);

test("the file of an operation that a filter leaves out stays", async () => {
  const outputDir = tempFolder();
  const before = await render(documentOf("a", "b"), {}, { outputDir });
  const settings = { includeOperations: { "/things/0": "*" } };
  expect(await render(documentOf("a", "b"), PRUNE, { outputDir, settings })).toEqual(before);
});

test("files in the folders of a pattern are found, with Windows line ends too, and no others", async () => {
  const outputDir = tempFolder();
  const options = { outputFileNamePattern: "{{operationName}}/{{className}}.java" };
  const text = (await render(documentOf("a", "b"), options, { outputDir }))["b/BTest.java"];
  writeFileSync(join(outputDir, "b/BTest.java"), text.replaceAll("\n", "\r\n"));
  mkdirSync(join(outputDir, "b/kept"));
  writeFileSync(join(outputDir, "b/kept/BTest.java"), text);
  const names = Object.keys(await render(documentOf("a"), { ...options, ...PRUNE }, { outputDir }));
  expect(names).toEqual(["a/ATest.java", "a/ApiTestBase.java", "b/kept/BTest.java"]);
});

test("the files of a custom template are recognised", async () => {
  const customTemplateDir = tempFolder({
    "class.mustache": "class {{className}} {\n{{#methods}}\n  {{> method}}\n{{/methods}}\n}\n",
    "method.mustache": "void {{methodName}}() {\n  expect({{expectedStatusCode}});\n}\n",
  });
  const options = { customTemplateDir, classTemplatePath: "class.mustache", ...PRUNE };
  const outputDir = tempFolder({
    "MyTest.java": "class MyTest {\n  void mine() {\n    expect(200);\n  }\n}\n",
  });
  await render(documentOf("a", "b"), options, { outputDir });
  expect(Object.keys(await render(documentOf("a"), options, { outputDir }))).toEqual([
    "ATest.java",
    "MyTest.java",
  ]);
});
