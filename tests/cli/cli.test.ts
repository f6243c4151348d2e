import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../package.json";
import { binary, fixture, runBinary, tempFolder } from "../support/cli.ts";
import { documentWith } from "../support/generate.ts";

const SHOP = fixture("shop.yaml");
const read = ({ cwd }, name) => readFileSync(join(cwd, name), "utf8");

test("a document alone gives generated/test-suites.json and a summary", async () => {
  const result = await runBinary([SHOP]);
  const suites = JSON.parse(read(result, "generated/test-suites.json"));
  expect([result.code, result.stdout]).toEqual([0, ""]);
  expect(result.stderr).toContain("7 successful, 0 partial, 0 failed, 0 not tested");
  expect(result.stderr).toContain(
    `Cases:      ${Object.values(suites).flatMap(({ testCases }) => testCases).length}\n`,
  );
  expect(result.stderr).toMatch(/(\d+) of \1 constraints have a case \(100%\)/);
  expect(Object.keys(suites.subscribe.testCases[0]).join(" ")).toBe(
    "name method path queryParams pathParams headers cookie securityValues body requestBodyMediaType " +
      "expectedBody responseBodyMediaType needToComplete expectedStatusCode rule",
  );
});

test("the bytes are the same in any locale and time zone", async () => {
  const places = [
    { TZ: "UTC", LC_ALL: "C" },
    { TZ: "Pacific/Kiritimati", LC_ALL: "tr_TR.UTF-8" },
  ];
  const [first, second] = await Promise.all(places.map((env) => runBinary([SHOP], { env })));
  expect(read(first, "generated/test-suites.json")).toBe(
    read(second, "generated/test-suites.json"),
  );
});

test("flags beat the config file: maps merge, lists replace, and a value keeps its spelling", async () => {
  const config = {
    specFile: SHOP,
    outputDir: "unused",
    testGenerationSettings: { includeValidCase: true, includeOperations: { "/products": ["GET"] } },
  };
  const args = [
    "--config-file=c.json",
    "--output-dir",
    "007",
    "--setting",
    "includeOperations./products[]=post",
  ];
  const result = await runBinary(args, { cwd: tempFolder({ "c.json": JSON.stringify(config) }) });
  const suites = JSON.parse(read(result, "007/test-suites.json"));
  expect(Object.keys(suites)).toEqual(["createProduct"]);
  expect(suites.createProduct.testCases.at(-2).name).toBe("Test Valid Case");
});

test.each([[[]], [["-h"]], [["--help"]]])("%j prints the usage", async (args) => {
  expect(await runBinary(args)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Usage:.*run \[spec\].*--generator-option/s),
  });
});

test("-V prints the version, and rules lists ids, names and keywords", async () => {
  expect((await runBinary(["-V"])).stdout).toBe(`openapi-testgen ${manifest.version}\n`);
  expect((await runBinary(["rules"])).stdout).toMatch(
    /^Invalid Pattern +pattern +art\.\S+\.InvalidPatternSchemaValidationRule$/m,
  );
});

test("DEBUG tells which rule was applied where, and OFF tells nothing", async () => {
  const { stderr } = await runBinary([SHOP, "--log-level", "debug"]);
  expect(stderr).toMatch(
    /IntegerBreakingSchemaValidationRule at #\/components\/schemas\/Card\/properties\/month\/type/,
  );
  expect((await runBinary([SHOP, "--log-level", "OFF"])).stderr).toBe("");
});

describe("bad input gets one message, its exit code, and no file", () => {
  const files = {
    "broken.yaml": "openapi: 3.0.0\npaths: [\n",
    "other.json": "{}",
    "c.yaml": "testGenerationSettings: { maxErrors: many }",
  };

  test.each([
    [["missing.yaml"], 1, /missing\.yaml: there is no such file/],
    [["broken.yaml"], 1, /broken\.yaml:\d+:\d+/],
    [["other.json"], 1, /other\.json is not an OpenAPI document/],
    [[SHOP, "--outptu-dir", "x"], 2, /Unknown flag --outptu-dir\. Did you mean "--output-dir"/],
    [[SHOP, "--output-dir"], 2, /--output-dir needs a value/],
    [[SHOP, "--setting", "includeValidCases=true"], 2, /Did you mean "includeValidCase"/],
    [[SHOP, "--setting", "maxErrors"], 2, /takes key=value/],
    [[SHOP, "--config-file", "c.yaml"], 2, /c\.yaml: .*maxErrors.* whole number.*"many"/],
    [[SHOP, "--generator", "hra"], 2, /Did you mean "har"/],
    [[SHOP, "--generator", "har", "--generator-option", "baseUrl=nowhere"], 2, /baseUrl.* a URL/],
    [["rnu", SHOP], 2, /Did you mean "run"/],
    [["--output-dir", "x"], 2, /No document/],
    [[SHOP, "--output-dir", "other.json/x"], 1, /Cannot write other\.json/],
  ])("%j", async (args, expectedCode, message) => {
    const { code, stderr, cwd } = await runBinary(args, { cwd: tempFolder(files) });
    expect(stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(message)]);
    expect(code).toBe(expectedCode);
    expect(readdirSync(cwd).sort()).toEqual(Object.keys(files).sort());
  });
});

test("an operation's error writes nothing, unless --always-write-test", async () => {
  const document = documentWith({ requestBody: { $ref: "#/nowhere" } });
  document.paths["/fine"] = { get: { parameters: [{ name: "p", in: "query", required: true }] } };
  const cwd = tempFolder({ "api.json": JSON.stringify(document) });
  const refused = await runBinary(["api.json"], { cwd });
  expect(refused.stderr).toMatch(/post \/things: .*"#\/nowhere".*api\.json.*--always-write-test/s);
  expect([refused.code, readdirSync(cwd)]).toEqual([1, ["api.json"]]);
  const forced = await runBinary(["api.json", "--always-write-test"], { cwd });
  expect([
    forced.code,
    Object.keys(JSON.parse(read(forced, "generated/test-suites.json"))),
  ]).toEqual([0, ["get /fine"]]);
});

test("one warning at many places is printed once, and a document's text cannot steer the terminal", async () => {
  const get = { requestBody: { content: {} }, operationId: "\x1b[2Jsame" };
  const cwd = tempFolder({
    "api.json": JSON.stringify({ openapi: "3.0.0", paths: { "/a": { get }, "/b": { get } } }),
  });
  const { stderr } = await runBinary(["api.json"], { cwd });
  expect(stderr.match(/carries no body.*/g)).toEqual([expect.stringContaining("and 1 more")]);
  expect(stderr).toContain("\\u001b[2Jsame");
});

test.each(["rules", "--unknown"])(
  "after %s, the next command can still fill the same pipe",
  (word) => {
    const script =
      '{ "$0" "$1"; head -c 300000 /dev/zero; } 2>&1 | { sleep 0.3; tr -cd "\\0" | wc -c; }';
    const { stdout } = Bun.spawnSync(["sh", "-c", script, binary(), word]);
    expect(Number(stdout.toString())).toBe(300_000);
  },
);
