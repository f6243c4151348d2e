import { afterEach, describe, expect, test } from "bun:test";
import { fixture } from "../../support/cli.ts";
import { bareResponse, run, serve, serveRaw, stopServers } from "../support.ts";
import { listFailures, signJwt, withRunConfig } from "./support.ts";

afterEach(stopServers);

const runFault = (name, { url }, ...rest) => run(fixture(`faults/${name}.yaml`), url, ...rest);
const isWithin = (text, most) => /^[1-9]\d*$/.test(text) && Number(text) <= most;
const judgeLimit = ({ query }) => (isWithin(query.limit ?? "1", 20) ? 200 : 400);

test("accept-vendor-type: Accept names the type of the responses", async () => {
  const server = serve((request) =>
    request.headers.accept.startsWith("application/vnd.pottery.v2+json")
      ? judgeLimit(request)
      : 406,
  );
  expect((await runFault("accept-vendor-type", server)).outcomes).toEqual(["passed confirmed"]);
});

test("dropped-post: the case fails, once it has been dropped again", async () => {
  const isDropped = (text) => text.endsWith('{"count":10}');
  const server = await serveRaw((socket, text) =>
    isDropped(text) ? socket.destroy() : socket.write(bareResponse(400)),
  );
  const result = await runFault("dropped-post", server, ["--concurrency", "1"]);
  expect(listFailures(result)).toEqual([expect.stringContaining("Maximum")]);
  expect(server.requests.filter(isDropped)).toHaveLength(2);
});

test("echoed-secret: no spelling of the key is shown", async () => {
  const key = "Zq9x+Wv7y/Tu5z";
  const spellings = [
    "Zq9x\\u002BWv7y/Tu5z",
    "Zq9x%2bWv7y%2fTu5z",
    "Zq9x+Wv7y&#x2f;Tu5z",
    btoa(key),
  ];
  const server = serve(
    () => new Response(`{"seen":["${spellings.join('","')}"]}`, { status: 500 }),
  );
  const formats = ["html", "junit", "sarif", "markdown"];
  const reports = formats.flatMap((format) => ["--report", `${format}=${format}`]);
  const { stdout, stderr, read } = await runFault("echoed-secret", server, [
    "--header",
    `X-Key: ${key}`,
    ...reports,
  ]);
  expect(stdout).toContain('["[hidden]","[hidden]","[hidden]","[hidden]"]');
  expect([stdout, stderr, ...["report.json", ...formats].map(read)].join()).not.toMatch(
    /Zq9x|Wv7y|Tu5z|WnE5/,
  );
});

test("endless-stream: the valid request is judged by its status", async () => {
  const server = await serveRaw((socket, text) => {
    const isValid = /kiln=[1-9]\d* /.test(text);
    socket.write(
      isValid
        ? "HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n\r\ndata: 1\n\n"
        : bareResponse(400),
    );
  });
  expect((await runFault("endless-stream", server, ["--timeout", "3600"])).outcomes).toEqual([
    "passed confirmed",
  ]);
});

test("gzip-answer: the report shows the text", async () => {
  const refusal = { status: 400, headers: { "content-encoding": "gzip" } };
  const server = serve((request) =>
    judgeLimit(request) === 200 ? 200 : new Response(Bun.gzipSync("no"), refusal),
  );
  const { named } = await runFault("gzip-answer", server, ["--header", "Accept-Encoding: gzip"]);
  expect(named("Minimum").response.body).toBe("no");
});

describe("slash-redirect", () => {
  const redirectingTo = (status, target) =>
    serve(({ path, headers, body }) => {
      const location = target.replace("PORT", headers.host.split(":")[1]);
      if (path === "/kilns") {
        return new Response(null, { status, headers: { location } });
      }
      return headers["content-type"] === "application/json" && /^\{"shelves":[1-9]\d*\}$/.test(body)
        ? 201
        : 400;
    });

  test.each([
    [307, "/kilns/"],
    [308, "https://127.0.0.1:PORT/kilns/"],
  ])("a %d to %s is followed, at the base URL", async (status, location) => {
    const server = redirectingTo(status, location);
    const { outcomes, named } = await runFault("slash-redirect", server, ["--allow-writes"]);
    expect([outcomes, named("Minimum").request.url]).toEqual([
      ["passed confirmed"],
      `${server.url}/kilns/`,
    ]);
  });

  test.each([
    [301, "/kilns/"],
    [307, "/ovens/"],
    [307, "http://localhost:PORT/kilns/"],
  ])("a %d to %s is not followed, and is no failure", async (status, location) => {
    const server = redirectingTo(status, location);
    expect(listFailures(await runFault("slash-redirect", server, ["--allow-writes"]))).toEqual([]);
    expect(new Set(server.requests.map(({ path }) => path))).toEqual(new Set(["/kilns"]));
  });
});

describe("token-runs-out", () => {
  /** Each token serves one request. */
  function serveOneTimeTokens() {
    const unspent = new Set(["Bearer good"]);
    return serve((request) => {
      if (request.path !== "/login") {
        return unspent.delete(request.headers.authorization) ? judgeLimit(request) : 401;
      }
      const token = crypto.randomUUID();
      unspent.add(`Bearer ${token}`);
      return Response.json({ token });
    });
  }

  test("with a fixed token, what is turned away does not fail", async () => {
    const result = await runFault("token-runs-out", serveOneTimeTokens(), [
      "--header",
      "Authorization: Bearer good",
    ]);
    expect(listFailures(result)).toEqual([]);
    expect(result.report.stopped).toContain("stopped working");
  });

  test("with a login, every case is tested", async () => {
    const config = withRunConfig({ login: { url: "/login", tokenPointer: "/token" } });
    const { outcomes, code } = await runFault("token-runs-out", serveOneTimeTokens(), ...config);
    expect([outcomes, code]).toEqual([["passed confirmed"], 0]);
  });
});

test.each([
  ["no credential", []],
  ["a password", ["--user", "ada:hunter22"]],
  [
    "both",
    [
      "--user",
      "ada:hunter22",
      "--setting",
      `validSecurityValues.bearer=Bearer ${signJwt({ sub: "ada" })}`,
    ],
  ],
])("unchecked-password: each operation fails, given %s", async (_, args) => {
  const shapes = {
    "/basic": /^Basic [A-Za-z\d+/]+=*$/,
    "/bearer": /^Bearer [\w-]+\.[\w-]+\.[\w-]*$/,
  };
  const server = serve(({ path, headers }) =>
    shapes[path]?.test(headers.authorization) ? 200 : 401,
  );
  expect(listFailures(await runFault("unchecked-password", server, args)).sort()).toEqual([
    "Forged Authorization header security",
    "Unsigned token in Authorization header security",
    "Wrong password in Authorization header security",
  ]);
});
