import { afterAll, expect, test } from "bun:test";
import {
  answerItem,
  expectAllReached,
  json,
  NAMED,
  object,
  TEXT,
} from "../../tests/run/protocols/support.ts";
import { stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

const hasName = (body) => typeof body?.name === "string" && /^\w+$/.test(body.name);
const TILES = { "POST /tiles": { body: NAMED }, "GET /tiles/{id}": {}, "DELETE /tiles/{id}": {} };

/** `intercept` gets each request to a tile that exists. */
function keepTiles(intercept = () => undefined, created = (tile) => json(tile, 201)) {
  const tiles = new Map();
  let lastId = 500;
  const answer = (request) => {
    const { method, path, body } = request;
    const id = path.split("/")[2];
    if (path !== "/tiles") {
      return (tiles.has(id) && intercept(request, tiles.get(id))) || answerItem(tiles, id, method);
    }
    if (method !== "POST" || !hasName(body)) {
      return 400;
    }
    const tile = { id: String(++lastId), name: body.name };
    tiles.set(tile.id, tile);
    return created(tile);
  };
  return [answer, [tiles]];
}

test.concurrent("a key that a list keeps two levels down, under an unknown name, is found", async () => {
  const [answer, stores] = keepTiles();
  const sites = [{ limits: { disk: "20G" }, overview: { region: "north", handle: "yard" } }];
  const inSite = Object.entries(TILES).map(([route, one]) => [
    route.replace(" ", " /sites/{site}"),
    one,
  ]);
  await expectAllReached(
    { "GET /sites": {}, "GET /sites/{site}/usage": {}, ...Object.fromEntries(inSite) },
    (request) => {
      const [, path] = request.path.split("/sites/yard");
      return request.path === "/sites" || path === "/usage"
        ? json({ sites })
        : path && answer({ ...request, path });
    },
    stores,
  );
});

test.concurrent("an item that a 202 promises is found by way of its status monitor", async () => {
  const polls = new Map();
  const accept = ({ id }) => json({}, 202, { location: `/jobs/j${id}` });
  const [answer, stores] = keepTiles((_, { id }) => !(polls.get(id) > 1) && 404, accept);
  const askMonitor = (id) =>
    json(polls.set(id, (polls.get(id) ?? 0) + 1).get(id) > 1 ? { tileId: id } : { state: "busy" });
  await expectAllReached(
    {
      ...TILES,
      "POST /tiles": { body: NAMED, status: 202 },
      "GET /jobs/{jobId}": { isHelper: true },
    },
    (request) =>
      /^\/jobs\/j\d+$/.test(request.path) ? askMonitor(request.path.slice(7)) : answer(request),
    stores,
    { skipChecks: ["server-error", "undeclared-method"] },
  );
});

test.concurrent("a change carries the ETag that its item has by then", async () => {
  const demandETag = ({ method, headers, body }, tile) => {
    const etag = `"${Bun.hash(tile.name)}"`;
    if (method === "GET") {
      return json(tile, 200, { etag });
    }
    if (headers["if-match"] !== etag) {
      return headers["if-match"] ? 412 : 428;
    }
    return (
      method === "PUT" && (hasName(body) ? json(Object.assign(tile, { name: body.name })) : 400)
    );
  };
  await expectAllReached(
    { ...TILES, "PUT /tiles/{id}": { body: NAMED } },
    ...keepTiles(demandETag),
  );
});

test.concurrent("a JSON Patch is built from the item's own fields", async () => {
  const step = object({ op: { enum: ["add", "remove", "replace"] }, path: TEXT, value: {} }, [
    "op",
    "path",
  ]);
  const content = { "application/json-patch+json": { schema: { type: "array", items: step } } };
  const isRenaming = (one) =>
    one?.op !== "remove" && one?.path === "/name" && hasName({ name: one.value });
  const patch = ({ method, body }) =>
    method === "PATCH" &&
    (Array.isArray(body) && body.length > 0 && body.every(isRenaming) ? 200 : 400);
  await expectAllReached(
    { ...TILES, "PATCH /tiles/{id}": { requestBody: { required: true, content } } },
    ...keepTiles(patch),
  );
});

test.concurrent("a router's expression in a path takes a real id", async () => {
  const routes = Object.entries(TILES).map(([route, one]) => [
    route.replace("{id}", "{id:\\d+}"),
    one,
  ]);
  await expectAllReached(Object.fromEntries(routes), ...keepTiles());
});

test.concurrent("a link hands a value of an answer to a body, under another name", async () => {
  const quotes = new Set();
  const links = {
    order: { operationId: "order", requestBody: { basedOn: "$response.body#/a/b" } },
  };
  const answer = ({ path, body }) => {
    if (path === "/orders") {
      return quotes.has(body?.basedOn) ? 201 : 422;
    }
    quotes.add(`Q${quotes.size}`);
    return hasName(body) ? json({ a: { b: [...quotes].at(-1) } }, 201) : 400;
  };
  const order = { operationId: "order", body: object({ basedOn: TEXT }) };
  const { report } = await expectAllReached(
    { "POST /quotes": { body: NAMED, links }, "POST /orders": order },
    answer,
  );
  expect(report.operations.find(({ path }) => path === "/orders").repairs).toEqual([]);
});

test.concurrent("a body gets whole records, whose ids show only when they are read", async () => {
  const [answerTiles, [tiles]] = keepTiles();
  const roles = new Map();
  const role = { $ref: "#/components/schemas/Role" };
  const isRole = (one) => one?.id !== undefined && roles.get(one.name)?.id === one.id;
  const answer = (request) => {
    const { method, path, body } = request;
    const [, top, key, inner] = path.split("/");
    if (inner === "roles") {
      return tiles.has(key) && Array.isArray(body) && body.length > 0 && body.every(isRole)
        ? 204
        : 404;
    }
    if (path !== "/roles") {
      return top === "roles" ? answerItem(roles, key, method) : answerTiles(request);
    }
    if (method !== "POST" || !hasName(body)) {
      return 400;
    }
    roles.set(body.name, { id: crypto.randomUUID(), name: body.name });
    return new Response(null, { status: 201, headers: { location: `/roles/${body.name}` } });
  };
  const operations = {
    ...TILES,
    "POST /roles": { body: role },
    "GET /roles/{role-name}": {},
    "DELETE /roles/{role-name}": {},
    "POST /tiles/{id}/roles": { body: { type: "array", minItems: 1, items: role }, status: 204 },
  };
  await expectAllReached(operations, answer, [tiles, roles]);
});

test.concurrent("a parent is made with the switch on that its members need", async () => {
  const [answerTiles, [tiles]] = keepTiles();
  const glazed = new Set();
  const answer = (request) => {
    const [, , id, inner] = request.path.split("/");
    if (request.body?.glazingEnabled === true) {
      glazed.add(request.body.name);
    }
    const glazing = glazed.has(tiles.get(id)?.name) ? json([]) : 404;
    return inner === undefined ? answerTiles(request) : glazing;
  };
  const body = object({ name: TEXT, glazingEnabled: { type: "boolean" } }, ["name"]);
  await expectAllReached(
    { ...TILES, "POST /tiles": { body }, "GET /tiles/{id}/glazing": {} },
    answer,
    [tiles],
  );
});
