import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { fixture, runBinary } from "../support/cli.ts";
import { forBody, generate } from "../support/generate.ts";
import { folderWith } from "../support/scratch.ts";

const CLEAN = fixture("library/openapi-3.0.yaml");
const TEXT = readFileSync(CLEAN, "utf8");

async function casesOf(path) {
  const { cases, warnings } = await generate(path, { includeValidCase: true });
  return { cases: cases.map(({ evidence, ...testCase }) => testCase), warnings };
}

async function written(args, options = {}) {
  const { code, cwd, stderr } = await runBinary(args, options);
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return readFileSync(join(cwd, "generated/test-suites.json"), "utf8");
}

test.each(["swagger-2.0.yaml", "openapi-3.1.yaml", "split/openapi.yaml"])(
  "%s gives the cases and the requests of its 3.0 twin",
  async (name) => {
    const [twin, clean] = [await casesOf(fixture(`library/${name}`)), await casesOf(CLEAN)];
    expect(clean.cases.length).toBeGreaterThan(50);
    expect(twin).toEqual({ cases: clean.cases, warnings: [] });
  },
);

test("a sloppy document from Windows gives the cases of its clean twin", async () => {
  const sloppy = TEXT.replace("3.0.3", "3.0")
    .replaceAll("type: integer", "type: Int")
    .replace(/maximum: (\d+)/g, 'maximum: "$1"')
    .replaceAll('"200"', "200")
    .replace("      required: [born]\n", "")
    .replace("format: date}", "format: date, required: yes}")
    .replaceAll("\n", "\r\n");
  const { cases, warnings } = await casesOf(
    join(folderWith({ API: Buffer.from(`\uFEFF${sloppy}`, "utf16le") }), "API"),
  );
  expect(cases).toEqual((await casesOf(CLEAN)).cases);
  expect(warnings).toContain('"type" cannot be "Int", and is read as "integer".');
});

test("Swagger with a basePath of one slash", async () => {
  const path = fixture("reported/swagger2-root-basepath.yaml");
  const { cases, valid } = await generate(path);
  expect(valid.body).toEqual({ rank: 1 });
  expect(cases.some(({ body }) => body?.constructor === Object && !("rank" in body))).toBe(true);
  expect(cases.filter(({ body }) => body?.memo === null)).toEqual([]);
  const { cwd } = await runBinary([
    path,
    "--generator",
    "har",
    "--generator-option",
    "outputFileName=a.har",
  ]);
  const { entries } = JSON.parse(readFileSync(join(cwd, "generated/a.har"), "utf8")).log;
  expect(new Set(entries.map(({ request }) => request.url))).toEqual(
    new Set(["http://localhost/v1/notes"]),
  );
});

test("each collectionFormat puts its own delimiter on the wire", async () => {
  const list = { type: "array", required: true, items: { type: "integer" }, "x-example": [1, 2] };
  const formats = ["csv", "ssv", "tsv", "pipes", "multi"];
  const parameters = formats.map((name) => ({
    ...list,
    name,
    in: "query",
    collectionFormat: name,
  }));
  parameters.push({ ...list, name: "p", in: "path", collectionFormat: "pipes" });
  const { valid } = await generate({ swagger: "2.0", paths: { "/{p}": { get: { parameters } } } });
  expect(JSON.stringify(valid.request)).toContain(
    "/1%7C2?csv=1,2&ssv=1%202&tsv=1%092&pipes=1%7C2&multi=1&multi=2",
  );
});

describe("the binary writes the same suites", () => {
  test("from standard input", async () => {
    expect(await written(["-"], { stdin: Buffer.from(JSON.stringify(parse(TEXT))) })).toBe(
      await written([CLEAN]),
    );
  });

  test("from a private URL", async () => {
    const server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch: ({ url, headers }) =>
        headers.get("x-token") === "a: b"
          ? new Response(Bun.file(fixture(`library${decodeURI(new URL(url).pathname)}`)))
          : new Response(null, { status: 403 }),
    });
    try {
      const url = `${server.url}split/openapi.yaml`;
      expect(await runBinary([url])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("--spec-header"),
      });
      expect(await written([url, "--spec-header", "X-Token: a: b"])).toBe(await written([CLEAN]));
    } finally {
      await server.stop(true);
    }
  });
});

test("a value past a limit is skipped with its reason, until the limit is raised", async () => {
  const schema = { type: "object", properties: { a: { type: "string", maxLength: 80_000 } } };
  const entryOf = ({ ledger }) =>
    JSON.stringify(ledger().find(({ constraint }) => constraint.keyword === "maxLength"));
  expect(entryOf(await forBody(schema))).toContain("valueLimits");
  const raised = await forBody(schema, { settings: { valueLimits: { maxStringLength: 80_001 } } });
  expect(raised.named("Out Of Maximum Length String").body.a).toHaveLength(80_001);
});
