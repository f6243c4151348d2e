import { afterAll, expect, test } from "bun:test";
import { parse } from "yaml";
import { render } from "../../tests/output/template/render.ts";
import { jsonBody, run, serve, stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

const text = { type: "string" };
const inPath = (...names) =>
  names.map((name) => ({ name, in: "path", required: true, schema: text }));
const operation = (operationId, properties?) => ({
  operationId,
  responses: { 200: { description: "" }, 201: { description: "" } },
  ...(properties && { requestBody: jsonBody({ type: "object", required: ["name"], properties }) }),
});
const STUDIOS = {
  openapi: "3.0.3",
  info: { title: "Studios", version: "1" },
  paths: {
    "/studios": { post: operation("createStudio", { name: text }) },
    "/studios/{studio}": { parameters: inPath("studio"), delete: operation("deleteStudio") },
    "/studios/{studio}/glazes": { parameters: inPath("studio"), get: operation("listGlazes") },
    "/studios/{studio}/glazes/{glaze}": {
      parameters: inPath("studio", "glaze"),
      get: operation("getGlaze"),
    },
    "/studios/{studio}/bowls": {
      parameters: inPath("studio"),
      get: operation("listBowls"),
      post: operation("createBowl", { name: text, glaze: text }),
    },
    "/studios/{studio}/labels/{label}": {
      parameters: inPath("studio", "label"),
      get: operation("getLabel"),
    },
  },
};

function answer({ method, path, body }) {
  const [, , , inner, key] = path.split("/");
  const sent = body.startsWith("{") && body.endsWith("}") ? JSON.parse(body) : {};
  if (method === "POST" && inner === "bowls" && sent.glaze !== "celadon") {
    return Response.json({ message: "glaze is required" }, { status: 400 });
  }
  if (method === "POST") {
    return Response.json({ name: sent.name }, { status: 201 });
  }
  if (inner === "glazes" && (key ?? "celadon") === "celadon") {
    return Response.json(key ? { name: key } : [{ name: "celadon" }]);
  }
  return key === undefined ? Response.json([]) : 404;
}

test("a word that comes with each own parent is learned as a value, and what was not reached as such", async () => {
  const args = [
    "--allow-writes",
    "--save-learned=learned.yaml",
    "--setting=maxTestCasesPerOperation=1",
  ];
  const { resources } = parse((await run(STUDIOS, serve(answer).url, args)).read("learned.yaml"));
  expect(resources.bindings.createBowl["/glaze"]).toEqual({ value: "celadon" });
  expect(Object.keys(resources.unreached)).toEqual(["getLabel"]);
});

test("exported tests put something into the list of an own parent before they take from it", async () => {
  const recipes = {
    "/studios/{studio}/labels/{label}": { find: "listBowls", fields: { label: "/name" } },
  };
  const files = await render(
    STUDIOS,
    { templateSet: "pytest", setUp: true },
    { resources: { recipes }, settings: { includeValidCase: true } },
  );
  expect(files["api_resources.py"]).toContain("def found_label(own_bowl, own_studio):");
});
