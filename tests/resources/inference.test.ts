import { expect, test } from "bun:test";
import { resolveConfig } from "../../src/config/config.ts";
import { createContainer } from "../../src/container.ts";
import { openJob } from "../../src/jobs/job.ts";
import { describeRoute } from "../../src/model/test-case.ts";
import { findDanger } from "../../src/policy/dangers.ts";
import { buildCatalog } from "../../src/resources/catalog.ts";
import { documentWith } from "../support/generate.ts";

const COMPONENTS = { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } };

/** The catalog of a document that has these routes, such as `GET /pots/{id}`, and nothing more unless `extras` says so. */
async function infer(routes, extras = {}, resources = {}) {
  const paths = {};
  for (const route of routes) {
    const [method, path] = route.split(" ");
    const names = path.match(/(?<=\{)[^}]+/g) ?? [];
    const parameters = names.map((name) => ({
      name,
      in: "path",
      required: true,
      schema: { type: "string" },
    }));
    paths[path] ??= {};
    paths[path][method.toLowerCase()] = {
      parameters,
      responses: { 200: { description: "" } },
      ...extras[route],
    };
  }
  const options = resolveConfig({ resources });
  const { document } = await openJob(createContainer(), options, {
    content: documentWith({}, { paths, components: COMPONENTS }),
  });
  const catalog = buildCatalog(document, options.resources);
  return {
    profile: (route) =>
      catalog.profile(document.operations.find((one) => describeRoute(one) === route)),
    resource: (path) => catalog.requireResource(path, "The test"),
  };
}

const listRecipes = ({ recipes }) =>
  recipes.map(({ kind, operation }) => `${kind} ${describeRoute(operation)}`);

test("one resource has several names for its key, and a child knows its parent", async () => {
  const { resource } = await infer([
    "POST /kilns",
    "GET /kilns/{id}",
    "POST /kilns/{kiln_pk}/pots",
    "GET /kilns/{kiln.id}/pots/{id}",
  ]);
  expect(resource("/kilns/{any}/pots/{id}").parent).toBe(resource("/kilns/{id}"));
  expect(listRecipes(resource("/kilns/{id}"))).toEqual(["make POST /kilns"]);
});

test("keys that stand side by side come from one answer, and a resource may be made at another path", async () => {
  const { resource } = await infer(["POST /me/boards", "GET /boards/{owner}/{board}"]);
  const [{ fields, operation }] = resource("/boards/{owner}/{board}").recipes;
  expect(describeRoute(operation)).toBe("POST /me/boards");
  expect(fields).toEqual([
    expect.arrayContaining(["/owner/login"]),
    expect.arrayContaining(["/name"]),
  ]);
});

test("a PUT makes its item only where no POST does", async () => {
  const { profile } = await infer(["PUT /tags/{name}", "POST /pots", "PUT /pots/{id}"]);
  expect(["PUT /tags/{name}", "PUT /pots/{id}"].map((route) => profile(route).effect)).toEqual([
    "create-item",
    "change",
  ]);
});

test("a POST that filters is a way to find, and no way to make", async () => {
  const { resource } = await infer(["POST /pots/filter", "POST /pots/count", "GET /pots/{id}"]);
  expect(listRecipes(resource("/pots/{id}"))).toEqual(["find POST /pots/filter"]);
});

test("a link goes before a guess, and the config before a link", async () => {
  const routes = ["POST /pots", "POST /firings", "POST /imports", "GET /pots/{id}"];
  const links = {
    pot: { operationId: "getPot", parameters: { id: "$response.body#/result/ref" } },
  };
  const extras = {
    "POST /firings": { responses: { 201: { description: "", links } } },
    "GET /pots/{id}": { operationId: "getPot" },
  };
  const linked = (await infer(routes, extras)).resource("/pots/{id}");
  expect([listRecipes(linked)[0], linked.recipes[0].fields[0][0]]).toEqual([
    "make POST /firings",
    "/result/ref",
  ]);
  const corrected = await infer(routes, extras, {
    recipes: { "/pots/{id}": { make: "POST /imports" } },
  });
  expect(listRecipes(corrected.resource("/pots/{id}"))).toEqual([
    "make POST /imports",
    "make POST /firings",
    "make POST /pots",
  ]);
});

test.each([
  [
    { recipes: { "/pot/{id}": {} } },
    'the document has no resource "/pot/{id}". Did you mean "/pots/{id}"',
  ],
  [
    { recipes: { "/pots/{id}": { make: "POST /nothing" } } },
    'make: the document has no operation "POST /nothing"',
  ],
  [
    { recipes: { "/pots/{id}": { fields: { name: "/name" } } } },
    '"name" is not a key of /pots/{id}',
  ],
])("the config %j is an error that names its place", async (resources, message) => {
  await expect(infer(["GET /pots/{id}"], {}, resources)).rejects.toThrow(message);
});

const NEIGHBOURS = ["POST /pots", "DELETE /pots/{id}", "POST /locks", "DELETE /locks/{id}"];

test.each([
  "DELETE /pots",
  "PUT /settings",
  "POST /tax/settings",
  "PATCH /me",
  "POST /pots/bulk_delete",
  "POST /pots/deleteAll",
  "POST /pots:batchUpdate",
  "POST /cache/clear",
  "POST /auth/logout",
  "GET /logout",
  "POST /current-user/reset-token",
  "POST /account/password",
  "POST /{tenant}/reset",
  "DELETE /pots/{id}/lids",
])("%s is dangerous", async (route) => {
  expect(findDanger((await infer([...NEIGHBOURS, route])).profile(route))).toBeString();
});

test.each([
  "POST /pots",
  "POST /locks",
  "POST /pots/search",
  "GET /deleted-pots",
  "POST /pots/{id}/archive",
  "DELETE /pots/{id}",
])("%s is not dangerous in itself", async (route) => {
  expect(findDanger((await infer([...NEIGHBOURS, route])).profile(route))).toBeNull();
});

test("a POST for a token is about the caller's credential, unless it is a login", async () => {
  const isDangerous = async (security) =>
    findDanger(
      (await infer(["POST /token"], { "POST /token": { security } })).profile("POST /token"),
    ) !== null;
  expect([await isDangerous([{ key: [] }]), await isDangerous([])]).toEqual([true, false]);
});
