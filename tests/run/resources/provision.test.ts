import { afterEach, expect, test } from "bun:test";
import { createContainer, RESOURCE_RECIPE, TestGenerationRunner } from "../../../src/index.ts";
import { stopServers } from "../support.ts";
import { KEY, startStudio } from "./studio-api.ts";
import { STUDIO_DOCUMENT } from "./studio-document.ts";
import {
  describeRoute,
  findOperation,
  listCases,
  listOutcomes,
  listReached,
  runStudio,
} from "./support.ts";

afterEach(stopServers);

const WRITES = { allowWrites: true };
const only = (...include) => ({ testGenerationSettings: { include } });
const listFailing = ({ findings }) =>
  findings.filter(({ failsRun }) => failsRun).map(({ title }) => title);

test("a correct server is reached wherever it safely can be, and nothing fails", async () => {
  const report = await runStudio(startStudio(), WRITES);
  expect(report.reach).toMatchObject({ operations: 21, reached: 16 });
  expect(report.reach.unreached.map(({ cause, operations }) => [cause, operations.length])).toEqual(
    [
      ["held-back", 3],
      ["needs-resource", 2],
    ],
  );
  expect(listFailing(report)).toEqual([]);
});

test("without allowWrites, reads get ids from lists and no valid write is sent", async () => {
  const api = startStudio({
    intercept: (_, data) => void data.pots.map((pot) => Object.assign(pot, { id: 77 })),
  });
  const report = await runStudio(api);
  expect(findOperation(report, "GET /kilns/{kilnId}/pots/{id}").validRequest.request.url).toEndWith(
    "/kilns/1/pots/77",
  );
  expect(listReached(report).filter((route) => !route.startsWith("GET"))).toEqual([]);
  expect(report.cleanUp.made).toBe(0);
});

test.each([
  ["update-skips-heat", "PATCH /kilns/{kilnId}"],
  ["pot-without-name", "POST /kilns/{kilnId}/pots"],
])("the bug %s shows only with real ids", async (bug, route) => {
  const listFailed = ({ operations }) =>
    operations
      .filter(({ cases }) => cases.some(({ verdict }) => verdict === "failed"))
      .map(describeRoute);
  expect(listFailed(await runStudio(startStudio({ bugs: [bug] })))).toEqual([]);
  expect(listFailed(await runStudio(startStudio({ bugs: [bug] }), WRITES))).toEqual([route]);
});

test("the report has the requests that made what an operation needs, parents first", async () => {
  const report = await runStudio(startStudio(), WRITES, only("DELETE /kilns/*/pots/*"));
  expect(report.operations[0].setUp.map(({ description }) => description)).toEqual([
    "Make a kiln",
    "Find a glaze",
    "Make a pot",
  ]);
});

test("an excluded operation gets no request, not even as a recipe", async () => {
  const api = startStudio();
  const report = await runStudio(api, WRITES, {
    testGenerationSettings: { exclude: ["createKiln", "kilns"] },
  });
  expect(
    api.requests.filter(({ path, method }) => path === "/kilns" && method !== "OPTIONS"),
  ).toEqual([]);
  expect(listReached(report)).not.toContain("PATCH /kilns/{kilnId}");
});

test("two shards run side by side on one server, and each case is in one of them", async () => {
  const api = startStudio();
  const shards = await Promise.all(
    ["1/2", "2/2"].map((shard) => runStudio(api, { ...WRITES, shard })),
  );
  const whole = await runStudio(api, WRITES);
  expect(listOutcomes(shards.flatMap(listCases))).toEqual(listOutcomes(listCases(whole)));
  expect(shards.flatMap(listCases).length).toBe(whole.summary.cases);
  expect(api.data).toEqual(api.seeded);
});

test("a refused valid request is followed by the credential cases and only a few others", async () => {
  const api = startStudio({
    intercept: ({ method, headers }) =>
      method === "POST" && headers["x-key"] === KEY ? 402 : undefined,
  });
  const { cases } = (await runStudio(api, WRITES, only("createKiln"))).operations[0];
  const sent = cases.filter(({ request }) => request !== null);
  expect(listOutcomes(sent.filter(({ expectedStatusCode }) => expectedStatusCode === 401))).toEqual(
    ["passed confirmed"],
  );
  expect([
    sent.filter(({ expectedStatusCode }) => expectedStatusCode !== 401).length,
    cases.length > 12,
  ]).toEqual([3, true]);
});

