import { afterAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run, serve, stopServers } from "../support.ts";
import { CAP, documentWithReads, forgetMaximumAt } from "./support.ts";

afterAll(stopServers);

const DOCUMENT = documentWithReads(
  ["a", "b", "c"],
  () => ({ parameters: [{ $ref: "#/components/parameters/Cap" }] }),
  {
    components: { parameters: { Cap: CAP } },
  },
);

const KNOWN = `accepted:
  # The old client sends 11.
  - check: accepted-invalid
    rule: OutOfMaximumBoundaryNumberSchemaValidationRule
    title: "The server does not enforce maximum: 10 for query parameter cap"
    reason: Until version 3
    places:
      - GET /b, query parameter cap # Ask Kim.
`;

function runWith(known, faultyNames, ...args) {
  const files = known === undefined ? {} : { "known.yaml": known };
  const { url } = serve(forgetMaximumAt(...faultyNames));
  return run(DOCUMENT, url, ["--accepted", "known.yaml", "--report", "junit=junit.xml", ...args], {
    files,
  });
}

test.concurrent("--accept-all writes the file, and the run passes", async () => {
  const { read, code } = await runWith(undefined, ["c", "a"], "--accept-all");
  expect([read("known.yaml").replace(/^#.*\n+/gm, ""), code]).toEqual([
    `accepted:
  - check: accepted-invalid
    rule: OutOfMaximumBoundaryNumberSchemaValidationRule
    title: "The server does not enforce maximum: 10 for query parameter cap"
    reason: ""
    places:
      - GET /a, query parameter cap
      - GET /c, query parameter cap
`,
    0,
  ]);
});

test.concurrent("a known finding fails neither the run nor JUnit, and its case keeps its verdict", async () => {
  const { report, read, code } = await runWith(KNOWN, ["b"]);
  expect([report.findings, report.summary.failed, code]).toMatchObject([
    [{ accepted: true }],
    1,
    0,
  ]);
  expect(read("junit.xml")).not.toContain("<failure");
});

test.concurrent("a known cause at a new place is new, and the example shows that place", async () => {
  const { report, read, code } = await runWith(KNOWN, ["b", "c"]);
  const example = { place: "GET /c, query parameter cap" };
  expect([report.findings, code]).toMatchObject([[{ accepted: false, example }], 1]);
  expect(read("junit.xml").match(/<failure/g)).toHaveLength(1);
});

test.concurrent.each([
  ["rule: OutOfMaximumBoundaryNumberSchemaValidationRule, places: everywhere", 0],
  ["rule: InvalidTypeValidationRule, places: everywhere", 1],
  ['places: ["GET /*, query parameter cap"]', 0],
  ['places: ["GET /a*"]', 1],
  ["places: []", 1],
])("the pattern %s gives the exit code %i", async (pattern, code) => {
  expect(
    (await runWith(`accepted: [{ check: accepted-invalid, ${pattern} }]`, ["a", "c"])).code,
  ).toBe(code);
});

test.concurrent("a place that no longer shows is reported, and a rewrite drops it", async () => {
  const { report, stdout, read } = await runWith(KNOWN, ["a"], "--accept-all");
  expect(report.noLongerFound).toMatchObject([{ place: "GET /b, query parameter cap" }]);
  expect(stdout).toContain("NO LONGER FOUND");
  expect(read("known.yaml")).toBe(KNOWN.replace(/GET \/b.*/, "GET /a, query parameter cap"));
});

test.concurrent.each(["\n", "\r\n"])(
  "a rewrite keeps reasons, comments, patterns and the line end %j",
  async (end) => {
    const pattern = "\n  - check: content-type\n    places: everywhere\n";
    const { read } = await runWith(
      (KNOWN + pattern).replaceAll("\n", end),
      ["b", "c"],
      "--accept-all",
    );
    expect(read("known.yaml")).toBe(
      `${KNOWN}      - GET /c, query parameter cap\n${pattern}`.replaceAll("\n", end),
    );
  },
);

test.concurrent.each([
  ["--exclude", "/b"],
  ["--shard", "1/2"],
  ["--skip-check", "accepted-invalid"],
])("a run with %s %s keeps the places that it did not test", async (...args) => {
  const { report, read } = await runWith(KNOWN, [], "--accept-all", ...args);
  expect([report.noLongerFound, read("known.yaml")]).toEqual([[], KNOWN]);
});

test.concurrent.each([
  ["accepted: [", "known.yaml:1:"],
  [KNOWN.replace("reason", "raeson"), 'unknown key "accepted.0.raeson"'],
  [KNOWN.replace("accepted-invalid", "acepted-invalid"), 'Did you mean "accepted-invalid"?'],
  [KNOWN.replace(/ +- GET.*\n/, ""), "must be a list of places, or the word everywhere"],
  [KNOWN.replace(/ +places:.*/s, ""), '"accepted.0.places"'],
  [KNOWN + KNOWN, 'The key "accepted" is repeated'],
])("a broken file is an error, and is left alone: %#", async (known, message) => {
  const { stderr, code, cwd } = await runWith(known, ["a"], "--accept-all");
  expect([stderr, code]).toEqual([expect.stringContaining(message), 2]);
  expect(readFileSync(join(cwd, "known.yaml"), "utf8")).toBe(known);
});

test.concurrent.each([
  [["--accepted", "gone.yaml"], "there is no such file. --accept-all writes it"],
  [["--accept-all"], "--accept-all needs --accepted"],
  [["--fail-on", "content-type,response-shema"], 'Did you mean "response-schema"?'],
])("%p is refused before anything is sent", async (args, message) => {
  const { url, requests } = serve(() => 200);
  const { stderr, code } = await run(DOCUMENT, url, args);
  expect([stderr, code, requests]).toEqual([expect.stringContaining(message), 2, []]);
});

test.concurrent.each([
  [[], 0],
  [["--fail-on", "content-type"], 0],
  [["--fail-on", "content-type,undocumented-status"], 1],
  [["--fail-on", "all"], 1],
  [["--fail-on", "all", "--skip-check", "undocumented-status"], 0],
])("a new check with %p gives the exit code and the JUnit failures %i", async (args, expected) => {
  const { url } = serve((request) => (forgetMaximumAt()(request) === 200 ? 200 : 422));
  const { read, code } = await run(DOCUMENT, url, ["--report", "junit=junit.xml", ...args]);
  expect([code, read("junit.xml").split("<failure").length - 1]).toEqual([expected, expected]);
});
