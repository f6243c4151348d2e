import { afterAll, expect, test } from "bun:test";
import { jsonBody, run, serve, stopServers } from "./support.ts";

afterAll(stopServers);

const responses = (status) => ({ [status]: { description: "" }, "4XX": { description: "" } });
const name = { type: "string", minLength: 1 };
const DOCUMENT = {
  openapi: "3.1.0",
  info: { title: "Pots", version: "1" },
  paths: {
    "/pots": {
      post: {
        requestBody: jsonBody({ type: "object", required: ["name"], properties: { name } }),
        responses: responses(201),
      },
    },
    "/pots/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer" } }],
      get: { responses: responses(200) },
      delete: { responses: responses(204) },
    },
  },
};

test("an item whose id follows a megabyte of text is proved own, and seen to be gone", async () => {
  const pots = new Map();
  const history = "a".repeat(1_200_000);
  let lastId = 0;
  const { url } = serve(({ method, path, body }) => {
    const id = path.split("/")[2];
    const sent = /^\{"name":"(\w+)"\}$/.exec(body)?.[1];
    if (method === "POST" && id === undefined && sent !== undefined) {
      const pot = { history, id: ++lastId, name: sent };
      pots.set(String(pot.id), pot);
      return Response.json(pot, { status: 201 });
    }
    if (!pots.has(id)) {
      return id === undefined ? 400 : 404;
    }
    if (method === "DELETE") {
      pots.delete(id);
      return 204;
    }
    return method === "GET" ? Response.json(pots.get(id)) : 405;
  });
  const { report } = await run(DOCUMENT, url, ["--allow-writes"]);
  expect([report.reach.reached, pots.size]).toEqual([3, 0]);
  expect(report.cleanUp).toMatchObject({ removed: lastId, unconfirmed: 0, leftBehind: [] });
});
