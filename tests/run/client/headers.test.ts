import { afterEach, expect, test } from "bun:test";
import { listStandardHeaders } from "../../../src/run/client/standard-headers.ts";
import { documentWith, generate } from "../../support/generate.ts";
import { LIMIT, run, serve, stopServers } from "../support.ts";

afterEach(stopServers);

const giving = (...types) => ({
  description: "ok",
  content: Object.fromEntries(types.map((type) => [type, {}])),
});

test.each([
  [{ 204: giving() }, "*/*"],
  [{ 200: giving("text/csv") }, "text/csv, */*;q=0.1"],
  [{ 200: giving("text/xml", "application/json") }, "application/json, text/xml;q=0.5, */*;q=0.1"],
  [
    { 200: giving("text/csv"), 400: giving("application/json") },
    "text/csv, application/json;q=0.5, */*;q=0.1",
  ],
  [{ 200: giving("a/b\r\nX-Injected: 1", "json") }, "*/*"],
  [{ 200: { $ref: "#/nowhere" } }, "*/*"],
])("Accept prefers the JSON of a success (%#)", async (responses, accept) => {
  const { suites, valid } = await generate(documentWith({ parameters: [LIMIT], responses }));
  expect(listStandardHeaders(valid.request, suites[0].operation)[0].content.value).toBe(accept);
});

test("a case about User-Agent is sent as it is", async () => {
  const parameters = [
    { name: "User-Agent", in: "header", required: true, schema: { enum: ["shop"] } },
  ];
  const server = serve(({ headers }) => (headers["user-agent"] === "shop" ? 200 : 400));
  const { outcomes } = await run(documentWith({ parameters }, { method: "get" }), server.url);
  const agents = server.requests
    .filter(({ method }) => method === "GET")
    .map(({ headers }) => headers["user-agent"]);
  expect([outcomes, new Set(agents)]).toEqual([
    ["passed confirmed"],
    new Set(["shop", "invalid_enum1", undefined]),
  ]);
});
