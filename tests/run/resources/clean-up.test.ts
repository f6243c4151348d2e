import { afterEach, expect, test } from "bun:test";
import { stopServers } from "../support.ts";
import { startStudio } from "./studio-api.ts";
import { STUDIO_DOCUMENT } from "./studio-document.ts";
import { listCases, listOutcomes, runStudio } from "./support.ts";

afterEach(stopServers);

const WRITES = { allowWrites: true };
const only = (...include) => ({ testGenerationSettings: { include } });

test("children go first, since a kiln with pots cannot be removed", async () => {
  const api = startStudio();
  const { cleanUp } = await runStudio(api, WRITES, only("GET /kilns/*/pots/*"));
  const removals = api.requests
    .filter(({ method }) => method === "DELETE")
    .map(({ path }) => path.split("/").at(-2));
  expect([removals[0], removals.at(-1), api.data]).toEqual(["pots", "kilns", api.seeded]);
  expect(cleanUp.removed).toBe(cleanUp.made);
});

test("what a wrong request made is removed, even without allowWrites", async () => {
  const makeAnyway = ({ method, body }, data) => {
    if (method !== "POST" || !body.includes("1301")) {
      return undefined;
    }
    data.kilns.push({ ...JSON.parse(body), id: 50 });
    return Response.json(data.kilns.at(-1), { status: 201 });
  };
  const api = startStudio({ intercept: makeAnyway });
  const { cleanUp } = await runStudio(api, {}, only("createKiln"));
  expect([cleanUp.removed, api.data]).toEqual([1, api.seeded]);
});

test("what a request made before it crashed is found by its mark, and removed", async () => {
  const makeAndCrash = ({ method, body }, data) => {
    if (method !== "POST" || !body.includes("1301")) {
      return undefined;
    }
    data.kilns.push({ ...JSON.parse(body), id: 50 + data.kilns.length });
    return 500;
  };
  const api = startStudio({ intercept: makeAndCrash });
  await runStudio(api, WRITES, only("createKiln"));
  expect(api.data).toEqual(api.seeded);
});

test("what somebody else made during the run is left alone, and listed as uncertain", async () => {
  const theirs = { id: 60, name: "somebody's kiln" };
  const addTheirs = ({ method }, data) => {
    if (method === "POST" && !data.kilns.includes(theirs)) {
      data.kilns.push(theirs);
    }
  };
  const api = startStudio({ intercept: addTheirs });
  const { cleanUp } = await runStudio(api, WRITES, only("createKiln"));
  expect(api.data.kilns).toEqual([...api.seeded.kilns, theirs]);
  expect(cleanUp.leftBehind).toMatchObject([{ isCertain: false, curl: null }]);
});

test("what cannot be removed is listed, each with a command", async () => {
  const api = startStudio({ intercept: ({ method }) => (method === "DELETE" ? 423 : undefined) });
  const { leftBehind } = (await runStudio(api, WRITES, only("updateKiln"))).cleanUp;
  const urls = api.data.kilns.slice(2).map(({ id }) => `${api.url}/kilns/${id}`);
  expect(leftBehind.map(({ curl }) => curl.match(/-X DELETE (\S+)/)[1]).sort()).toEqual(
    urls.sort(),
  );
  expect(leftBehind[0]).toMatchObject({
    reason: "DELETE /kilns/{kilnId} got 423.",
    isCertain: true,
  });
});

test("keepResources leaves all of it, and lists it", async () => {
  const api = startStudio();
  const { cleanUp } = await runStudio(api, { ...WRITES, keepResources: true }, only("updateKiln"));
  expect(api.data.kilns.length).toBeGreaterThan(2);
  expect([cleanUp.removed, cleanUp.leftBehind.length]).toEqual([0, api.data.kilns.length - 2]);
});

