import { afterAll, expect, test } from "bun:test";
import { stopServers } from "../run/support.ts";
import { fixture } from "../support/cli.ts";
import { runExportedTests } from "./garden-api.ts";
import { render } from "./template/render.ts";

afterAll(stopServers);

const CONFIG = `
resources:
  recipes:
    /pots/{id}: { make: createPot, fields: { id: /slug } }
  bindings:
    createPot: { /colour: { value: terracotta } }
    createPlant: { /pot_id: { resource: "/pots/{id}", from: listPots, field: /slug } }
    setNeighbour: { /other: { resource: "/pots/{id}", field: /slug, separate: true } }
`;

test("tests follow the config's recipes and bindings, and trust no guessed recipe with a write", async () => {
  const garden = await runExportedTests(CONFIG);
  expect([...garden.reached].filter((route) => !route.includes("sheds")).sort()).toEqual([
    "DELETE /plants/{}",
    "DELETE /pots/{}",
    "GET /pots",
    "GET /pots/{}",
    "POST /plants",
    "POST /pots",
    "PUT /pots/{}/neighbour",
  ]);
  const plant = garden.requests.find(({ method, path }) => method === "POST" && path === "/plants");
  expect(JSON.parse(plant.body).pot_id).toBe("a");
  expect(garden.data).toEqual(garden.storedData);
});

test("an operation that `from` names must exist", async () => {
  await expect(runExportedTests(CONFIG.replace("listPots", "listPot"))).rejects.toThrow(
    'resources.bindings.createPlant./pot_id.from: the document has no operation "listPot"',
  );
});

test("an extra header goes with every request, unless it would mend the case's fault", async () => {
  const headers = { "X-Key": "real", "X-Tenant": "t-${env:TENANT}" };
  const files = await render(fixture("library.yaml"), { templateSet: "pytest", headers });
  const tests = files["test_get_shelf.py"].split("\ndef ").slice(1);
  expect(tests.filter((code) => !code.includes('"X-Tenant": "t-" + credential("TENANT")'))).toEqual(
    [],
  );
  expect(tests.find((code) => code.startsWith("test_no_security_values"))).not.toContain("X-Key");
  expect(tests.filter((code) => code.includes('"real"'))).toEqual([]);
});

test.each([{ "a b": "c" }, { a: "b\nc" }, { "Content-Type": "text/plain" }])(
  "the headers %j are refused",
  async (headers) => {
    await expect(render(fixture("library.yaml"), { headers })).rejects.toThrow(/"headers/);
  },
);
