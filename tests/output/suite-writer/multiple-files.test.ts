import { expect, test } from "bun:test";
import { existsSync, readdirSync } from "node:fs";
import { operation, project } from "../project.ts";

const MULTIPLE = "outputMode=MULTIPLE_FILES";

test("names are made safe, and stay in the folder", async () => {
  const app = project({
    "/a/b": operation(),
    "/b": operation("../..\\up: <it>?"),
    "/c": operation("é".repeat(200)),
  });
  await app.run(MULTIPLE, "fileNamePrefix=api-");
  expect(readdirSync(app.path("")).sort()).toEqual([
    "api-.._.._up_it_.json",
    "api-get_a_b.json",
    expect.stringMatching(/^api-é{112}-[\da-f]{8}\.json$/),
  ]);
  expect(app.data("api-get_a_b.json")).toMatchObject({ operationName: "get /a/b", method: "GET" });
});

test.each([
  ["a b", "a/b"],
  ["List", "list"],
])("%s and %s collide, and nothing is written", async (one, other) => {
  const app = project({ "/a": operation(one), "/b": operation(other) });
  const { code, stderr } = await app.run(MULTIPLE);
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining(`"${one}" and "${other}" would share the file`),
  ]);
  expect(existsSync(app.path(""))).toBe(false);
});

test("the file of an operation that is gone is stale until it is pruned, and other files are nobody's", async () => {
  const app = project(undefined, {
    "generated/notes.json": "{ broken",
    "generated/package.json": "{}",
  });
  await app.run(MULTIPLE);
  app.save(app.text("m.json"), "copy-of-m.json");
  app.setPaths({ "/a": operation("a") });
  expect((await app.run(MULTIPLE)).stderr).toContain("Stale:      2 cases");
  expect((await app.run(MULTIPLE, "prune=true", "--check")).stderr).toContain(
    "generated/m.json would change",
  );
  expect(existsSync(app.path("m.json"))).toBe(true);
  await app.run(MULTIPLE, "prune=true");
  expect(readdirSync(app.path("")).sort()).toEqual([
    "a.json",
    "copy-of-m.json",
    "notes.json",
    "package.json",
  ]);
});

test("one broken file stops the changes to all", async () => {
  const app = project();
  await app.run(MULTIPLE);
  const before = app.text("a.json");
  app.save("{", "m.json");
  app.setPaths({ "/a": operation("a", { minimum: 1 }), "/m": operation("m") });
  expect((await app.run(MULTIPLE)).stderr).toContain("m.json:1:");
  expect([app.text("a.json"), app.text("m.json"), readdirSync(app.path("")).length]).toEqual([
    before,
    "{",
    2,
  ]);
});
