import { describe, expect, test } from "bun:test";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { resolveConfig } from "../../src/config/config.ts";
import { selectLoadSettings } from "../../src/config/load-settings.ts";
import { loadDocument } from "../../src/spec/load-document.ts";
import { fixture } from "../support/cli.ts";
import { folderWith } from "../support/scratch.ts";

async function compare(input, changedSince, config = {}) {
  const options = resolveConfig(config, { testGenerationSettings: { changedSince } });
  const warnings = [];
  const { changes } = await loadDocument(input, selectLoadSettings(options), (message) =>
    warnings.push(message),
  );
  return { ...changes, names: [...changes.changed.keys()].sort(), warnings };
}

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ content: { "application/json": { schema } } });
const limit = () => ({ $ref: "#/components/parameters/limit" });

function buildDocument() {
  const pot = {
    type: "object",
    required: ["name", "size"],
    properties: { name: { type: "string" }, size: { enum: [1, 2] }, lid: ref("Lid") },
  };
  const glaze = { oneOf: [ref("Matt"), ref("Gloss")], discriminator: { propertyName: "kind" } };
  return {
    openapi: "3.0.3",
    paths: {
      "/pots": {
        get: {
          operationId: "list",
          parameters: [limit(), { name: "q", in: "query", schema: { type: "string" } }],
          responses: { 200: json({ type: "array", items: ref("Pot") }) },
        },
        post: { operationId: "make", requestBody: json(ref("Pot")), security: [{ auth: ["w"] }] },
      },
      "/glazes": {
        put: { operationId: "glaze", parameters: [limit()], requestBody: json(glaze) },
        delete: { operationId: "broken", parameters: [{ $ref: "#/nowhere" }] },
      },
    },
    components: {
      parameters: { limit: { name: "limit", in: "query", schema: { maximum: 9 } } },
      securitySchemes: {
        auth: { type: "oauth2", flows: { password: { tokenUrl: "/t", scopes: { w: "Write" } } } },
      },
      schemas: {
        Pot: pot,
        Lid: { properties: { pot: ref("Pot"), width: { maximum: 5 } } },
        Matt: { required: ["a"] },
        Gloss: { required: ["b"] },
      },
    },
  };
}

const base = join(folderWith({ "base.json": buildDocument() }), "base.json");

function compareEdited(edit) {
  const content = buildDocument();
  const { get: list, post: make } = content.paths["/pots"];
  const { put: glaze } = content.paths["/glazes"];
  edit({ ...content.components, ...content.components.schemas, content, list, make, glaze });
  return compare({ content }, base);
}

const branchesOf = (operation) => operation.requestBody.content["application/json"].schema.oneOf;

test.each([
  ["a schema in a cycle", ({ Lid }) => Lid.properties.width.maximum++, ["list", "make"]],
  ["a new property", ({ Pot }) => (Pot.properties.description = {}), ["list", "make"]],
  ["a shared parameter", ({ parameters }) => (parameters.limit.required = true), ["glaze", "list"]],
  ["a parameter that is gone", ({ list }) => list.parameters.pop(), ["list"]],
  ["a new status", ({ list }) => (list.responses[404] = {}), ["list"]],
  ["a scope", ({ make }) => make.security[0].auth.push("r"), ["make"]],
  [
    "a scheme",
    ({ securitySchemes }) => (securitySchemes.auth.flows.password.tokenUrl = "/u"),
    ["make"],
  ],
  [
    "the default security",
    ({ content }) => (content.security = [{ auth: [] }]),
    ["broken", "glaze", "list"],
  ],
  ["an id", ({ make }) => (make.operationId = "create"), ["create"]],
  ["a mended reference", ({ content }) => (content.nowhere = limit()), ["broken"]],
  [
    "a name that a discriminator sends",
    ({ schemas, glaze }) => {
      schemas.Dull = schemas.Matt;
      branchesOf(glaze)[0] = ref("Dull");
    },
    ["glaze"],
  ],
])("%s counts for all that use it", async (_, edit, names) => {
  expect((await compareEdited(edit)).names).toEqual(names);
});

test("prose, order, and where something is written do not count", async () => {
  const { names, removed } = await compareEdited((parts) => {
    const { content, list, make, glaze, Pot, Lid, parameters, securitySchemes } = parts;
    for (const part of [list, Pot, parameters.limit, securitySchemes.auth, list.responses[200]]) {
      Object.assign(part, { description: "New", title: "New", "x-codeSamples": [] });
    }
    Object.assign(make, { summary: "New", tags: ["new"] });
    securitySchemes.auth.flows.password.scopes.w = "New";
    Pot.properties.lid = { description: "New", allOf: [ref("Lid")] };
    for (const order of [
      Pot.required,
      Pot.properties.size.enum,
      list.parameters,
      branchesOf(glaze),
    ]) {
      order.reverse();
    }
    Lid.properties = Object.fromEntries(Object.entries(Lid.properties).reverse());
    content.paths["/glazes"].parameters = [{ ...parameters.limit }];
    glaze.parameters = [];
  });
  expect([names, removed]).toEqual([[], []]);
});

