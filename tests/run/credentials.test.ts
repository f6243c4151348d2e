import { afterAll, describe, expect, test } from "bun:test";
import { runBinary, tempFolder } from "../support/cli.ts";
import { documentWith } from "../support/generate.ts";
import { judgeLimit, serveGuarded } from "./client/support.ts";
import { LIMIT, run, serve, stopServers } from "./support.ts";

afterAll(stopServers);

const securitySchemes = {
  key: { type: "apiKey", in: "header", name: "X-Key" },
  inQuery: { type: "apiKey", in: "query", name: "key" },
  inCookie: { type: "apiKey", in: "cookie", name: "key" },
  bearer: { type: "http", scheme: "bearer" },
  oauth: { type: "oauth2", flows: {} },
};
const secured = (security, parameters = [LIMIT]) =>
  documentWith({ parameters, security }, { method: "get", components: { securitySchemes } });
const SECRET = "s3cr+t/Value=";
const keyServer = () => serveGuarded(({ headers }) => headers["x-key"] === SECRET);

test.each([
  ["a setting", ["--setting", `validSecurityValues.key=${SECRET}`]],
  ["a variable in a setting", ["--setting", "validSecurityValues.key=${env:KEY}"]],
  ["--header", ["--header", `x-key: ${SECRET}`]],
  ["a variable in --header", ["--header", "X-Key: ${env:KEY}"]],
])("a key from %s is sent, but not by the cases that remove or forge it", async (_, args) => {
  const { outcomes, cases } = await run(secured([{ key: [] }]), keyServer().url, args, {
    env: { KEY: SECRET },
  });
  expect([outcomes, cases.length]).toEqual([["passed confirmed"], 7]);
});

test("without a credential only the cases that need none are sent", async () => {
  const document = secured([{ key: [] }]);
  const { outcomes, stdout } = await run(document, keyServer().url);
  expect(outcomes).toEqual(["passed unconfirmed", "skipped no-credential"]);
  expect(stdout).toContain("Set validSecurityValues.key.");
  const unset = await run(document, keyServer().url, [
    "--setting",
    "validSecurityValues.key=${env:NO_SUCH_KEY}",
  ]);
  expect(unset.stdout).toContain("The environment variable NO_SUCH_KEY is not set.");
});

test("a credential for a later entry of the security is enough", async () => {
  const { outcomes } = await run(secured([{ bearer: [] }, { key: [] }]), keyServer().url, [
    "--header",
    `X-Key: ${SECRET}`,
  ]);
  expect(outcomes).toEqual(["passed confirmed"]);
});

test("a default header or cookie replaces the made-up value, except in the cases about it", async () => {
  const schema = { type: "string", maxLength: 6 };
  const parameters = ["header", "cookie"].map((place) => ({
    name: "Tenant",
    in: place,
    required: true,
    schema,
  }));
  const server = serve(({ headers }) =>
    headers.tenant === "acme" && /Tenant=acme/.test(headers.cookie) ? 200 : 400,
  );
  const args = ["--header", "tenant: acme", "--header", "Cookie: Tenant=acme; theme=dark"];
  const { outcomes, cases } = await run(secured([], parameters), server.url, args);
  expect([outcomes, cases.length]).toEqual([["passed confirmed"], 4]);
  expect(server.requests.every(({ headers }) => headers.cookie.includes("theme=dark"))).toBe(true);
});

test("a variable that the document names is not read", async () => {
  const parameter = {
    name: "X-Note",
    in: "header",
    required: true,
    schema: { enum: ["${env:KEY}"] },
  };
  const server = serve(() => 400);
  await run(secured([], [parameter]), server.url, [], { env: { KEY: SECRET } });
  expect(server.requests[0].headers["x-note"]).toBe("${env:KEY}");
});

