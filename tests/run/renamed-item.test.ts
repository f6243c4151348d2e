import { afterAll, expect, test } from "bun:test";
import { jsonBody, run, serve, stopServers } from "./support.ts";

afterAll(stopServers);

const responses = (status) => ({ [status]: { description: "" }, "4XX": { description: "" } });
const withTexts = (...names) =>
  jsonBody({
    type: "object",
    required: names,
    properties: Object.fromEntries(names.map((name) => [name, { type: "string" }])),
  });
const parameters = [{ name: "username", in: "path", required: true, schema: { type: "string" } }];
const DOCUMENT = {
  openapi: "3.1.0",
  info: { title: "Users", version: "1" },
  paths: {
    "/users": {
      get: { responses: responses(200) },
      post: { requestBody: withTexts("username", "email"), responses: responses(201) },
    },
    "/users/{username}": { parameters, delete: { responses: responses(204) } },
    "/users/{username}/rename": {
      parameters,
      post: { requestBody: withTexts("new_username"), responses: responses(204) },
    },
  },
};

test("a renamed item is removed under its new name, where the old one only redirects", async () => {
  const [users, moves] = [new Map(), new Map()];
  const isText = (value) => typeof value === "string" && /^[\w@.]+$/.test(value);
  const serveList = (method, sent) => {
    if (method === "GET") {
      return Response.json([...users].map(([username, email]) => ({ username, email })));
    }
    if (method !== "POST" || !isText(sent?.username) || !isText(sent.email)) {
      return 400;
    }
    users.set(sent.username, sent.email);
    return Response.json(sent, { status: 201 });
  };
  const { url } = serve(async ({ method, path, body }) => {
    const [, , name, action] = path.split("/");
    const sent = await new Response(body).json().catch(() => null);
    if (name === undefined) {
      return serveList(method, sent);
    }
    if (!users.has(name)) {
      return moves.has(name) ? Response.redirect(`/users/${moves.get(name)}`, 307) : 404;
    }
    if (action === "rename" && isText(sent?.new_username)) {
      users.set(sent.new_username, users.get(name));
      moves.set(name, sent.new_username);
    } else if (action !== undefined || method !== "DELETE") {
      return 400;
    }
    users.delete(name);
    return 204;
  });
  const { report } = await run(DOCUMENT, url, ["--allow-writes"]);
  expect(moves.size).toBeGreaterThan(0);
  expect([[...users.keys()], report.cleanUp.leftBehind]).toEqual([[], []]);
});