test.each([
  ["not JSON", () => new Response("<html>"), "answered with something that is not JSON"],
  ["empty", () => Response.json({ results: [] }), "listed none"],
  ["without an id", () => Response.json([{ colour: "green" }]), "has no field for {id}"],
  [
    "huge",
    () => new Response(`[${'{"id":1},'.repeat(1_000_000)}0]`),
    "answered with more than 8 MB",
  ],
])("a list that is %s ends in a stated reason", async (_, answer, reason) => {
  const api = startStudio({ intercept: ({ path }) => (path === "/glazes" ? answer() : 404) });
  const { reach } = await runStudio(api, {}, only("GET /glazes/*"));
  expect(reach.unreached[0].message).toStartWith("1 operation needs a glaze: ");
  expect(reach.unreached[0].message).toContain(reason);
});

test("an id is read from an answer that is longer than maxResponseBytes", async () => {
  const list = () => Response.json({ note: "x".repeat(100_000), results: [{ id: 5 }] });
  const api = startStudio({
    intercept: ({ path }) => ({ "/glazes": list(), "/glazes/5": 200 })[path],
  });
  expect((await runStudio(api, {}, only("GET /glazes/*"))).reach.reached).toBe(1);
});

test("the config corrects a recipe and a binding", async () => {
  const api = startStudio({
    intercept: ({ path }) =>
      path === "/shelves" ? Response.json([{ id: 9, glaze: { number: 1 } }]) : undefined,
  });
  const resources = {
    recipes: { "/glazes/{id}": { find: "GET /shelves", fields: { id: "/glaze/number" } } },
    bindings: { createKiln: { "/heat": { value: 1234 } } },
  };
  const testGenerationSettings = {
    include: ["GET /glazes/*", "createKiln"],
    exclude: ["GET /glazes"],
  };
  const report = await runStudio(api, WRITES, { resources, testGenerationSettings });
  expect(report.reach.reached).toBe(2);
  expect(findOperation(report, "POST /kilns").validRequest.request.body).toContain('"heat":1234');
});

test("a plugin's recipe makes what the document cannot, and removes it", async () => {
  const api = startStudio();
  let nextId = 500;
  const container = createContainer().add(RESOURCE_RECIPE, {
    id: "glaze",
    resource: "/glazes/{id}",
    make: ({ freshName }) =>
      api.data.glazes[api.data.glazes.push({ id: nextId++, name: freshName }) - 1],
    remove({ id }) {
      api.data.glazes = api.data.glazes.filter((glaze) => glaze.id !== id);
    },
  });
  const run = { baseUrl: api.url, headers: { "X-Key": KEY }, ...WRITES };
  const report = await new TestGenerationRunner({ container }).run(STUDIO_DOCUMENT, {
    run,
    ...only("/glazes/*"),
  });
  expect([report.reach.reached, api.data]).toEqual([3, api.seeded]);
});

test("a crash that comes only of two writes meeting blames no case, and one that recurs alone does", async () => {
  let underWay = 0;
  const lock = async ({ method, body }) => {
    if (method !== "POST") {
      return undefined;
    }
    const isLocked = underWay++ > 0;
    await Bun.sleep(5);
    underWay--;
    if (body.includes("1301")) {
      return new Response("too hot", { status: 500 });
    }
    return isLocked ? new Response("locked", { status: 500 }) : undefined;
  };
  const { cases } = (await runStudio(startStudio({ intercept: lock }), WRITES, only("createKiln")))
    .operations[0];
  expect(cases.filter(({ verdict }) => verdict !== "passed")).toMatchObject([
    { sent: "request body /heat = 1301" },
  ]);
});

test("a child is looked for under the next parent where the first has none", async () => {
  const api = startStudio();
  Object.assign(api.data.pots[0], { kilnId: 2, id: 77 });
  const report = await runStudio(api, {}, only("GET /kilns/*/pots/*"));
  expect([report.reach.reached, report.operations[0].validRequest.request.url]).toEqual([
    1,
    `${api.url}/kilns/2/pots/77`,
  ]);
});
