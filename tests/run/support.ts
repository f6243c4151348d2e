import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { runBinary, tempFolder } from "../support/cli.ts";

const stops = [];

export function stopServers() {
  for (const stop of stops.splice(0)) {
    stop();
  }
}

/** An HTTP server on loopback that keeps what it gets. `answer` gives a status or a response. */
export function serve(answer, options = {}) {
  const requests = [];
  const settings = {
    hostname: "127.0.0.1",
    port: 0,
    ...options,
    async fetch(request) {
      const { pathname, searchParams } = new URL(request.url);
      const [headers, query] = [request.headers, searchParams].map((pairs) =>
        Object.fromEntries(pairs),
      );
      const seen = {
        method: request.method,
        path: pathname,
        query,
        headers,
        body: await request.text(),
      };
      requests.push(seen);
      const given = await answer(seen);
      return typeof given === "number" ? new Response(null, { status: given }) : given;
    },
  };
  let server = Bun.serve(settings);
  const { origin, port } = server.url;
  const stop = () => void server.stop(true);
  stops.push(stop);
  const restart = async (awayMs) => {
    stop();
    await Bun.sleep(awayMs);
    server = Bun.serve({ ...settings, port });
  };
  return { url: origin, requests, stop, restart };
}

/** A bare TCP server that keeps each request's text, and leaves the answer to `answer(socket, text)`. */
export async function serveRaw(answer) {
  const [requests, sockets] = [[], []];
  const server = createServer((socket) => {
    let pending = Buffer.alloc(0);
    sockets.push(socket.on("error", () => {}));
    socket.on("data", (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      const headEnd = pending.indexOf("\r\n\r\n");
      const length = Number(
        /^content-length: (\d+)/im.exec(pending.subarray(0, headEnd).toString())?.[1] ?? 0,
      );
      if (headEnd < 0 || pending.length < headEnd + 4 + length) {
        return;
      }
      const text = pending.toString();
      pending = Buffer.alloc(0);
      requests.push(text);
      answer(socket, text);
    });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () => {
    server.close();
    for (const socket of sockets) {
      socket.destroy();
    }
  };
  stops.push(stop);
  return { url: `http://127.0.0.1:${server.address().port}`, requests, stop };
}

export const bareResponse = (status) => `HTTP/1.1 ${status} Status\r\nContent-Length: 0\r\n\r\n`;

/** Runs the binary against a server, with the JSON report read. `document` is a path, or the parsed content. */
export async function run(document, url, args = [], { env = {}, files = {} } = {}) {
  const isPath = typeof document === "string";
  const cwd = tempFolder({ ...files, ...(!isPath && { "api.json": JSON.stringify(document) }) });
  const words = [
    "run",
    isPath ? document : "api.json",
    "--base-url",
    url,
    "--report",
    "json=report.json",
    ...args,
  ];
  const ended = await runBinary(words, { cwd, env });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  if (!existsSync(join(cwd, "report.json"))) {
    return ended;
  }
  const report = JSON.parse(read("report.json"));
  const cases = report.operations.flatMap((operation) => operation.cases);
  return {
    ...ended,
    read,
    report,
    cases,
    /** Each `verdict cause` that occurs, sorted. */
    outcomes: [...new Set(cases.map(({ verdict, cause }) => `${verdict} ${cause}`))].sort(),
    named: (part) => cases.find(({ name }) => name.includes(part)),
  };
}

/** `limit` is required and at most 10. Its cases are `Missed`, `Invalid Type`, `Integer Breaking` and `Maximum`. */
export const LIMIT = {
  name: "limit",
  in: "query",
  required: true,
  schema: { type: "integer", maximum: 10 },
};

export const hasValidLimit = ({ query }) => /^\d+$/.test(query.limit) && Number(query.limit) <= 10;

export const jsonBody = (schema) => ({
  required: true,
  content: { "application/json": { schema } },
});
