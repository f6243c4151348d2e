import { expect, test } from "bun:test";
import { existsSync, readdirSync } from "node:fs";
import { caseIn, operation, project, TOO_HIGH } from "./project.ts";

test.each([
  ["test-suite-writer", "test-suites.json"],
  ["har", "test-suites.har"],
  ["template", "ATest.java"],
])("--check of %s writes nothing, and names what would change", async (generator, name) => {
  const app = project({ "/a": operation("a") });
  const check = () => app.run("--generator", generator, "--check");
  expect(await check()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${name} would change`),
  });
  expect(existsSync(app.path(""))).toBe(false);
  await app.run("--generator", generator);
  expect(await check()).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("generated is up to date"),
  });
  const files = readdirSync(app.path(""), { recursive: true });
  app.setPaths({ "/a": operation("a", { minimum: 1, maximum: 100 }) });
  expect(await check()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${name} would change`),
  });
  expect(readdirSync(app.path(""), { recursive: true })).toEqual(files);
});

test.each([
  ["is stale", "/a", {}, "is no longer generated.", "Stale:      1 case;"],
  [
    "is valid now",
    "/a",
    { maximum: 200 },
    "expects 400, but the document allows its request.",
    "Outdated:   1 case;",
  ],
  [
    "has moved",
    "/b",
    undefined,
    "is for GET /a, but the operation is now GET /b.",
    "Outdated:   2 cases;",
  ],
])("a kept case that %s is a warning, and fails --check", async (_, path, limit, reason, count) => {
  const app = project({ "/a": operation("a") });
  await app.run();
  const before = app.text();
  app.setPaths({ [path]: operation("a", limit) });
  const line = `generated/test-suites.json: a: "${TOO_HIGH}" ${reason}`;
  const normal = await app.run();
  expect(normal).toMatchObject({ code: 0, stderr: expect.stringContaining(`warning: ${line}`) });
  expect(normal.stderr).toContain(count);
  expect(await app.run("--check")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`error: ${line}`),
  });
  expect(app.text()).toBe(before);
  await app.run("preventOverwriteCases=false", "prune=true");
  expect([(await app.run("--check")).code, app.data().a.path]).toEqual([0, path]);
});

test.each([
  ["a value that is still wrong", { queryParams: { limit: 500 } }],
  [
    "a valid request that expects another status",
    { queryParams: { limit: 5 }, expectedStatusCode: 409 },
  ],
  ["a path of the user's own", { path: "/v2/a" }],
])("%s passes --check", async (_, edit) => {
  const app = project();
  await app.run();
  const data = app.data();
  Object.assign(caseIn(data.a, TOO_HIGH), edit);
  app.save(JSON.stringify(data));
  expect((await app.run("--check")).code).toBe(0);
});
