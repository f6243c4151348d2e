import { afterAll, expect, test } from "bun:test";
import { runSuites } from "../../../src/index.ts";
import { answerItem, expectAllReached, json, NAMED } from "../protocols/support.ts";
import { serve, stopServers } from "../support.ts";
import { documentWithReads } from "./support.ts";

afterAll(stopServers);

const headers = { Authorization: "Bearer first-user" };

test.concurrent.each([
  ["one among closed neighbours", ["invoices", "health", "prices"], [["invoices"]]],
  ["none where most are open", ["invoices", "orders", "users", "health"], []],
])("undeclared-security notes %s, and fails nothing", async (_, open, noted) => {
  const names = ["invoices", "orders", "users", "carts", "health", "prices"];
  const document = documentWithReads(names, (name) => name === "prices" && { security: [] });
  const { url } = serve(({ path, headers: { authorization } }) =>
    authorization || open.includes(path.slice(1)) ? 200 : 401,
  );
  const { findings } = await runSuites(document, { run: { baseUrl: url, headers } });
  const own = findings.filter(({ check }) => check === "undeclared-security");
  expect(own).toMatchObject(noted.map((operations) => ({ operations, failsRun: false })));
});

test.concurrent.each([
  [[], ["Another user can read everything that the first one made"]],
  [
    ["urns"],
    ["cups", "jars", "pots"].map(
      (kind) => `Another user can reach what the first one made at /${kind}/{id}`,
    ),
  ],
])("where the second user is refused only %p, other-user says %p", async (closed, titles) => {
  const items = new Map();
  const answer = ({ method, path, body, headers: { authorization } }) => {
    const isRefused = method !== "GET" || closed.includes(path.split("/")[1]);
    if (authorization === undefined || (authorization !== headers.Authorization && isRefused)) {
      return authorization ? 403 : 401;
    }
    if (method !== "POST" || path.lastIndexOf("/") > 0) {
      return answerItem(items, path, method);
    }
    const item = { id: crypto.randomUUID(), name: body?.name };
    return typeof item.name === "string"
      ? items.set(`${path}/${item.id}`, item) && json(item, 201)
      : 400;
  };
  const operations = ["cups", "jars", "pots", "urns"].flatMap((kind) => [
    [`POST /${kind}`, { body: NAMED }],
    [`GET /${kind}/{id}`, {}],
    [`DELETE /${kind}/{id}`, {}],
  ]);
  const run = {
    headers,
    otherUser: { headers: { Authorization: "Bearer auditor" } },
    skipChecks: ["server-error"],
  };
  const { report } = await expectAllReached(Object.fromEntries(operations), answer, [items], run);
  const said = report.findings.filter(({ check }) => check === "other-user");
  expect(said.map(({ title }) => title).sort()).toEqual(titles);
});
