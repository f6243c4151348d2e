import { expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readPage } from "../../tests/docs/manual.ts";
import { fixture, tempFolder } from "../../tests/support/cli.ts";
import { MAVEN, mustRun, pomWith } from "./toolchains.ts";

// On a new machine, Maven first has to download its plugins.
setDefaultTimeout(600_000);

const RECIPES = readPage("docs/test-code.md").files;

const projectFor = (document, files) =>
  tempFolder({
    "openapi.yaml": readFileSync(document),
    "testgen.yaml": RECIPES["testgen.yaml"],
    ...files,
  });

const namesIn = (...path) =>
  readdirSync(join(...path))
    .map((name) => name.replace(/\.\w+$/, ""))
    .sort();

test("the Maven recipe compiles the Java for GitHub's document", async () => {
  const project = projectFor(join(process.env.CORPUS, "github.com/api.github.com.json"), {
    "pom.xml": pomWith(),
  });
  await mustRun([...MAVEN, "clean", "test-compile"], project);
  const isNested = (name) => name.includes("$");
  const classes = namesIn(project, "target/test-classes/com/example/api").filter(
    (name) => !isNested(name),
  );
  expect(classes.length).toBeGreaterThan(600);
  expect(classes).toEqual(namesIn(project, "target/api-tests"));
});

test("the Gradle recipe compiles the tests, and generates them again only when the document changes", async () => {
  const project = projectFor(fixture("shop.yaml"), {
    "build.gradle": `apply plugin: 'java'\nrepositories { mavenCentral() }\n${RECIPES["build.gradle"]}`,
  });
  const env = process.env.CI_CACHE
    ? { GRADLE_USER_HOME: join(process.env.CI_CACHE, "gradle") }
    : {};
  const build = () =>
    mustRun(["gradle", "--no-daemon", "--console=plain", "testClasses"], project, env);
  const classes = () => namesIn(project, "build/classes/java/test/com/example/api");
  await build();
  expect(classes()).toContain("SubscribeTest");
  expect(await build()).toContain(":generateApiTests UP-TO-DATE");
  const renamed = readFileSync(fixture("shop.yaml"), "utf8").replace(
    "operationId: subscribe",
    "operationId: join",
  );
  await Bun.write(join(project, "openapi.yaml"), renamed);
  await build();
  expect(classes()).toContain("JoinTest");
  expect(classes()).not.toContain("SubscribeTest");
});
