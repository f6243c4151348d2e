import { describe, expect, test } from "bun:test";
import { readFileSync, statSync } from "node:fs";
import { readText } from "../../../src/parsing/read-text.ts";
import { caseIn, namesIn, operation, project, TOO_HIGH, TOO_LOW, WRONG_TYPE } from "../project.ts";

const WIDER = { "/a": operation("a", { minimum: 1, maximum: 200 }), "/m": operation("m") };

async function edited(change, paths) {
  const app = project();
  await app.run();
  const data = app.data();
  change(data);
  app.save(JSON.stringify(data, null, 2));
  if (paths) {
    app.setPaths(paths);
  }
  return app;
}

describe.each([
  ["test-suites.json", []],
  ["test-suites.yaml", ["format=yaml"]],
  ["a.json", ["outputMode=multiple_files"]],
  ["a.yaml", ["outputMode=MULTIPLE_FILES", "format=YAML"]],
])("%s", (name, options) => {
  test("a second run leaves it untouched, and a merge into it gives what a first run would", async () => {
    const app = project({ "/a": operation("a"), "/m": operation("m"), "/x": operation("x") });
    await app.run(...options);
    const { mtimeMs } = statSync(app.path(name));
    expect((await app.run(...options)).stderr).toContain("generated is up to date");
    expect(statSync(app.path(name)).mtimeMs).toBe(mtimeMs);
    const paths = {
      "/a": operation("a", { minimum: 1 }),
      "/0": operation("0"),
      "/b": operation("b"),
      "/m": operation("m"),
      "/z": operation("z"),
    };
    const first = project(paths);
    app.setPaths(paths);
    await Promise.all([app.run(...options, "prune=true"), first.run(...options)]);
    expect(app.text(name)).toBe(first.text(name));
  });

  test("comments, spellings, unknown keys and big integers survive", async () => {
    const app = project();
    await app.run(...options);
    const own = name.endsWith("json")
      ? '"ticket": 123456789012345678901234567890, /* ours */ "price": 1.10, // exact'
      : "ticket: 123456789012345678901234567890 # ours\n$1price: 1.10 # exact";
    app.save(app.text(name).replace(/^( *)"?needToComplete/m, `$1${own}\n$&`), name);
    const before = app.text(name).split("\n");
    app.setPaths({ ...WIDER, "/a": operation("a", { minimum: 1, maximum: 100 }) });
    expect((await app.run(...options, "preventOverwriteCases=false", "details=true")).code).toBe(0);
    const after = app.text(name).split("\n");
    expect(after).toEqual(expect.arrayContaining(before.filter((line) => /ours|exact/.test(line))));
    const suite = app.data(name).a ?? app.data(name);
    expect(namesIn(suite)).toEqual([WRONG_TYPE, TOO_HIGH, TOO_LOW]);
    expect(suite.testCases[0].ticket).toBe(123456789012345678901234567890n);
  });
});

test("an edited case stays, and new cases join it", async () => {
  const app = await edited(
    (data) => Object.assign(caseIn(data.a, TOO_HIGH), { queryParams: { limit: 999 } }),
    WIDER,
  );
  expect((await app.run()).stderr).not.toContain("warning");
  expect(namesIn(app.data().a)).toEqual([WRONG_TYPE, TOO_HIGH, TOO_LOW]);
  expect(caseIn(app.data().a, TOO_HIGH).queryParams).toEqual({ limit: 999 });
  expect(app.text()).toBe(JSON.stringify(app.data(), null, 2));
});

test("a replaced case keeps its protected fields", async () => {
  const app = await edited(
    (data) =>
      Object.assign(caseIn(data.a, TOO_HIGH), { expectedStatusCode: 422, needToComplete: true }),
    WIDER,
  );
  await app.run("preventOverwriteCases=false", "protectedTestCaseFields[]=expectedStatusCode");
  expect(caseIn(app.data().a, TOO_HIGH)).toMatchObject({
    expectedStatusCode: 422,
    needToComplete: false,
    queryParams: { limit: 201 },
  });
});

test("a misspelt protected field is refused before anything is lost", async () => {
  const { code, stderr } = await project().run("protectedTestCaseFields=body,header");
  expect([code, stderr]).toEqual([2, expect.stringContaining('not "header"')]);
});

test("preventOverwriteSuites leaves a suite whole, and adds new suites", async () => {
  const app = await edited(() => {}, {
    "/a": operation("a", { minimum: 1 }),
    "/b": operation("b"),
  });
  const before = app.data();
  await app.run("preventOverwriteSuites=true", "preventOverwriteCases=false", "prune=true");
  expect(app.data()).toEqual({ ...before, b: expect.anything() });
});

test("OVERWRITE replaces whatever is there", async () => {
  const app = project(undefined, { "generated/test-suites.json": "{ broken" });
  await app.run("writeMode=OVERWRITE", "indent=2");
  expect(app.text()).toStartWith('{\n  "a": {\n    "path": "/a"');
});

test("suites and cases keep the user's order, and other keys stay", async () => {
  const app = project();
  await app.run();
  const { a, m } = app.data();
  a.testCases.reverse();
  app.save(JSON.stringify({ m, note: ["ours"], a }));
  app.setPaths({ ...WIDER, "/b": operation("b"), "/z": operation("z") });
  await app.run();
  expect(Object.keys(app.data())).toEqual(["b", "m", "note", "a", "z"]);
  expect(namesIn(app.data().a)).toEqual([TOO_HIGH, WRONG_TYPE, TOO_LOW]);
  expect(app.text()).toBe(JSON.stringify(app.data()));
});

test("prune spares cases written by hand, and operations that a filter left out", async () => {
  const paths = { "/a": operation("a", {}), "/m": operation("m", {}) };
  const app = await edited(
    (data) => data.a.testCases.push({ name: "Ours", expectedStatusCode: 409 }),
    paths,
  );
  const { stderr } = await app.run("prune=true", "--setting=includeOperations./a=GET");
  expect(stderr).toContain("Pruned:     1 case\n");
  expect([namesIn(app.data().a), namesIn(app.data().m)]).toEqual([
    [WRONG_TYPE, "Ours"],
    [WRONG_TYPE, TOO_HIGH],
  ]);
});

test("prune spares the cases of an operation that failed", async () => {
  const app = await edited(() => {}, {
    "/a": { get: { operationId: "a", parameters: [{ $ref: "#/gone" }] } },
    "/m": operation("m"),
  });
  const before = app.text();
  expect((await app.run("prune=true", "--always-write-test")).stderr).toContain("1 failed");
  expect(app.text()).toBe(before);
});

test("details give the constraint and the request, also of a kept case", async () => {
  const app = await edited((data) =>
    Object.assign(caseIn(data.a, TOO_HIGH), { queryParams: { limit: 999 } }),
  );
  await app.run("details=true");
  expect(caseIn(app.data().a, TOO_HIGH).details).toEqual({
    element: "query parameter limit",
    place: "",
    constraints: [
      {
        keyword: "maximum",
        property: null,
        pointer: "#/paths/~1a/get/parameters/0/schema/maximum",
      },
    ],
    request: { method: "GET", url: "/a?limit=999", headers: [], body: null },
  });
});

test.each([
  ["with a mark and CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["in UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["in Windows-1252", (text) => Buffer.from(text, "latin1")],
])("a file %s is left as it is, until there is something to add", async (_, encode) => {
  const app = project();
  await app.run("format=YAML");
  const bytes = encode(`# café\n${app.text("test-suites.yaml")}`);
  app.save(bytes, "test-suites.yaml");
  expect((await app.run("format=YAML", "--check")).code).toBe(0);
  app.setPaths(WIDER);
  await app.run("format=YAML");
  expect(namesIn(app.data("test-suites.yaml").a)).toContain(TOO_LOW);
  expect(readText(app.path("test-suites.yaml"))).toContain("# café");
  expect(/[^\r]\n/.test(app.text("test-suites.yaml"))).toBe(!bytes.includes("\r"));
});

test.each([
  ["is cut off", (text) => text.slice(0, 900), /test-suites.json:\d+:\d+: Broken JSON/],
  [
    "has a fault in a late suite",
    (text) => text.replace('"/m",', '"/m"'),
    /test-suites.json:\d\d:9: Broken JSON/,
  ],
  ["has the marks of a conflict", (text) => `<<<<<<< HEAD\n${text}=======\n`, /test-suites.json/],
  [
    "has a wrong field",
    (text) => text.replace("400", "4000"),
    /json:\d+:17: "a.testCases.0.expectedStatusCode" must be a whole number/,
  ],
  ["is something else", () => '{"name": "app", "scripts": {}}', /This is no map of suites/],
  ["is a list", () => "[1]", /This is no map of suites/],
])("a file that %s is left alone, with an error", async (_, spoil, message) => {
  const app = project();
  await app.run();
  const spoilt = spoil(app.text());
  app.save(spoilt);
  app.setPaths(WIDER);
  const { code, stderr } = await app.run();
  expect([code, stderr, app.text()]).toEqual([1, expect.stringMatching(message), spoilt]);
});

describe("YAML anchors", () => {
  async function withAlias(prefix, anchored) {
    const app = project();
    await app.run("format=YAML");
    const [a, m] = app.text("test-suites.yaml").split(/^(?=m:)/m);
    app.save(
      prefix + a.replace("cookie: []", anchored) + m.replace("cookie: []", "cookie: *jar"),
      "test-suites.yaml",
    );
    return app;
  }

  test("survive a merge of the suite that has an alias", async () => {
    const app = await withAlias("x-shared: &jar [{ key: id, value: 007 }]\n", "cookie: *jar");
    app.setPaths(WIDER);
    expect((await app.run("format=YAML")).code).toBe(0);
    expect(app.text("test-suites.yaml").match(/cookie: \*jar|value: 007/g)).toHaveLength(3);
    expect(namesIn(app.data("test-suites.yaml").a)).toContain(TOO_LOW);
  });

  test("are not pruned from under their aliases", async () => {
    const app = await withAlias("", "cookie: &jar []");
    const before = readFileSync(app.path("test-suites.yaml"));
    app.setPaths({ "/m": operation("m") });
    expect((await app.run("format=YAML", "prune=true")).stderr).toContain("the anchor &jar");
    expect(readFileSync(app.path("test-suites.yaml"))).toEqual(before);
  });
});

test("a file is converted when the format changes, with a warning", async () => {
  const app = await edited((data) => Object.assign(data.a, { owner: "us" }));
  const before = app.data();
  expect((await app.run("format=YAML", "outputFileName=test-suites.json")).stderr).toContain(
    "is written anew as YAML",
  );
  expect([app.text().slice(0, 3), app.data()]).toEqual(["a:\n", before]);
});
