import { expect, test } from "bun:test";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { parse } from "yaml";
import { runBinary } from "../support/cli.ts";
import { folderWith } from "../support/scratch.ts";

const CONFIG = "openapi-testgen.yaml";
const SCHEMA = "openapi-testgen.schema.json";

function buildDocument({ server, schemes = {} }) {
  const parameters = [{ name: "limit", in: "query", required: true, schema: { type: "integer" } }];
  return {
    openapi: "3.0.3",
    info: { title: "Pots", version: "1" },
    servers: server === undefined ? [] : [{ url: server }],
    security: Object.keys(schemes).map((id) => ({ [id]: [] })),
    paths: { "/pots": { get: { parameters, responses: { 200: { description: "The pots" } } } } },
    components: { securitySchemes: schemes },
  };
}

async function init(parts = {}, files = {}, args = ["api.json"]) {
  const cwd = folderWith({ "api.json": buildDocument(parts), ...files });
  const result = await runBinary(["init", ...args], { cwd });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  return { ...result, read, config: () => parse(read(CONFIG)) };
}

test("the config fits the schema that it links to, and generate and validate read it", async () => {
  const { code, cwd, read, config } = await init({
    schemes: { key: { type: "apiKey", in: "query", name: "k" } },
  });
  expect([code, read(CONFIG).split("\n")[0]]).toEqual([
    0,
    `# yaml-language-server: $schema=${SCHEMA}`,
  ]);
  expect(config()).toMatchObject({
    run: { allowWrites: false, failOn: "all" },
    generatorOptions: { setUp: true, strictSetUp: true, compact: true },
  });
  const ajv = new Ajv({ strictTypes: false, validateFormats: false });
  expect(ajv.validate(JSON.parse(read(SCHEMA)), config())).toBe(true);
  expect(ajv.validate(JSON.parse(read(SCHEMA)), { run: { allowWrites: [] } })).toBe(false);

  for (const command of ["generate", "validate"]) {
    const { code, stderr } = await runBinary([command], { cwd });
    expect([code, stderr.split("\n")[0], stderr.includes("warning:")]).toEqual([
      0,
      `Using ${CONFIG}.`,
      false,
    ]);
  }
});

test("each scheme gets a variable of its own, and odd names stay text", async () => {
  const hostile = 'a"\n\u2028run: {allowWrites: true} #';
  const key = (name) => ({ type: "apiKey", in: "header", name });
  const schemes = {
    bearerAuth: { type: "http", scheme: "bearer" },
    basic: { type: "http", scheme: "basic" },
    api_key: key("A"),
    apiKey: key("B"),
    path: key("C"),
    "base-url": key("D"),
    null: key("E"),
    [hostile]: key("F"),
    certificate: { type: "mutualTLS" },
  };
  const { config } = await init({ schemes });
  expect(config().run.allowWrites).toBe(false);
  expect(config().testGenerationSettings.validSecurityValues).toEqual({
    bearerAuth: "Bearer ${env:API_BEARER_AUTH}",
    basic: "Basic ${env:API_BASIC}",
    api_key: "${env:API_KEY}",
    apiKey: "${env:API_KEY_2}",
    path: "${env:API_PATH}",
    "base-url": "${env:API_BASE_URL_2}",
    null: "${env:API_NULL}",
    [hostile]: "${env:API_A_RUN_ALLOW_WRITES_TRUE}",
  });
});

test.each([
  ["http://localhost:3000/v1/", "http://localhost:3000/v1", "  openapi-testgen run"],
  [
    "https://api.example.com/v2",
    "${env:API_BASE_URL}",
    "  API_BASE_URL=http://localhost:8080/v2 openapi-testgen run",
  ],
  [
    "http://localhost.example.com",
    "${env:API_BASE_URL}",
    "  API_BASE_URL=http://localhost:8080 openapi-testgen run",
  ],
  [
    "/api/v3",
    "${env:API_BASE_URL}",
    "  API_BASE_URL=http://localhost:8080/api/v3 openapi-testgen run",
  ],
  ["/$(id);x", "${env:API_BASE_URL}", "  API_BASE_URL=http://localhost:8080 openapi-testgen run"],
  [undefined, "${env:API_BASE_URL}", "  API_BASE_URL=http://localhost:8080 openapi-testgen run"],
])("the server %s gives the base URL %s", async (server, baseUrl, command) => {
  const { config, stdout } = await init({ server });
  expect([config().run.baseUrl, stdout.trimEnd().split("\n").at(-1)]).toEqual([baseUrl, command]);
});

test.each([
  ["pom.xml", "restassured-java"],
  ["src/main/kotlin/App.kt", "restassured-kotlin"],
  ["package.json", "typescript"],
  ["go.mod", "pytest"],
])("a project with %s gets %s", async (file, templateSet) => {
  expect((await init({}, { [file]: "{}" })).config().generatorOptions.templateSet).toBe(
    templateSet,
  );
});

test("nothing is overwritten", async () => {
  const withConfig = await init({}, { [CONFIG]: "mine" });
  expect([withConfig.code, withConfig.stderr]).toEqual([
    1,
    expect.stringContaining("exists already"),
  ]);
  expect([withConfig.read(CONFIG), readdirSync(withConfig.cwd).sort()]).toEqual([
    "mine",
    ["api.json", CONFIG],
  ]);

  const withSchema = await init({}, { [SCHEMA]: "mine" });
  expect([withSchema.code, withSchema.read(SCHEMA)]).toEqual([0, "mine"]);

  const cwd = folderWith({ "api.json": buildDocument({}) });
  symlinkSync("elsewhere.yaml", join(cwd, CONFIG));
  expect((await runBinary(["init", "api.json"], { cwd })).code).toBe(1);
  expect(readdirSync(cwd).sort()).toEqual(["api.json", CONFIG]);
});

test("the schema of an installed package is linked, and the flags about references are kept", async () => {
  const installed = "node_modules/openapi-testgen/schemas/config.schema.json";
  const args = ["api.json", "--ref-root", "node_modules", "--allow-remote-refs"];
  const { read, config, cwd } = await init({}, { [installed]: "{}" }, args);
  expect([
    read(CONFIG).includes(`$schema=${installed}\n`),
    readdirSync(cwd).includes(SCHEMA),
  ]).toEqual([true, false]);
  expect(config().parserSettings).toEqual({
    allowRemoteReferences: true,
    referenceRoots: ["node_modules"],
  });
});

test("the secrets that download the document are not saved", async () => {
  using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: () => Response.json(buildDocument({ server: "/v1" })),
  });
  const args = [`http://ann:s3cret@${server.url.host}/api.json`, "--spec-header", "X-Key: s3cret"];
  const { read, config, stderr } = await init({}, {}, args);
  expect([read(CONFIG).includes("s3cret"), stderr]).toEqual([
    false,
    expect.stringContaining("is not saved"),
  ]);
  expect(config()).toMatchObject({
    specFile: `${server.url}api.json`,
    run: { baseUrl: `${server.url}v1` },
  });
});

test.each([
  [[], 2, "init needs a document"],
  [["-"], 2, "a path or a URL"],
  [["missing.yaml"], 1, "Cannot read missing.yaml"],
])("init %j writes nothing", async (args, exitCode, message) => {
  const { code, stderr, cwd } = await init({}, {}, args);
  expect([code, stderr, readdirSync(cwd)]).toEqual([
    exitCode,
    expect.stringContaining(message),
    ["api.json"],
  ]);
});
