import { afterEach, expect, test } from "bun:test";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { folderWith } from "../support/scratch.ts";
import { bodySchema, load, withBody } from "./loading.ts";

const LEAF = { type: "integer" };
const servers = [];

afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop(true))));

/** Each route is content, or a function that answers. */
function serve(routes) {
  const requests = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch(request) {
      const { pathname } = new URL(request.url);
      const route = routes[pathname] ?? routes["*"];
      requests.push({ path: pathname, authorization: request.headers.get("authorization") });
      if (route === undefined) {
        return new Response(null, { status: 404 });
      }
      return typeof route === "function" ? route(request) : Response.json(route);
    },
  });
  servers.push(server);
  return { origin: server.url.origin, requests };
}

const schemaAt = async (path, settings = {}) =>
  bodySchema((await load({ path }, settings)).operation);

test("a document at a URL reads its own origin, each file once, from where a redirect led", async () => {
  const { origin, requests } = serve({
    "/latest": () => Response.redirect("/v2/api.json"),
    "/v2/api.json": withBody({ $ref: "s/a.json" }, { servers: [{ url: "/base" }] }),
    "/v2/s/a.json": {
      properties: { b: { $ref: "b.json" }, again: { $ref: "./b.json#" } },
      example: { $ref: "no" },
    },
    "/v2/s/b.json": { type: "int", not: { $ref: "a.json" } },
  });
  const { operation, warnings } = await load({ path: `${origin}/latest` });
  const schema = bodySchema(operation);
  expect(schema.properties.b.not).toBe(schema);
  expect(requests.map(({ path }) => path)).toEqual([
    "/latest",
    "/v2/api.json",
    "/v2/s/a.json",
    "/v2/s/b.json",
  ]);
  expect(warnings()).toEqual([expect.stringContaining(`${origin}/v2/s/b.json:1:2 #/type: `)]);
  expect(operation.serverUrl).toBe(`${origin}/base`);
});

test("another origin is asked only if that is allowed, and never gets the headers", async () => {
  const other = serve({ "/leaf": LEAF });
  const home = serve({
    "/api": withBody({ $ref: "own" }),
    "/own": { $ref: `${other.origin}/leaf` },
  });
  const headers = { Authorization: "Bearer secret" };
  expect((await schemaAt(`${home.origin}/api`, { headers })).$unresolved).toContain(
    "--allow-remote-refs",
  );
  expect(other.requests).toEqual([]);
  expect(
    await schemaAt(`${home.origin}/api`, { headers, allowRemoteReferences: true }),
  ).toMatchObject(LEAF);
  expect(home.requests.map(({ authorization }) => authorization)).toEqual(
    Array(4).fill("Bearer secret"),
  );
  expect(other.requests).toEqual([{ path: "/leaf", authorization: null }]);
});

test("a reference cannot leave the origin by a redirect", async () => {
  const other = serve({ "/leaf": LEAF });
  const home = serve({
    "/api": withBody({ $ref: "own" }),
    "/own": () => Response.redirect(`${other.origin}/leaf`),
  });
  expect((await schemaAt(`${home.origin}/api`)).$unresolved).toMatch(
    /it redirects, and .* --allow-remote-refs/,
  );
  expect(other.requests).toEqual([]);
});

test("the headers do not follow the document's own redirect to another origin", async () => {
  const other = serve({ "/api": withBody(LEAF) });
  const home = serve({ "/api": () => Response.redirect(`${other.origin}/api`) });
  expect(
    await schemaAt(`${home.origin}/api`, { headers: { authorization: "secret" } }),
  ).toMatchObject(LEAF);
  expect(other.requests).toEqual([{ path: "/api", authorization: null }]);
});

test("a local document reaches a server only if that is allowed", async () => {
  const { origin, requests } = serve({ "/leaf": LEAF });
  const path = join(
    folderWith({ api: withBody({ $ref: "near" }), near: { $ref: `${origin}/leaf` } }),
    "api",
  );
  expect((await schemaAt(path)).$unresolved).toContain("--allow-remote-refs");
  expect(requests).toEqual([]);
  expect(await schemaAt(path, { allowRemoteReferences: true })).toMatchObject(LEAF);
});

test("a remote file never reads a local one, whatever is allowed", async () => {
  const folder = folderWith({ leaf: LEAF });
  const file = pathToFileURL(join(folder, "leaf")).href;
  const { origin } = serve({
    "/direct": withBody({ $ref: file }),
    "/by-id": withBody({ $id: file, $ref: "leaf" }),
    "/by-redirect": withBody({ $ref: "moved" }),
    "/moved": () => new Response(null, { status: 302, headers: { location: file } }),
    "/part": { $ref: file },
  });
  const settings = { allowRemoteReferences: true, referenceRoots: [folder] };
  const local = join(folderWith({ api: withBody({ $ref: `${origin}/part` }) }), "api");
  expect((await schemaAt(`${origin}/direct`, settings)).$unresolved).toContain(
    "never reads local files",
  );
  expect((await schemaAt(local, settings)).$unresolved).toContain("never reads local files");
  expect((await schemaAt(`${origin}/by-id`, settings)).$unresolved).toContain(
    "leads back to itself",
  );
  expect((await schemaAt(`${origin}/by-redirect`, settings)).$unresolved).toContain(
    "not http or https",
  );
});

test("a user and a query in the URL are sent, and never shown", async () => {
  const { origin, requests } = serve({
    "/api": (request) =>
      request.url.endsWith("?key=k") ? Response.json(withBody(LEAF)) : new Response("no"),
  });
  const { document } = await load({ path: `${origin.replace("//", "//me:p%40ss@")}/api?key=k` });
  expect(requests).toEqual([{ path: "/api", authorization: `Basic ${btoa("me:p@ss")}` }]);
  expect(document.source).toBe(`${origin}/api`);
});

test.each([
  [
    "401",
    () => new Response(null, { status: 401 }),
    "the server answered 401; --spec-header sends credentials",
  ],
  ["a page", () => new Response("<html><body>Sign in"), "is a web page"],
  ["a loop", () => Response.redirect("/api"), "it redirects more than 10 times"],
  ["silence", () => new Promise(() => {}), "parserSettings.downloadTimeoutSeconds"],
  [
    "no end",
    () =>
      new Response(
        new ReadableStream({
          pull: (stream) => Bun.sleep(0).then(() => stream.enqueue("#".repeat(9999))),
        }),
      ),
    "parserSettings.yamlCodePointLimit",
  ],
])("an answer of %s is refused plainly", async (_, answer, message) => {
  const { origin } = serve({ "/api": answer });
  const loading = load(
    { path: `${origin}/api` },
    { downloadTimeoutSeconds: 1, yamlCodePointLimit: 50_000 },
  );
  expect(await loading.catch((error) => error)).toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});

test("references without end stop at the limit", async () => {
  const { origin, requests } = serve({ "/api": withBody({ $ref: "a/x" }), "*": { $ref: "a/x" } });
  expect((await schemaAt(`${origin}/api`, { maxDownloads: 5 })).$unresolved).toContain(
    "parserSettings.maxDownloads",
  );
  expect(requests).toHaveLength(5);
});
