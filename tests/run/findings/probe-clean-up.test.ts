import { afterAll, expect, test } from "bun:test";
import { tryParseJson } from "../../../src/data/json.ts";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, run, serve, stopServers } from "../support.ts";

afterAll(stopServers);

const text = { type: "string" };
const responses = { default: { description: "" } };
const requestBody = jsonBody({
  type: "object",
  required: ["username"],
  properties: { username: text },
});
const itemPath = (name, operations) => ({
  parameters: [{ name, in: "path", required: true, schema: text }],
  ...operations,
});
const readAndRemove = { get: { responses }, delete: { responses } };
const DOCUMENT = {
  ...documentWith({}),
  paths: {
    "/users": { post: { requestBody, responses } },
    "/users/{username}": itemPath("username", readAndRemove),
    "/users/{username}/guilds": itemPath("username", { post: { requestBody, responses } }),
    "/guilds": { post: { requestBody, responses } },
    "/guilds/{guild}": itemPath("guild", readAndRemove),
  },
};

test("an item is removed that a probe has named with what looked like a reference", async () => {
  const stores = { users: new Map(), guilds: new Map() };
  let lastId = 0;
  const create = (store, body) => {
    const name = tryParseJson(body)?.username;
    if (typeof name !== "string" || !/^\w{1,40}$/.test(name) || store.has(name)) {
      return 422;
    }
    store.set(name, { id: ++lastId, name, username: name });
    return Response.json(store.get(name), { status: 201 });
  };
  const { url } = serve(({ method, path, body }) => {
    const [, kind, name, child] = path.split("/");
    if (name !== undefined && !stores[kind].has(name)) {
      return 404;
    }
    if (name === undefined || child !== undefined) {
      return method === "POST" ? create(stores[child ?? kind], body) : 405;
    }
    if (method === "DELETE") {
      return stores[kind].delete(name) && 204;
    }
    return method === "GET" ? Response.json(stores[kind].get(name)) : 405;
  });
  const { report } = await run(DOCUMENT, url, ["--allow-writes"]);
  expect(lastId).toBeGreaterThan(5);
  expect([[...stores.guilds.keys()], report.cleanUp.leftBehind]).toEqual([[], []]);
});
