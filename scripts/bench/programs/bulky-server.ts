// A correct server for the bulky document: bulky-server.ts answers|lists. Its answers are so large that
// a client which keeps them runs out of memory.
import { type Bulk, COLLECTIONS, LONGEST_NAME, MOST_COUNT } from "../bulky.ts";

const ANSWER_BYTES = 7e6;
const LIST_LENGTH = 100_000;

interface Thing {
  readonly id: number;
  readonly name: string;
  readonly count: number;
}

const hasLargeAnswers = (process.argv[2] as Bulk) === "answers";
const LINE = { text: "One line of a long history, which every answer repeats in full.", level: 1 };
const history = Array(Math.floor(ANSWER_BYTES / (JSON.stringify(LINE).length + 1))).fill(LINE);
const extraFields = hasLargeAnswers ? `,"history":${JSON.stringify(history)}` : "";

const storedCount = hasLargeAnswers ? 3 : LIST_LENGTH;
const stored = Array.from({ length: storedCount }, (_, index) => ({
  id: index + 1,
  name: `stored thing number ${index + 1}`,
  count: 1,
}));
const storedText = JSON.stringify(stored).slice(1, -1);
const added = new Map(COLLECTIONS.map((name) => [name, new Map<number, Thing>()]));
let lastId = storedCount;

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  async fetch(request) {
    const [, collection = "", id] = new URL(request.url).pathname.split("/");
    const things = added.get(collection);
    if (things === undefined) {
      return refuse(404);
    }
    return id === undefined ? serveList(request, things) : serveItem(request, things, Number(id));
  },
});
console.log(server.url.origin);

const refuse = (status: number): Response => Response.json({ message: "Refused" }, { status });

const answer = (fields: string, status = 200): Response =>
  new Response(`{${fields}${extraFields}}`, {
    status,
    headers: { "Content-Type": "application/json" },
  });

const show = (thing: Thing, status?: number): Response =>
  answer(JSON.stringify(thing).slice(1, -1), status);

function serveList(request: Request, things: Map<number, Thing>): Response | Promise<Response> {
  if (request.method === "GET") {
    const members = [storedText, ...[...things.values()].map((one) => JSON.stringify(one))];
    return answer(`"total":${storedCount + things.size},"items":[${members.join()}]`);
  }
  return request.method === "POST" ? store(request, things, ++lastId, 201) : refuse(405);
}

function serveItem(
  request: Request,
  things: Map<number, Thing>,
  id: number,
): Response | Promise<Response> {
  const thing = things.get(id) ?? stored[id - 1];
  if (thing === undefined) {
    return refuse(404);
  }
  if (request.method === "GET") {
    return show(thing);
  }
  if (!things.has(id)) {
    return refuse(403);
  }
  if (request.method === "DELETE") {
    things.delete(id);
    return new Response(null, { status: 204 });
  }
  return request.method === "PUT" ? store(request, things, id, 200) : refuse(405);
}

async function store(
  request: Request,
  things: Map<number, Thing>,
  id: number,
  status: number,
): Promise<Response> {
  if (!request.headers.get("content-type")?.startsWith("application/json")) {
    return refuse(415);
  }
  const { name, count } = ((await request.json().catch(() => null)) ?? {}) as Partial<Thing>;
  const isName = typeof name === "string" && name !== "" && [...name].length <= LONGEST_NAME;
  if (
    !isName ||
    count === undefined ||
    !Number.isInteger(count) ||
    count < 1 ||
    count > MOST_COUNT
  ) {
    return refuse(400);
  }
  const thing = { id, name, count };
  things.set(id, thing);
  return show(thing, status);
}
