import { afterEach, expect, test } from "bun:test";
import { runBinary } from "../../support/cli.ts";
import { run, serve, serveRaw, stopServers } from "../support.ts";
import { judgeLimit, READ } from "./support.ts";

afterEach(stopServers);

test("--wait outlasts dropped connections and a gateway's 503", async () => {
  const server = await serveRaw((socket, text) => {
    if (server.requests.length === 1) {
      return socket.destroy();
    }
    const limit = /limit=(\S*)/.exec(text)?.[1];
    const status = server.requests.length === 2 ? 503 : judgeLimit({ query: { limit } });
    socket.write(`HTTP/1.1 ${status} Status\r\nContent-Length: 0\r\n\r\n`);
  });
  expect((await run(READ, server.url, ["--wait", "50"])).outcomes).toEqual(["passed confirmed"]);
});

test("--wait holds for a document that the starting server gives", async () => {
  const server = serve((request) => {
    if (server.requests.length <= 2) {
      return 503;
    }
    return request.path === "/api.json" ? Response.json(READ) : judgeLimit(request);
  });
  const { stdout, code } = await runBinary([
    "run",
    `${server.url}/api.json`,
    "--base-url",
    server.url,
    "--wait",
    "50",
  ]);
  expect([stdout, code]).toEqual([expect.stringContaining("4 passed"), 0]);
});

test("a server that is not up in time stops the run", async () => {
  const server = await serveRaw(() => {});
  server.stop();
  const { stderr, code } = await run(READ, server.url, ["--wait", "0.3"]);
  expect([stderr, code]).toEqual([
    expect.stringContaining("was not up within 0.3 s: the connection was refused."),
    2,
  ]);
});
