import { describe, expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { findSchemaName } from "../../src/spec/schema.ts";
import { folderWith } from "../support/scratch.ts";
import { bodySchema, load, withBody, withOperation } from "./loading.ts";

const LEAF = { type: "integer" };

async function schemaBehind($ref, files = {}, rest = {}) {
  const folder = folderWith({ "api.json": withBody({ $ref }, rest), ...files });
  return bodySchema((await load({ path: join(folder, "api.json") })).operation);
}

describe("a reference finds its target", () => {
  const local = (schemas) => ({ components: { schemas } });

  test.each([
    ["#/components/schemas/a~1b~0%7Bc%7D", {}, local({ "a/b~{c}": LEAF })],
    ["#/components/schemas/A/allOf/1", {}, local({ A: { allOf: [{}, LEAF] } })],
    ["#components/schemas/A", {}, local({ A: LEAF })],
    ["#leaf", {}, local({ A: { $anchor: "leaf", ...LEAF } })],
    ["urn:shop:leaf", {}, local({ A: { $id: "urn:shop:leaf", ...LEAF } })],
    ["urn:shop:a#in", {}, local({ A: { $id: "urn:shop:a", items: { $anchor: "in", ...LEAF } } })],
    ["my schemas/{é} 100%.yaml", { "my schemas/{é} 100%.yaml": LEAF }, {}],
    ["my%20schemas/a%23b", { "my schemas/a#b": LEAF }, {}],
    [".\\sub\\leaf.yaml", { "sub/leaf.yaml": LEAF }, {}],
    ["other.yaml#leaf", { "other.yaml": { $defs: { A: { $anchor: "leaf", ...LEAF } } } }, {}],
    [
      "a/b.yaml#/B",
      { "a/b.yaml": "B: {$ref: '#/C'}\nC: {$ref: ../c/d.yaml}", "c/d.yaml": LEAF },
      {},
    ],
    ["wide.yaml", { "wide.yaml": Buffer.from("\uFEFFtype: integer\r\n", "utf16le") }, {}],
    [
      "#/components/schemas/A",
      { "s/all.yaml": "A: {$ref: a.yaml}", "s/a.yaml": LEAF },
      local({ $ref: "s/all.yaml" }),
    ],
  ])("%s", async (reference, files, rest) => {
    expect(await schemaBehind(reference, files, rest)).toMatchObject(LEAF);
  });

  test("inside a schema with an $id, references start there, and else at the file", async () => {
    const properties = {
      own: { $ref: "#/$defs/Leaf" },
      byId: { $ref: "b" },
      outer: { $ref: "#/components/schemas/B" },
      beside: { $ref: "leaf.json" },
    };
    const A = { $id: "http://localhost/schemas/a", $defs: { Leaf: LEAF }, properties };
    const B = { $id: "http://localhost/schemas/b", ...LEAF };
    const schema = await schemaBehind(
      "#/components/schemas/A",
      { "leaf.json": LEAF },
      local({ A, B }),
    );
    expect(Object.values(schema.properties).map(({ $pointer }) => $pointer)).toEqual([
      "#/components/schemas/A/$defs/Leaf",
      "#/components/schemas/B",
      "#/components/schemas/B",
      "leaf.json#",
    ]);
  });

  test("$self names the document", async () => {
    const rest = { openapi: "3.2.0", $self: "http://localhost/api", ...local({ A: LEAF }) };
    expect(
      await schemaBehind("http://localhost/api#/components/schemas/A", {}, rest),
    ).toMatchObject(LEAF);
  });

  test("$dynamicRef", async () => {
    const schemas = { A: { $dynamicRef: "#leaf" }, B: { $dynamicAnchor: "leaf", ...LEAF } };
    expect(await schemaBehind("#/components/schemas/A", {}, local(schemas))).toMatchObject({
      allOf: [LEAF],
    });
  });
});

test("a cycle across files, and back into the main one, is a cycle of the same nodes", async () => {
  const files = {
    "s/Owner.yaml": "properties: {pet: {$ref: '../api.json#/components/schemas/Pet'}}",
  };
  const Pet = { properties: { owner: { $ref: "./s/../s/Owner.yaml" } } };
  const owner = await schemaBehind("s/Owner.yaml", files, { components: { schemas: { Pet } } });
  expect(owner.properties.pet.properties.owner).toBe(owner);
  expect([findSchemaName(owner), findSchemaName(owner.properties.pet)]).toEqual(["Owner", "Pet"]);
});

test("a discriminator maps to files, and to names in the main file", async () => {
  const files = {
    "s/pet.yaml": "discriminator: {propertyName: k, mapping: {c: cat.yaml, d: Dog}}",
    "s/cat.yaml": LEAF,
  };
  const { discriminator } = await schemaBehind("s/pet.yaml", files, {
    components: { schemas: { Dog: LEAF } },
  });
  expect([...discriminator.mapping.values()].map(findSchemaName)).toEqual(["cat", "Dog"]);
});

test("paths, path items, operations and their lists may be written elsewhere", async () => {
  const folder = folderWith({
    "api.yaml": "openapi: 3.0.3\ninfo: {$ref: info.yaml}\npaths: {$ref: p/all.yaml}",
    "info.yaml": "title: Split",
    "p/all.yaml": "/a: {$ref: a.yaml, put: {}}",
    "p/a.yaml": "get: {$ref: get.yaml, operationId: named}",
    "p/get.yaml": "parameters: {$ref: list.yaml}\nresponses: {$ref: responses.yaml}",
    "p/responses.yaml": "204: {}",
    "p/list.yaml": "- name: q\n  in: query\n  schema: {type: int}",
  });
  const { document, operation, warnings } = await load({ path: join(folder, "api.yaml") });
  expect([document.title, ...document.operations.map(({ name }) => name)]).toEqual([
    "Split",
    "named",
    "put /a",
  ]);
  expect([operation.statuses, operation.parameters[0].pointer]).toEqual([
    ["204"],
    "p/list.yaml#/0",
  ]);
  expect(warnings()).toEqual([
    expect.stringContaining(`${join(folder, "p/list.yaml")}:3:12 #/0/schema/type: `),
  ]);
});

describe("a broken reference says why and where", () => {
  test.each([
    ["#/nowhere", {}, /"#\/nowhere" leads nowhere \(.*api\.json:\d+:\d+ #\/paths/],
    ["#/constructor/name", {}, /leads nowhere/],
    ["gone.yaml", {}, /"gone.yaml" cannot be followed: there is no such file/],
    ["sub", { "sub/a": "" }, /it is not a file/],
    ["bad.yaml", { "bad.yaml": "a: 1\nb: *c" }, /bad\.yaml:2:4: The alias/],
    ["a.yaml", { "a.yaml": "$ref: b.yaml", "b.yaml": "$ref: a.yaml" }, /leads back to itself/],
    ["a.yaml#/x", { "a.yaml": "$ref: 'a.yaml#/x/y'" }, /leads back to itself/],
    ["ftp://localhost/a", {}, /only files, http and https are read/],
  ])("%s", async (reference, files, message) => {
    expect((await schemaBehind(reference, files)).$unresolved).toMatch(message);
  });

  test("a path item that is missing refuses the document", () => {
    const content = withOperation({}, { paths: { "/a": { $ref: "#/gone" } } });
    return expect(load({ content })).rejects.toMatchObject({ name: "InputError" });
  });
});

describe("the reach of a local document", () => {
  const REFUSAL = /outside the working directory .* --ref-root/;
  const layOut = (reference, files = {}) =>
    folderWith({
      "repo/api/api.json": withBody({ $ref: reference }),
      leaf: LEAF,
      "repo/leaf": LEAF,
      ...files,
    });
  const read = async (folder, settings = {}) =>
    bodySchema((await load({ path: join(folder, "repo/api/api.json") }, settings)).operation);

  test("ends at its folder, or at its repository if it is in one", async () => {
    expect((await read(layOut("../leaf"))).$unresolved).toMatch(REFUSAL);
    expect(await read(layOut("../leaf", { "repo/.git/HEAD": "" }))).toMatchObject(LEAF);
    expect((await read(layOut("../../leaf", { "repo/.git/HEAD": "" }))).$unresolved).toMatch(
      REFUSAL,
    );
  });

  test("is widened by referenceRoots", async () => {
    const folder = layOut("../../leaf");
    expect(await read(folder, { referenceRoots: [folder] })).toMatchObject(LEAF);
  });

  test("takes in the working directory", async () => {
    const $ref = `${pathToFileURL("fixtures/shop.yaml")}#/components/schemas`;
    expect(await read(layOut($ref))).toEqual({
      $pointer: expect.stringContaining("fixtures/shop.yaml#"),
    });
  });

  test.each(["../api-private/leaf", "%2e%2e/leaf", "../gone"])(
    "does not take in %s",
    async (reference) => {
      expect(
        (await read(layOut(reference, { "repo/api-private/leaf": LEAF }))).$unresolved,
      ).toMatch(REFUSAL);
    },
  );

  test("is not widened by a symbolic link", async () => {
    const folder = layOut("link/leaf");
    symlinkSync(folder, join(folder, "repo/api/link"));
    expect((await read(folder)).$unresolved).toMatch(REFUSAL);
  });
});

test("the size limit is for all files together", async () => {
  const main = JSON.stringify(withBody({ $ref: "leaf" }));
  const path = join(folderWith({ main, leaf: "type: integer" }), "main");
  const read = async (yamlCodePointLimit) =>
    bodySchema((await load({ path }, { yamlCodePointLimit })).operation);
  expect(await read(main.length + 13)).toMatchObject(LEAF);
  expect((await read(main.length + 12)).$unresolved).toContain("parserSettings.yamlCodePointLimit");
  await expect(read(main.length - 1)).rejects.toThrow(`longer than ${main.length - 1} characters`);
});
