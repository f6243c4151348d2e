import { test as anyTest, expect } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { binary, runBinary, tempFolder } from "../../tests/support/cli.ts";
import { randomSchema } from "../../tests/support/random-schemas.ts";

const { SHARED, CORPUS } = process.env;
const test = anyTest.if(SHARED !== undefined);
const NO_FINDINGS = {
  falseAlarm: 0,
  severalFaults: 0,
  misrouted: 0,
  unsendable: 0,
  unauthorised: 0,
  invalidBaseline: 0,
};
/** The referee knows no integer format but int32 and int64, so it takes 256 for a valid uint8. ajv judges that rule. */
const ONLY_JUDGED_RULES = [
  "--setting",
  "ignoreSchemaValidationRules[]=OutOfFormatRangeSchemaValidationRule",
];
const WITH_BASELINE = ["--setting", "includeValidCase=true", ...ONLY_JUDGED_RULES];

/** The totals that a program of the referee prints last. */
async function referee(program, ...args) {
  const output = await Bun.spawn([
    process.execPath,
    join(SHARED, "referee", program),
    ...args,
  ]).stdout.text();
  const totals = output.trim().split("\n").at(-1);
  console.log(totals);
  return JSON.parse(totals);
}

async function score(spec, ...more) {
  const { code, cwd } = await runBinary([
    spec,
    "--generator",
    "har",
    "--generator-option",
    "baseUrl=http://localhost",
    ...WITH_BASELINE,
    ...more,
  ]);
  expect(code).toBe(0);
  return referee("main.ts", "score", spec, join(cwd, "generated/test-suites.har"));
}

test("every constraint of the shop is exposed, in under 400 requests, with no finding", async () => {
  const totals = await score(join(SHARED, "specs/shop.yaml"));
  expect(totals).toMatchObject({ ...NO_FINDINGS, constraints: 157, exposed: 157, unjudged: 0 });
  expect(totals.cases + totals.baselines).toBeLessThan(400);
});

test("the shop's boundary cases are all valid", async () => {
  const totals = await score(
    join(SHARED, "specs/shop.yaml"),
    "--setting",
    "includeBoundaryCases=true",
  );
  expect(totals).toMatchObject(NO_FINDINGS);
  expect(totals.baselines).toBeGreaterThan(50);
});

test.each(["3.0.3", "3.1.0"])(
  "random schemas in every style and form give no finding, in OpenAPI %s",
  async (openapi) => {
    const parameter = (more) => (schema) => ({
      parameters: [{ name: "p", required: more.in === "path", schema, ...more }],
    });
    const field = (type, v) => (schema) => ({
      requestBody: {
        content: {
          [type]: { schema: { type: "object", properties: { v: schema } }, encoding: v && { v } },
        },
      },
    });
    const styles = {
      query: ["form", "pipeDelimited", "deepObject"],
      path: ["simple", "label", "matrix"],
      header: ["simple"],
      cookie: ["form"],
    };
    const places = [
      ...Object.entries(styles).flatMap(([where, names]) =>
        names.flatMap((style) =>
          [true, false].map((explode) => parameter({ in: where, style, explode })),
        ),
      ),
      ...["application/x-www-form-urlencoded", "multipart/form-data"].flatMap((type) => [
        field(type),
        field(type, { contentType: "application/json" }),
      ]),
      field("application/x-www-form-urlencoded", { style: "deepObject" }),
      field("application/json"),
    ];
    const schemas = await fc.sample(randomSchema, { seed: 1, numRuns: 100 });
    const operations = schemas.flatMap((schema) => places.map((place) => place(schema)));
    const paths = Object.fromEntries(
      operations.map((post, i) => [
        `/${i}${post.parameters?.[0].in === "path" ? "/{p}" : ""}`,
        { post },
      ]),
    );
    const totals = await score(
      join(tempFolder({ "api.json": JSON.stringify({ openapi, paths }) }), "api.json"),
    );
    expect(totals).toMatchObject(NO_FINDINGS);
    expect(totals.cases).toBeGreaterThan(totals.operations);
  },
);

test("every case of the Kotlin tool for its security document is among ours", async () => {
  const { cwd } = await runBinary([join(SHARED, "golden/security.openapi.yaml"), ...WITH_BASELINE]);
  const suites = Object.values(await Bun.file(join(cwd, "generated/test-suites.json")).json());
  const ours = suites.flatMap(({ operationName, testCases }) =>
    testCases.map(({ name, expectedStatusCode, rule }) =>
      [operationName, name, expectedStatusCode, rule].join("\t"),
    ),
  );
  const theirs = readFileSync(join(SHARED, "golden/security.cases.tsv"), "utf8")
    .split("\n")
    .slice(1)
    .filter(Boolean);
  expect(theirs).toHaveLength(110);
  expect(theirs.filter((row) => !ours.includes(row))).toEqual([]);
});

test.each(["github.com/api.github.com.json", "stripe.com.json"])(
  "%s gives no finding, and the same bytes twice",
  async (name) => {
    const spec = join(CORPUS, name);
    const runs = await Promise.all([runBinary([spec]), runBinary([spec])]);
    const [first, second] = runs.map(({ cwd }) =>
      readFileSync(join(cwd, "generated/test-suites.json")),
    );
    expect(first.equals(second)).toBe(true);
    expect(await score(spec)).toMatchObject(NO_FINDINGS);
  },
);

test("every 20th document of the corpus", async () => {
  const halves = await Promise.all(
    ["0", "20"].map((from) =>
      referee(
        "corpus.ts",
        "--every",
        "40",
        "--from",
        from,
        "--",
        CORPUS,
        binary(),
        ...ONLY_JUDGED_RULES,
      ),
    ),
  );
  const sum = (key) => halves[0][key] + halves[1][key];
  for (const totals of halves) {
    expect(totals).toMatchObject({ ...NO_FINDINGS, failedRuns: 0 });
  }
  expect(sum("documents")).toBe(132);
  expect(sum("baselines") / sum("operations")).toBeGreaterThanOrEqual(0.995);
  expect(sum("exposed") / sum("constraints")).toBeGreaterThanOrEqual(0.95);
});