test("no secret is in a log, a report or a generated file, though the server echoes them all", async () => {
  const echo = (request) =>
    new Response(`${JSON.stringify(request)} ${new URLSearchParams(request.query)} hunter22`, {
      headers: { "x-echo": request.headers["x-key"] ?? "", "set-cookie": "session=hunter-session" },
    });
  const document = secured([{ key: [], inQuery: [], inCookie: [], bearer: [] }]);
  const settings = [
    "key=hunter+1/a",
    "inQuery=${env:KEY}",
    "inCookie=hunter3",
    "bearer=Bearer ${env:TOKEN}",
  ].flatMap((value) => ["--setting", `validSecurityValues.${value}`]);
  const env = { KEY: "hunter&2=b c", TOKEN: "hunter4" };
  const reports = ["--report", "html=r.html", "--report", "junit=r.xml", "--log-level", "DEBUG"];
  const header = ["--header", `X-Proxy: Basic ${btoa("me:hunter22")}`];
  const { stdout, stderr, read } = await run(
    document,
    serve(echo).url,
    [...settings, ...reports, ...header],
    { env },
  );
  expect(stdout).toContain('-H "authorization: Bearer $TOKEN"');
  expect([stdout, stderr, ...["report.json", "r.html", "r.xml"].map(read)].join()).not.toMatch(
    /hunter|bWU6aHVu/,
  );

  const cwd = tempFolder({ "api.json": JSON.stringify(document) });
  await runBinary(["api.json", ...settings], { cwd, env });
  const generated = await Bun.file(`${cwd}/generated/test-suites.json`).text();
  expect([generated.includes("${env:TOKEN}"), generated.includes(env.TOKEN)]).toEqual([
    true,
    false,
  ]);
});

test("a response that is cut in the middle of a secret keeps no part of it", async () => {
  const { url } = serve(() => new Response(`key: ${SECRET}`));
  const { cases } = await run(secured([]), url, [
    "--header",
    `X-Key: ${SECRET}`,
    "--max-response-bytes",
    "12",
  ]);
  expect(cases[0].response.body).toBe("key: ");
});

