import { afterAll, expect, test } from "bun:test";
import { tryParseJson } from "../../../src/data/json.ts";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, run, serve, stopServers } from "../support.ts";

afterAll(stopServers);

const responses = { default: { description: "" } };
const requestBody = jsonBody({
  type: "object",
  required: ["name"],
  properties: {
    name: { type: "string" },
    note: { type: "string" },
    copy_from_pk: { type: "integer" },
    overwrite: { type: "boolean" },
  },
});
const DOCUMENT = {
  ...documentWith({}),
  paths: {
    "/jars": { get: { responses }, post: { operationId: "addJar", requestBody, responses } },
    "/jars/{name}": {
      parameters: [{ name: "name", in: "path", required: true, schema: { type: "string" } }],
      get: { responses },
      patch: { operationId: "editJar", requestBody, responses },
      delete: { operationId: "deleteJar", responses },
    },
  },
};
const STORED = { name: "a", note: "Keep me" };

/** Jars go by their names. The server takes any name, though a path can carry only a plain one. */
async function runOnJars(args, { files = {}, deletes = true } = {}) {
  const jars = new Map([[STORED.name, { ...STORED }]]);
  const store = (oldName, body, status) => {
    const jar = { name: tryParseJson(body)?.name };
    if (typeof jar.name !== "string") {
      return 400;
    }
    jars.delete(oldName);
    jars.set(jar.name, jar);
    return Response.json(jar, { status });
  };
  const handleJar = ({ method, body }, name) => {
    if (!jars.has(name)) {
      return 404;
    }
    if (method === "PATCH") {
      return store(name, body, 200);
    }
    if (method === "DELETE") {
      return deletes && jars.delete(name) ? 204 : 403;
    }
    return method === "GET" ? Response.json(jars.get(name)) : 405;
  };
  const { url, requests } = serve((request) => {
    const [, , name] = request.path.split("/");
    if (name !== undefined) {
      return handleJar(request, name.replaceAll("%20", " "));
    }
    return request.method === "POST"
      ? store(name, request.body, 201)
      : Response.json([...jars.values()]);
  });
  const { report } = await run(DOCUMENT, url, ["--allow-writes", ...args], { files });
  const writes = report.probes.filter(({ method }) => method !== "GET");
  return { jars: [...jars.values()], requests, writes, report };
}

const withPlugin = (probe) => ({
  "team.ts": `import { CHECK } from "openapi-testgen";
    const check = { id: "team", async *probe({ operation, validCase, send }) { ${probe} } };
    export default { id: "team", configure: (container) => container.add(CHECK, check) };`,
});

test.concurrent("awkward writes have names of their own, turn no flag on, and leave nothing behind", async () => {
  const { jars, requests, report } = await runOnJars([]);
  const awkward = requests
    .map(({ body }) => tryParseJson(body))
    .filter((body) => body?.note?.length > 12);
  expect(awkward.length).toBeGreaterThan(5);
  expect(new Set(awkward.map(({ name }) => name)).size).toBe(awkward.length);
  expect(
    requests.filter(({ body }) => /"overwrite":true|"copy_from_pk":-?\d{1,5}[,}]/.test(body)),
  ).toEqual([]);
  expect([jars, report.cleanUp.leftBehind]).toEqual([[STORED], []]);
});

test.concurrent("an undeclared write goes only to an item that the run made", async () => {
  const { writes, report } = await runOnJars([]);
  const undeclared = writes.filter(({ check }) => check === "undeclared-method");
  const ownJar = expect.stringContaining(`/jars/${report.cleanUp.mark}`);
  expect(undeclared).toMatchObject(["POST", "PUT"].map((method) => ({ method, url: ownJar })));
});

test.concurrent.each([
  ["refuses to remove it", [], false],
  ["is not to be asked to remove it", ["--exclude", "deleteJar"], true],
])("no probe makes a resource where the server %s", async (_, args, deletes) => {
  const { writes } = await runOnJars(args, { deletes });
  expect(writes.filter(({ operationName }) => operationName !== "editJar")).toEqual([]);
});

test.concurrent("no probe writes to an item that the user gave", async () => {
  const files = {
    "config.yaml": "testGenerationSettings: { validValues: { editJar: { name: a, /name: a } } }",
  };
  const { writes, report } = await runOnJars(["--config-file", "config.yaml"], { files });
  expect(report.operations.find(({ operationName }) => operationName === "editJar").reached).toBe(
    true,
  );
  const edits = writes.filter(({ operationName }) => operationName === "editJar");
  expect(edits.filter(({ url }) => !url.includes(report.cleanUp.mark))).toEqual([]);
});

test.concurrent("a plugin's probe cannot leave the run's own resources", async () => {
  const files = withPlugin(`
    await send({ ...validCase, method: "DELETE", pathParams: { name: "a" } });
    await send({ ...validCase, method: "DELETE", path: "/jars/a", expectedStatusCode: 400 });
    if (operation.path === "/jars") await send({ ...validCase, method: "DELETE" });
    if (validCase.body) await send({ ...validCase, body: { name: "a" } });
    if (validCase.body) await send({ ...validCase, body: { ...validCase.body, copy_from_pk: 1 } });
    if (validCase.body) await send({ ...validCase, name: "Harmless", body: { ...validCase.body, note: "a" } });`);
  const { jars, writes } = await runOnJars(["--plugin", "team.ts"], { files });
  expect(writes.filter(({ check }) => check === "team").map(({ name }) => name)).toEqual([
    "Harmless",
    "Harmless",
  ]);
  expect(jars).toEqual([STORED]);
});

test.concurrent("shards share the probes out", async () => {
  const runs = await Promise.all(
    [[], ["--shard", "1/2"], ["--shard", "2/2"]].map((args) => runOnJars(args)),
  );
  const [whole, ...shards] = runs.map(({ report }) =>
    report.probes.map(({ name, method }) => `${method} ${name}`),
  );
  expect(shards.flat().sort()).toEqual(whole.sort());
});
