// Answers each prepared request with the status that it expects, so that the client is what limits the rate.
import type { PreparedRequest } from "../prepared-requests.ts";

export interface Traffic {
  readonly requests: number;
  /** From the first request to the last. */
  readonly sendingSeconds: number;
}

const prepared = (await Bun.file(process.argv[2] ?? "").json()) as PreparedRequest[];
const statuses = new Map(
  prepared.map(({ target, headers, body = "", status }) => [keyOf(target, new Headers(headers), body), status]),
);
let [requests, first, last] = [0, 0, 0];

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  routes: { "/__traffic": () => Response.json({ requests, sendingSeconds: (last - first) / 1000 } satisfies Traffic) },
  async fetch(request) {
    last = performance.now();
    if (requests++ === 0) first = last;
    const key = keyOf(request.url.slice(origin.length), request.headers, await request.text());
    return new Response('{"message":"Looked up"}', { status: statuses.get(key) ?? 500 });
  },
});
const origin: string = server.url.origin;
console.log(origin);

function keyOf(target: string, headers: Headers, body: string): string {
  return `${target} ${headers.get("content-type")} ${body}`;
}
