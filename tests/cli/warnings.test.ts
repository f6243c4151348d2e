import { expect, test } from "bun:test";
import { runBinary } from "../support/cli.ts";
import { folderWith } from "../support/scratch.ts";

const form = (schema) => ({
  requestBody: { content: { "application/x-www-form-urlencoded": { schema } } },
});
const paths = (count, build) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => build(i)));

async function warningsFor(paths, ...args) {
  const { stderr } = await runBinary(["api.json", ...args], {
    cwd: folderWith({ "api.json": { openapi: "3.0.0", paths } }),
  });
  return stderr.match(/(?<=^warning: ).*/gm) ?? [];
}

test("an optional form that allows no field gives no warning, since there is nothing to send", async () => {
  const empty = form({ type: "object", properties: {}, additionalProperties: false });
  expect(await warningsFor({ "/a": { get: empty, delete: empty } })).toEqual([]);

  const withField = form({ type: "object", properties: { a: {} }, additionalProperties: false });
  expect(await warningsFor({ "/a": { get: withField } })).toEqual([
    expect.stringContaining("carries no body"),
  ]);
});

test("the same warning about many operations is one line, and DEBUG lists each", async () => {
  const parameters = [
    { name: "p", in: "query", required: true, schema: { type: "integer", minimum: 2, maximum: 1 } },
  ];
  const document = paths(5, (i) => [`/a${i}`, { get: { parameters } }]);
  expect(await warningsFor(document)).toEqual([
    expect.stringMatching(/^get \/a0: no valid value .*and 4 more\)$/),
  ]);
  expect(await warningsFor(document, "--log-level", "DEBUG")).toHaveLength(5);
});

test("of warnings that differ in a name, three are shown, but all that are about the settings", async () => {
  const document = paths(6, (i) => [`/a${i}/{id${i}}`, { get: {} }]);
  const settings = [1, 2, 3, 4, 5].flatMap((i) => [
    "--setting",
    `ignoreSchemaValidationRules[]=Gone${i}`,
  ]);
  const warnings = await warningsFor(document, ...settings);
  expect(warnings.filter((line) => line.includes("Gone"))).toHaveLength(5);
  expect(warnings.filter((line) => !line.includes("Gone"))).toEqual([
    ...[0, 1, 2].map((i) => expect.stringContaining(`"id${i}" is not declared`)),
    "3 more warnings of that kind; --log-level DEBUG shows all.",
  ]);
});
