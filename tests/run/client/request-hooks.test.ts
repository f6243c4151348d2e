import { afterEach, expect, test } from "bun:test";
import { createHash, createHmac } from "node:crypto";
import { join } from "node:path";
import { createContainer, REQUEST_HOOK } from "../../../src/index.ts";
import { ROOT } from "../../support/cli.ts";
import { run, serve, stopServers } from "../support.ts";
import { documentSecuredBy, judgeLimit, READ, runHere, serveGuarded } from "./support.ts";

afterEach(stopServers);

const withHeader = (request, ...pair) => ({ ...request, headers: [...request.headers, pair] });

function runWithHooks(document, server, hooks, settings = {}) {
  const container = createContainer();
  for (const [index, hook] of hooks.entries()) {
    container.add(REQUEST_HOOK, { id: `hook-${index}`, ...hook });
  }
  return runHere(document, server, settings, { container });
}

test("the example signs all but the cases that remove or forge the signature", async () => {
  const document = documentSecuredBy({ "/things": "signature" });
  document.components = {
    securitySchemes: { signature: { type: "apiKey", in: "header", name: "X-Signature" } },
  };
  const server = serveGuarded(({ method, path, query, headers, body }) => {
    const target = [path, String(new URLSearchParams(query))].filter(Boolean).join("?");
    const digest = createHash("sha256").update(body).digest("hex");
    const signed = [method, target, headers["x-date"], digest].join("\n");
    return headers["x-signature"] === createHmac("sha256", "sesame").update(signed).digest("hex");
  });
  const plugin = ["--plugin", join(ROOT, "examples/plugins/signing-hook.ts")];
  const { outcomes, cases, report } = await run(document, server.url, plugin, {
    env: { SIGNING_KEY: "sesame" },
  });
  expect(outcomes).toEqual(["passed confirmed"]);
  expect(cases.filter(({ response }) => response.status === 401).length).toBeGreaterThan(1);
  expect(report.operations[0].validRequest.curl).toContain("X-Signature: $SECRET_X_SIGNATURE");
});

test("each attempt is signed anew, by the hooks in their order", async () => {
  const seen = new Set();
  const server = serve((request) => {
    const nonce = request.headers["x-copy"];
    if (seen.has(nonce)) {
      return 401;
    }
    seen.add(nonce);
    const pause = new Response(null, { status: 429, headers: { "Retry-After": "0" } });
    return seen.size === 1 ? pause : judgeLimit(request);
  });
  const { outcomes } = await runWithHooks(READ, server, [
    {
      beforeSend(request) {
        request.headers.push(["X-Nonce", crypto.randomUUID()], ["Content-Length", "0"]);
        return request;
      },
    },
    {
      beforeSend: async (request) =>
        withHeader(request, "X-Copy", request.headers.find(([name]) => name === "X-Nonce")[1]),
    },
  ]);
  expect(outcomes).toEqual(["passed confirmed"]);
});

test("a hook for a gateway gets the login and the cases about credentials, and its key is hidden", async () => {
  const server = serve((request) => {
    const { path, headers } = request;
    if (path === "/login") {
      return Response.json({ token: "of-ada" });
    }
    const status = headers.authorization === "Bearer of-ada" ? judgeLimit(request) : 401;
    return Response.json(headers, { status });
  });
  const hook = { beforeSend: (request) => withHeader(request, "X-Gate-Key", "open-sesame") };
  const login = { url: "/login", tokenPointer: "/token" };
  const document = documentSecuredBy({ "/things": "bearer" });
  const { outcomes, report } = await runWithHooks(document, server, [hook], { login });
  expect(outcomes).toEqual(["passed confirmed"]);
  expect(server.requests.filter(({ headers }) => !headers["x-gate-key"])).toEqual([]);
  expect(JSON.stringify(report)).not.toContain("open-sesame");
});

test.each([
  [() => Promise.reject(new Error("No key.")), "No key."],
  [() => undefined, "it gave no request"],
  [(request) => ({ ...request, url: request.url.replace(/:\d+/, "$&0") }), "it gave a URL outside"],
  [(request) => withHeader(request, "X-A", "a\r\nX-B: b"), "its header X-A has a control"],
])("a hook that fails stops the run, and nothing is sent (%#)", async (beforeSend, reason) => {
  const server = serve(judgeLimit);
  const { report } = await runWithHooks(READ, server, [{ beforeSend }]);
  expect([report.stopped, report.findings, server.requests]).toEqual([
    expect.stringMatching(`^The request hook "hook-0" [a-z ]*failed: ${reason}`),
    [],
    [],
  ]);
});

test("a scheme that no operation uses is an error", async () => {
  const hook = { schemes: ["baerer"], beforeSend: (request) => request };
  const running = runWithHooks(documentSecuredBy({ "/a": "bearer" }), serve(judgeLimit), [hook]);
  await expect(running).rejects.toThrow('"baerer", which no operation uses. Did you mean');
});
