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

const INTEGER = { type: "integer" };
const keys = { id: INTEGER };
const listCrashes = ({ findings }) =>
  findings.filter(({ check }) => check === "server-error").map(({ title }) => title);

function createStore(first = []) {
  const items = new Map(first.map((item) => [String(item.id), item]));
  let lastId = items.size;
  const add = (body, status = 201) => {
    if (typeof body?.name !== "string") {
      return 400;
    }
    items.set(String(++lastId), { id: lastId, name: body.name });
    return json(items.get(String(lastId)), status);
  };
  return { items, add };
}

test.concurrent("no write carries a malformed key to a server that then takes its first record", async () => {
  const { items, add } = createStore([{ id: 1, name: "billing" }]);
  const answer = ({ method, path, body }) => {
    const [, , given] = path.split("/");
    if (given === undefined) {
      return method === "POST" ? add(body) : json([...items.values()]);
    }
    const key = /^-?\d+$/.test(given) ? given : items.keys().next().value;
    if (method === "PATCH" && items.has(key)) {
      return typeof body?.name === "string"
        ? json(Object.assign(items.get(key), { name: body.name }))
        : 400;
    }
    return answerItem(items, key, method);
  };
  const operations = {
    "GET /hooks": {},
    "POST /hooks": { body: NAMED },
    "GET /hooks/{id}": { keys },
    "PATCH /hooks/{id}": { keys, body: NAMED },
    "DELETE /hooks/{id}": { keys },
  };
  await expectAllReached(operations, answer);
  expect([...items.values()]).toEqual([{ id: 1, name: "billing" }]);
});

test.concurrent("a PUT that the document calls the creation makes the members of its collection", async () => {
  const { items, add } = createStore();
  const answer = ({ method, path, body }) => {
    const [, , key] = path.split("/");
    if (key !== undefined) {
      return answerItem(items, key, method);
    }
    return method === "PUT" ? add(body, 200) : json([...items.values()]);
  };
  const operations = {
    "GET /searches": {},
    "PUT /searches": { body: NAMED, summary: "Create a search" },
    "GET /searches/{id}": { keys },
    "DELETE /searches/{id}": { keys },
  };
  await expectAllReached(operations, answer, [items]);
});

test.concurrent("writes go one by one to a server with one lock, once a few have clashed", async () => {
  const { items, add } = createStore();
  let [isLocked, clashes] = [false, 0];
  const answer = async ({ method, path, body }) => {
    const [, , key] = path.split("/");
    if (method === "GET") {
      return key === undefined ? json([...items.values()]) : answerItem(items, key, method);
    }
    if (isLocked) {
      clashes++;
      return 500;
    }
    isLocked = true;
    await Bun.sleep(2);
    isLocked = false;
    return key === undefined ? add(body) : answerItem(items, key, method);
  };
  const fields = Object.fromEntries(
    Array.from({ length: 80 }, (_, index) => [`field${index}`, TEXT]),
  );
  const operations = {
    "GET /pots": {},
    "POST /pots": { body: object({ name: TEXT, ...fields }, ["name"]) },
    "GET /pots/{id}": { keys },
    "DELETE /pots/{id}": { keys },
  };
  const { report } = await expectAllReached(operations, answer, [items]);
  expect([listCrashes(report), clashes > 0, clashes < 25]).toEqual([[], true, true]);
});

test.concurrent("a shared item that a wrong request has broken is replaced, and its readers are not blamed", async () => {
  const { items, add } = createStore();
  const broken = new Set();
  const answer = ({ method, path, body }) => {
    const [, , key, tail] = path.split("/");
    if (key === undefined) {
      return add(body);
    }
    if (tail === undefined || !items.has(key)) {
      return answerItem(items, key, method);
    }
    if (tail === "total") {
      return broken.has(key) ? 500 : json({});
    }
    if (typeof body?.minutes !== "number") {
      return 400;
    }
    broken.add(Number.isInteger(body.minutes) ? "none" : key);
    return json({}, 201);
  };
  const operations = {
    "POST /tasks": { body: NAMED },
    "GET /tasks/{id}": { keys },
    "DELETE /tasks/{id}": { keys },
    "POST /tasks/{id}/times": { keys, body: object({ minutes: INTEGER }) },
    "GET /tasks/{id}/total": { keys },
  };
  const { report } = await expectAllReached(operations, answer, [items]);
  expect([broken.size > 1, listCrashes(report)]).toEqual([true, []]);
});

test.concurrent("a timeout of an operation that is slow anyway is listed as unsteady, and no finding", async () => {
  let calls = 0;
  const answer = async ({ query: { size = "1" } }) => {
    const usualMs = calls++ === 0 ? 600 : 0;
    await Bun.sleep(size === "abc" ? 4000 : usualMs);
    return /^\d+$/.test(size) ? json({}) : 400;
  };
  const parameters = [{ name: "size", in: "query", schema: INTEGER }];
  const { report } = await expectAllReached({ "GET /keys": { parameters } }, answer, [], {
    timeout: 2,
  });
  expect([report.findings, report.unsteady.length]).toEqual([[], 1]);
});