test("it tells what differs and where, and which operations are new or gone", async () => {
  const { changed, removed } = await compareEdited(({ content, Lid }) => {
    Lid.properties.width.minimum = 1;
    content.paths["/jugs"] = { get: { operationId: "jugs" } };
    delete content.paths["/glazes"].put;
  });
  expect(changed.get("make")).toEqual({
    what: "minimum is new",
    pointer: "#/components/schemas/Lid/properties/width",
  });
  expect([changed.get("jugs").what, removed]).toEqual(["the operation is new", ["glaze"]]);
});

test("splitting a document into files changes nothing", async () => {
  const split = { path: fixture("library/split/openapi.yaml") };
  expect((await compare(split, fixture("library/openapi-3.1.yaml"))).names).toEqual([]);
});

const API = `openapi: 3.1.0
paths:
  /pots: { $ref: parts/pots.yaml }
  /jugs: { get: { operationId: jugs } }
`;
const pots = (maximum) =>
  `get: { operationId: pots, parameters: [{ name: n, in: query, schema: { maximum: ${maximum} } }] }`;
const overlay = (target, rest = "") =>
  `overlay: 1.0.0\n${rest}\nactions: [{ target: "${target}", update: { x-flag: 1 } }]`;

test("another document gets today's overlays, also for its parts", async () => {
  const folder = folderWith({
    "now/api.yaml": API,
    "now/parts/pots.yaml": pots(5),
    "old/api.yaml": API,
    "old/parts/pots.yaml": pots(5),
    "1.yaml": overlay("$.paths['/jugs'].get"),
    "2.yaml": overlay("$.get", "extends: now/parts/pots.yaml"),
  });
  const at = (name) => join(folder, name);
  const config = { overlays: [at("1.yaml"), at("2.yaml")] };
  const { names, warnings } = await compare(
    { path: at("now/api.yaml") },
    at("old/api.yaml"),
    config,
  );
  expect([names, warnings]).toEqual([[], []]);
});

describe("a git revision", () => {
  function commitFiles(files) {
    const folder = folderWith(files);
    const at = (name) => join(folder, name);
    const script = "git init -q && git add . && git -c user.name=a -c user.email=a@b commit -qm a";
    expect(Bun.spawnSync(["sh", "-c", script], { cwd: folder }).exitCode).toBe(0);
    const write = (name, text) => {
      mkdirSync(dirname(at(name)), { recursive: true });
      writeFileSync(at(name), text);
    };
    return { at, write, input: { path: at("spec/api.yaml") } };
  }
  const FILES = { "spec/api.yaml": API, "spec/parts/pots.yaml": pots(5) };

  test("has its own version of each file, even of one that is gone", async () => {
    const { at, write, input } = commitFiles(FILES);
    write("spec/parts/pots.yaml", pots(6));
    expect((await compare(input, "HEAD")).names).toEqual(["pots"]);

    rmSync(at("spec/parts"), { recursive: true });
    write("spec/moved/pots.yaml", pots(5));
    write("spec/api.yaml", API.replace("parts", "moved"));
    const link = join(folderWith(), "link");
    symlinkSync(at("spec"), link);
    expect((await compare({ path: join(link, "api.yaml") }, "HEAD")).names).toEqual([]);
  });

  test("has its own overlays", async () => {
    const { at, write, input } = commitFiles({
      ...FILES,
      "1.yaml": overlay("$.paths['/jugs'].get"),
    });
    const compareWith = async (...names) =>
      (await compare(input, "HEAD", { overlays: names.map(at) })).names;
    expect(await compareWith("1.yaml")).toEqual([]);
    write("2.yaml", overlay("$.get", "extends: spec/parts/pots.yaml"));
    expect(await compareWith("1.yaml", "2.yaml")).toEqual(["pots"]);
    write("1.yaml", overlay("$.paths"));
    expect(await compareWith("1.yaml")).toEqual(["jugs"]);
  });

  test.each([{ "other.txt": "" }, { "spec/api.yaml": "paths: [" }])(
    "without a usable document leaves every operation new (%#)",
    async (files) => {
      const { write, input } = commitFiles(files);
      for (const [name, text] of Object.entries(FILES)) {
        write(name, text);
      }
      const { names, warnings } = await compare(input, "HEAD");
      expect([names, warnings]).toEqual([["jugs", "pots"], [expect.stringContaining("as new")]]);
    },
  );

  test("that cannot be found is an error that says why", async () => {
    const { input } = commitFiles(FILES);
    for (const name of ["HEAD~1", "old.yaml", "--all"]) {
      await expect(compare(input, name)).rejects.toThrow("is no file, and no revision");
    }
    await expect(compare({ path: base }, "HEAD")).rejects.toThrow("git finds no repository");
    await expect(compare({ text: "openapi: 3.1.0" }, "HEAD")).rejects.toThrow("that is a file");
  });
});