test("an abort stops the run, which then cleans up and reports", async () => {
  const [api, controller, kinds] = [startStudio(), new AbortController(), new Set()];
  const onEvent = ({ kind }) => {
    kinds.add(kind);
    if (api.data.pots.length > 1) {
      controller.abort();
    }
  };
  const report = await runStudio(api, WRITES, { controls: { signal: controller.signal, onEvent } });
  expect([report.stopped, api.data]).toEqual(["The run was interrupted.", api.seeded]);
  expect(listOutcomes(listCases(report))).toContain("skipped stopped");
  expect([...kinds]).toEqual(["set-up", "case", "operation", "clean-up"]);
});

test("a listener that throws does not cost the clean-up", async () => {
  const api = startStudio();
  const onEvent = () => {
    if (api.data.kilns.length > 2) {
      throw new Error("no more");
    }
  };
  await expect(runStudio(api, WRITES, { controls: { onEvent } })).rejects.toThrow("no more");
  expect(api.data).toEqual(api.seeded);
});

test("a credential that dies stops the run, which names the request after which it happened", async () => {
  const endKey = ({ method }, data) => {
    if (method !== "PATCH" || data.key === "ended") {
      return undefined;
    }
    data.key = "ended";
    return 200;
  };
  const api = startStudio({ intercept: endKey });
  const report = await runStudio(api, { ...WRITES, concurrency: 1 }, only("updateKiln"));
  expect(report.stopped).toStartWith(
    'The credential stopped working after PATCH /kilns/{kilnId} ("Test Valid Case")',
  );
  expect([report.summary.failed, report.cleanUp.leftBehind.length]).toEqual([
    0,
    api.data.kilns.length - 2,
  ]);
});

test("what a wrong request made is removed before the next case, so that no other request meets it", async () => {
  let seenNameless = 0;
  const count = (_, { pots }) => {
    seenNameless = Math.max(seenNameless, pots.filter(({ name }) => !name).length);
  };
  const api = startStudio({ bugs: ["pot-without-name"], intercept: count });
  await runStudio(api, { ...WRITES, concurrency: 1 }, only("POST /kilns/*/pots"));
  const index = api.requests.findIndex(({ body }) => body === '{"glazeId":1}');
  const next = api.requests.slice(index + 1).find(({ method }) => method !== "GET");
  expect([seenNameless, next.method]).toEqual([1, "DELETE"]);
});

test("a removal that is refused is sent again with the document's force switch", async () => {
  const document = structuredClone(STUDIO_DOCUMENT);
  document.paths["/kilns/{kilnId}"].delete.parameters = [
    { name: "force", in: "query", schema: { type: "boolean" } },
  ];
  const api = startStudio({
    intercept: ({ method, query }) =>
      method === "DELETE" && query.force !== "true" ? 409 : undefined,
  });
  await runStudio(api, WRITES, { document, ...only("updateKiln") });
  expect(api.data).toEqual(api.seeded);
});

test("an item that the server cannot read back is still removed", async () => {
  const api = startStudio({
    intercept: ({ method, path }) =>
      method === "GET" && /^\/kilns\/\d+$/.test(path) ? 404 : undefined,
  });
  await runStudio(api, WRITES, only("createKiln"));
  expect([api.listWrites().some(({ method }) => method === "DELETE"), api.data]).toEqual([
    true,
    api.seeded,
  ]);
});

test("an id that the server has given to somebody else's item is not removed", async () => {
  const api = startStudio();
  const handOver = ({ kind }) => {
    if (kind === "operation") {
      api.data.kilns[2].name = "somebody's kiln";
    }
  };
  const run = { ...WRITES, skipChecks: ["server-error", "undeclared-method"] };
  await runStudio(api, run, { controls: { onEvent: handOver }, ...only("GET /kilns/*/pots") });
  expect(api.data.kilns.at(-1).name).toBe("somebody's kiln");
});

test("an item that the run itself has renamed, with an answer that does not say so, is removed", async () => {
  const rename = ({ method, path }, { kilns }) => {
    const kiln = kilns.find(({ id }) => path === `/kilns/${id}`);
    if (method !== "PATCH" || kiln === undefined) {
      return undefined;
    }
    kiln.name = "";
    return 204;
  };
  const api = startStudio({ intercept: rename });
  await runStudio(api, WRITES, only("updateKiln"));
  expect(api.data).toEqual(api.seeded);
});
