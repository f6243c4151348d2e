import { createServer } from "node:net";

/** Keeps each request as it came off the wire, which no HTTP library would. `answer` gives its status and body. */
export async function startRecorder(answer) {
  const requests = [];
  const server = createServer((socket) => {
    let received = Buffer.alloc(0);
    socket.on("error", () => socket.destroy());
    socket.on("data", (chunk) => {
      received = Buffer.concat([received, chunk]);
      const request = parseRequest(received);
      if (request === undefined) {
        return;
      }
      requests.push(request);
      const { status, body = "" } = answer(request);
      const headers = [
        "Connection: close",
        "Content-Type: application/json",
        `Content-Length: ${body.length}`,
      ];
      socket.end(`HTTP/1.1 ${status} Status\r\n${headers.join("\r\n")}\r\n\r\n${body}`);
    });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    [Symbol.dispose]: () => server.close(),
  };
}

/** Nothing, until the whole request has come. */
function parseRequest(bytes) {
  const end = bytes.indexOf("\r\n\r\n");
  if (end < 0) {
    return undefined;
  }
  const [start, ...lines] = bytes.toString("latin1", 0, end).split("\r\n");
  const headers = lines
    .map((line) => line.split(/: ?(.*)/, 2))
    .map(([name, value]) => [name.toLowerCase(), value]);
  const body = bytes.subarray(end + 4);
  if (body.length < Number(new Map(headers).get("content-length") ?? 0)) {
    return undefined;
  }
  const [method, url] = start.split(" ");
  return { method, url, headers, body: body.toString() };
}
