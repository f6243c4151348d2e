import { afterEach, expect, test } from "bun:test";
import zlib from "node:zlib";
import { resolveConfig } from "../../../src/config/config.ts";
import { readNetwork } from "../../../src/network/network.ts";
import { HttpClient } from "../../../src/run/client/transport/http-client.ts";
import { bareResponse, serveRaw, stopServers } from "../support.ts";

afterEach(stopServers);

function connectTo({ url }, timeoutSeconds = 30) {
  const client = new HttpClient(new URL(url), readNetwork(resolveConfig().run), timeoutSeconds);
  return (method, maxBytes = 1000) =>
    client.send(
      { method, url: `${url}/`, headers: [], body: null },
      { maxBytes, mustFinish: false },
    );
}

async function receive(header, body, maxBytes) {
  const head = Buffer.from(
    `HTTP/1.1 400 No\r\n${header}\r\nContent-Length: ${body.length}\r\n\r\n`,
    "latin1",
  );
  const server = await serveRaw((socket) => socket.write(Buffer.concat([head, body])));
  return (await connectTo(server)("GET", maxBytes)).response;
}

const TEXT = "Größe fehlt";

test.each([
  ["gzip", zlib.gzipSync(TEXT)],
  ["deflate", zlib.deflateSync(TEXT)],
  ["deflate", zlib.deflateRawSync(TEXT)],
  ["br", zlib.brotliCompressSync(TEXT)],
  ["zstd", zlib.zstdCompressSync(TEXT)],
  ["deflate, GZIP", zlib.gzipSync(zlib.deflateSync(TEXT))],
  ["identity", Buffer.from(TEXT)],
  ["gzip", Buffer.from(TEXT)],
])("a body that is declared as %s is read (%#)", async (coding, bytes) => {
  expect(await receive(`Content-Encoding: ${coding}`, bytes)).toMatchObject({
    body: TEXT,
    truncated: false,
  });
});

test("a small body that unpacks to a huge one is cut at the cap", async () => {
  const response = await receive(
    "Content-Encoding: gzip",
    zlib.gzipSync(Buffer.alloc(20_000_000, "x")),
    10,
  );
  expect(response).toMatchObject({ status: 400, body: "x".repeat(10), truncated: true });
});

test.each([
  ["text/plain; charset=ISO-8859-1", Buffer.from(TEXT, "latin1"), TEXT],
  ['text/plain; charset="utf-16le"', Buffer.from(TEXT, "utf16le"), TEXT],
  ["text/plain; charset=Shift_JIS", Buffer.from([0x93, 0xfa, 0x96, 0x7b]), "日本"],
  ["text/plain; charset=no-such", Buffer.from(TEXT), TEXT],
  ["application/json", Buffer.from(`\ufeff${TEXT}`, "utf16le"), TEXT],
  ["text/xml", Buffer.from('<?xml version="1.0" encoding="latin1"?><ö/>', "latin1"), "<ö/>"],
])("a body of %s is read in its charset", async (type, bytes, ending) => {
  expect((await receive(`Content-Type: ${type}`, bytes)).body).toEndWith(ending);
});

test.each(["latin1", "utf8"])("a header with bytes of %s is read", async (encoding) => {
  const { headers } = await receive(
    `X-Reason: ${Buffer.from(TEXT, encoding).toString("latin1")}`,
    Buffer.alloc(0),
  );
  expect(headers).toContainEqual(["X-Reason", TEXT]);
});

test.each(["text/event-stream", "application/x-ndjson", "text/plain"])(
  "a stream of %s that never ends gives its status and its start",
  async (type) => {
    const server = await serveRaw((socket) =>
      socket.write(`HTTP/1.1 200 OK\r\nContent-Type: ${type}\r\n\r\nfirst`),
    );
    const { response } = await connectTo(server, 3600)("GET");
    expect(response).toMatchObject({ status: 200, body: "first", truncated: true });
  },
);

test.each([
  ["POST", 1],
  ["PATCH", 1],
  ["PUT", 1],
  ["DELETE", 1],
  ["GET", 2],
])("where the server drops the connection, %s is sent %d times", async (method, times) => {
  const server = await serveRaw((socket) =>
    server.requests.length === 1 ? socket.write(bareResponse(200)) : socket.destroy(),
  );
  const send = connectTo(server);
  await send(method);
  expect(await send(method)).toMatchObject({ kind: "unanswered", wasSent: true });
  expect(server.requests).toHaveLength(1 + times);
});

test("time in which this process is busy is not held against the server", async () => {
  const answer = connectTo(await serveRaw((socket) => socket.write(bareResponse(200))), 1)("GET");
  Bun.sleepSync(1100);
  expect(await answer).toMatchObject({ kind: "answered" });
});
