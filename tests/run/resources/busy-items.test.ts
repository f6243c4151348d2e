import { afterAll, expect, test } from "bun:test";
import { documentWith } from "../../support/generate.ts";
import { run, serve, stopServers } from "../support.ts";
import { runWhileBusy } from "./busy-server.ts";

afterAll(stopServers);

test.concurrent.each([
  ["405 and words", () => new Response("Please try again later", { status: 405 })],
  ["409 and words", () => Response.json({ error: "The kiln is not ready" }, { status: 409 })],
  ["423 and Retry-After", () => new Response("", { status: 423, headers: { "Retry-After": "1" } })],
  ["425", () => 425],
])("an item that is busy, by %s, is waited for", async (_, refusal) => {
  expect(await runWhileBusy(3, refusal)).toEqual({ reached: true, validRequests: 4 });
});

test.concurrent("a refusal that asks for no patience is not repeated", async () => {
  expect(await runWhileBusy(3, () => 405)).toEqual({ reached: false, validRequests: 1 });
});

test.concurrent("a wrong credential is not repeated for a user who is locked out", async () => {
  const securitySchemes = { basic: { type: "http", scheme: "basic" } };
  const document = documentWith({ security: [{ basic: [] }] }, { components: { securitySchemes } });
  const real = `Basic ${btoa("ada:right")}`;
  const { url, requests } = serve(({ headers }) =>
    headers.authorization === real ? 200 : new Response("Try again later", { status: 423 }),
  );
  await run(document, url, ["--user", "ada:right", "--allow-writes"]);
  const wrong = requests.map(({ headers }) => headers.authorization).filter((one) => one !== real);
  expect(wrong.length).toBeGreaterThan(1);
  expect(new Set(wrong).size).toBe(wrong.length);
});
