// A correct server for the synthetic document of five properties. It does so little that the client
// limits the rate.
import { parseArgs } from "node:util";

export interface Traffic {
  readonly requests: number;
  /** From the first request to the last. */
  readonly sendingSeconds: number;
}

export interface RecordedRequest {
  readonly method: string;
  /** The path and the query. */
  readonly target: string;
  readonly headers: Record<string, string>;
  readonly body: string;
}

const VALID_TARGET = /^\/things\d+\/[1-9]\d*(\?mode=(fast|safe))?$/;
const PROPERTY_CHECKS: Record<string, (value: unknown) => boolean> = {
  field00000: (value) =>
    typeof value === "string" && [...value].length >= 2 && [...value].length <= 20,
  field00001: (value) =>
    typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= 100,
  field00002: (value) => value === "red" || value === "green",
  field00003: (value) => typeof value === "string" && /^[a-z]{3}$/.test(value),
  field00004: (value) => typeof value === "boolean",
};

const { values: flags } = parseArgs({ options: { record: { type: "boolean" } } });
const recorded: RecordedRequest[] = [];
let [requests, first, last] = [0, 0, 0];

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  routes: {
    "/__traffic": () =>
      Response.json({ requests, sendingSeconds: (last - first) / 1000 } satisfies Traffic),
    "/__requests": () => Response.json(recorded),
  },
  async fetch(request) {
    last = performance.now();
    if (requests++ === 0) {
      first = last;
    }
    const { method, headers } = request;
    const target = request.url.slice(origin.length);
    const body = await request.text();
    if (flags.record) {
      recorded.push({ method, target, headers: headers.toJSON(), body });
    }
    return new Response('{"message":"Checked"}', { status: chooseStatus(request, target, body) });
  },
});
const origin: string = server.url.origin;
console.log(origin);

function chooseStatus({ method, headers }: Request, target: string, body: string): number {
  if (method !== "POST") {
    return 405;
  }
  if (body !== "" && !headers.get("content-type")?.startsWith("application/json")) {
    return 415;
  }
  return VALID_TARGET.test(target) && isValidBody(body) ? 200 : 400;
}

function isValidBody(text: string): boolean {
  try {
    const body = JSON.parse(text);
    return Object.entries(PROPERTY_CHECKS).every(([name, isValid]) => isValid(body[name]));
  } catch {
    return false;
  }
}