describe("OAuth2 client credentials", () => {
  const DOCUMENT = secured([{ oauth: ["read", "write"] }]);

  /** A token endpoint and the API that trusts it. `grant` may change the answer; a token is good for `uses` requests. */
  async function runWithTokens({
    grant = (answer) => answer,
    uses = Number.POSITIVE_INFINITY,
    args = [],
    config = {},
  } = {}) {
    const tokens = new Map();
    const endpoint = serve(({ headers, body }) => {
      const form = Object.fromEntries(new URLSearchParams(body));
      const isKnown =
        headers.authorization === `Basic ${btoa("app:hunter%2B2")}` ||
        form.client_secret === "hunter+2";
      if (!isKnown || form.grant_type !== "client_credentials") {
        return Response.json({ error: "invalid_client", error_description: body }, { status: 401 });
      }
      const answer = grant({
        access_token: `hunter-${tokens.size}`,
        scope: form.scope ?? "",
        expires_in: 3600,
      });
      tokens.set(`Bearer ${answer.access_token}`, { scope: answer.scope, uses });
      return Response.json(answer, { status: answer.status ?? (answer.error ? 400 : 200) });
    });
    const api = serve((request) => {
      const token = tokens.get(request.headers.authorization);
      if (!token || token.uses-- <= 0) {
        return 401;
      }
      return token.scope === "read write" ? judgeLimit(request) : 403;
    });
    const client = [
      "--token-url",
      `${endpoint.url}/token`,
      "--client-id",
      "app",
      "--client-secret",
      "${env:SECRET}",
    ];
    const files = { "config.json": JSON.stringify({ run: { oauth2: config } }) };
    const all = [...client, "--config-file", "config.json", ...args];
    const result = await run(DOCUMENT, api.url, all, { env: { SECRET: "hunter+2" }, files });
    expect(result.stdout + result.stderr + result.read("report.json")).not.toContain("hunter");
    return { ...result, asked: endpoint.requests.map(({ body }) => new URLSearchParams(body)) };
  }

  test("each set of scopes gets one token, so the 403 cases run", async () => {
    const { outcomes, cases, asked } = await runWithTokens();
    expect(outcomes).toEqual(["passed confirmed"]);
    expect(cases.filter(({ response }) => response.status === 403)).toHaveLength(4);
    const scopes = asked.map((form) => form.get("scope") ?? "").sort();
    expect(scopes).toEqual(["", "read", "read write", "some_invalid_scope", "write"]);
  });

  test("--user does not take the place of the tokens", async () => {
    expect((await runWithTokens({ args: ["--user", "ada:sesame"] })).outcomes).toEqual([
      "passed confirmed",
    ]);
  });

  test("the client may go in the body, with more parameters", async () => {
    const config = { clientAuthentication: "body", parameters: { audience: "shop" } };
    const { code, asked } = await runWithTokens({ config });
    expect([code, asked[0].get("client_id"), asked[0].get("audience")]).toEqual([0, "app", "shop"]);
  });

  test.each([
    ["runs out", { grant: (answer) => ({ ...answer, expires_in: 1e-6 }) }],
    ["is revoked", { uses: 2 }],
  ])("a token that %s is renewed", async (_, options) => {
    const { outcomes, asked } = await runWithTokens({ ...options, args: ["--concurrency", "1"] });
    expect(outcomes).toEqual(["passed confirmed"]);
    expect(asked.filter((form) => form.get("scope") === "read write").length).toBeGreaterThan(1);
  });

  test.each([
    [
      "grants more than was asked",
      (answer) => ({ ...answer, scope: "read write" }),
      "also granted [write]",
    ],
    [
      "refuses the scopes",
      (answer) => (answer.scope === "read write" ? answer : { error: "invalid_scope" }),
      "gives no token",
    ],
    [
      "denies access to the scopes",
      (answer) =>
        answer.scope === "read write" ? answer : { error: "access_denied", status: 403 },
      "answered 403 (access_denied)",
    ],
  ])("the 403 cases are skipped where the endpoint %s", async (_, grant, reason) => {
    const { report, stdout } = await runWithTokens({ grant });
    expect(report.summary).toMatchObject({ failed: 0, skipped: 4 });
    expect(stdout).toContain(reason);
  });

  test("a scope among the parameters does not take the place of a case's own", async () => {
    const config = { parameters: { scope: "everything" } };
    const grant = (answer) => ({
      ...answer,
      scope: answer.scope.replace("everything", "read write"),
    });
    const { outcomes, asked } = await runWithTokens({ config, grant });
    expect(outcomes).toEqual(["passed confirmed"]);
    expect(asked.map((form) => form.get("scope"))).not.toContain("read write");
  });

  test("an operation whose scopes the client is denied is skipped, and the run goes on", async () => {
    const grant = (answer) =>
      answer.scope === "" ? answer : { error: "access_denied", status: 403 };
    const { report, code } = await runWithTokens({ grant });
    expect([report.stopped, report.reach.unreached[0].cause, code]).toEqual([
      null,
      "no-credential",
      0,
    ]);
  });

  test("a client that is denied every scope does not pass", async () => {
    const { code } = await runWithTokens({
      grant: () => ({ error: "access_denied", status: 403 }),
    });
    expect(code).toBe(2);
  });

  test("a client that is refused stops the run", async () => {
    const { stderr, code } = await runWithTokens({ args: ["--client-secret", "hunter-wrong"] });
    expect([stderr, code]).toEqual([
      expect.stringContaining("/token answered 401 (invalid_client)"),
      2,
    ]);
  });

  test("a token from --header is not used for a case about scopes", async () => {
    const { url } = serveGuarded(({ headers }) => headers.authorization === "Bearer all");
    const { report } = await run(DOCUMENT, url, ["--header", "Authorization: Bearer all"]);
    expect(report.summary).toMatchObject({ passed: 8, failed: 0, skipped: 4 });
  });
});
