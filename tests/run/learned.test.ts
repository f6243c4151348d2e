import { afterAll, beforeAll, expect, test } from "bun:test";
import { parse } from "yaml";
import { GARDEN, runExportedTests, startGarden, TOKEN } from "../output/garden-api.ts";
import { run, stopServers } from "./support.ts";

afterAll(stopServers);

async function learn(args = [], files = {}, name = "learned.yaml") {
  // The exported tests get a server without a shed, so they have to make one.
  const garden = startGarden({ old: { name: "old" } });
  const flags = [
    "--allow-writes",
    "--header",
    `X-Token: ${TOKEN}`,
    "--save-learned",
    name,
    ...args,
  ];
  return { garden, ...(await run(GARDEN, garden.url, flags, { files })) };
}

let first: Awaited<ReturnType<typeof learn>>;
let learned = "";
beforeAll(async () => {
  first = await learn();
  learned = first.read("learned.yaml");
});

test("the file has the recipes, bindings and repaired values that worked", () => {
  const { resources, testGenerationSettings } = parse(learned);
  expect(resources.recipes["/pots/{id}"]).toEqual({ make: "createPot", fields: { id: "/slug" } });
  expect(resources.recipes["/sheds/{name}"]).toEqual({
    make: "createShed",
    fields: { name: "/name" },
  });
  expect(resources.bindings.createPlant["/pot_id"]).toEqual({
    resource: "/pots/{id}",
    from: "createPot",
    field: "/id",
  });
  expect(testGenerationSettings.validValues).toEqual({ createPot: { "/colour": "terracotta" } });
});

test("the file holds no secret, even one that a repair used, and nothing that differs from run to run", async () => {
  expect(first.garden.reached).toContain("GET /echo");
  expect(learned).not.toContain(TOKEN);
  expect((await learn()).read("learned.yaml")).toBe(learned);
});

test("only with the file do exported tests reach what the run reached, and they leave the data as it was", async () => {
  expect((await runExportedTests("{}")).reached).not.toContain("POST /pots");
  const garden = await runExportedTests(learned);
  expect([...garden.reached, "GET /echo"].sort()).toEqual([...first.garden.reached].sort());
  expect(garden.data).toEqual(garden.storedData);
});

test("a run with the file needs no repair of what it holds, and leaves it as it is", async () => {
  const edited = `logLevel: WARN # ours\n${learned.replace("terracotta", "terracotta # the only colour")}`;
  const { report, read } = await learn(["--config-file", "learned.yaml"], {
    "learned.yaml": edited,
  });
  const listRepaired = ({ operations }) =>
    operations.filter(({ repairs }) => repairs.length > 0).map((one) => one.operationName);
  expect(listRepaired(first.report)).toEqual(["createPlant", "createPot", "echo"]);
  expect(listRepaired(report)).toEqual(["echo"]);
  expect(read("learned.yaml")).toBe(edited);
});

test("what the run was given goes into a new file too, and a .json file is JSON", async () => {
  const files = { "own.yaml": "testGenerationSettings: { validValues: { getPot: { id: a } } }" };
  const { read } = await learn(["--config-file", "own.yaml"], files, "learned.json");
  expect(JSON.parse(read("learned.json")).testGenerationSettings.validValues).toEqual({
    getPot: { id: "a" },
    createPot: { "/colour": "terracotta" },
  });
});

test.each(["a: [", "- a list", "resources: 3"])(
  "a file that holds %j is an error before the run",
  async (content) => {
    const { code, stderr, garden, cwd } = await learn([], { "learned.yaml": content });
    expect([code, garden.requests]).toEqual([2, []]);
    expect(stderr).toContain("--save-learned cannot add to learned.yaml.");
    expect(await Bun.file(`${cwd}/learned.yaml`).text()).toBe(content);
  },
);
