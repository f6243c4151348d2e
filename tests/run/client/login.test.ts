import { afterEach, expect, test } from "bun:test";
import { run, serve, stopServers } from "../support.ts";
import { basic, documentSecuredBy, judgeLimit, READ, withRunConfig } from "./support.ts";

afterEach(stopServers);

const PROBING_CHECKS = ["server-error", "undeclared-method"];
const ENV = { PASSWORD: "hunter&22" };
const JSON_LOGIN = {
  url: "/login",
  json: { user: "ada", password: "${env:PASSWORD}" },
  tokenPointer: "/data/token",
};

/** An API with a login. A token is good for `uses` requests; after that the answer is `refusal`. */
function serveWithLogin({
  isLogin = ({ body }) => body === '{"user":"ada","password":"hunter&22"}',
  give = (token) => Response.json({ data: { token } }),
  readToken = ({ headers }) => headers.authorization?.replace("Bearer ", ""),
  uses = Number.POSITIVE_INFINITY,
  refusal = 401,
} = {}) {
  const usesLeft = new Map();
  const server = serve((request) => {
    if (request.path === "/login") {
      if (!isLogin(request)) {
        return new Response(request.body, { status: 401 });
      }
      const token = `hunter-token-${usesLeft.size}`;
      usesLeft.set(token, uses);
      return give(token);
    }
    const token = readToken(request);
    if (!(usesLeft.get(token) > 0)) {
      return refusal;
    }
    usesLeft.set(token, usesLeft.get(token) - 1);
    return new Response(`for ${token}`, { status: judgeLimit(request) });
  });
  return {
    ...server,
    countLogins: () => server.requests.filter(({ path }) => path === "/login").length,
  };
}

async function runWith(document, server, settings) {
  const result = await run(
    document,
    server.url,
    ...withRunConfig({ skipChecks: PROBING_CHECKS, ...settings }, ENV),
  );
  expect(result.stdout + result.stderr + (result.read?.("report.json") ?? "")).not.toContain(
    "hunter",
  );
  return result;
}

const BEARER = documentSecuredBy({ "/things": "bearer" });

test.each([
  ["JSON, with the token in the body", BEARER, JSON_LOGIN, {}],
  ["JSON, for a document without security", READ, JSON_LOGIN, {}],
  [
    "a form, with the token in a cookie of a redirect",
    documentSecuredBy({ "/things": "session" }),
    { url: "/login", form: { user: "ada", password: "${env:PASSWORD}" }, tokenCookie: "session" },
    {
      isLogin: ({ body }) => body === "user=ada&password=hunter%2622",
      give: (token) =>
        new Response(null, {
          status: 303,
          headers: { "set-cookie": `session=${token}; HttpOnly` },
        }),
      readToken: ({ headers }) => headers.cookie?.replace("session=", ""),
    },
  ],
  [
    "Basic, with the token in a header",
    documentSecuredBy({ "/things": "key" }),
    {
      url: "/login",
      method: "GET",
      user: "ada:${env:PASSWORD}",
      tokenHeader: "X-Token",
      sendAs: "X-Key: {token}",
    },
    {
      isLogin: ({ method, headers }) =>
        method === "GET" && headers.authorization === basic("ada:hunter&22"),
      give: (token) => new Response(null, { headers: { "x-token": token } }),
      readToken: ({ headers }) => headers["x-key"],
    },
  ],
])("one login by %s serves the run", async (_, document, login, behaviour) => {
  const server = serveWithLogin(behaviour);
  const { outcomes } = await runWith(document, server, { login });
  expect([outcomes, server.countLogins()]).toEqual([["passed confirmed"], 1]);
});

test.each([401, 403, 302])("a token that is turned away with %d is renewed", async (refusal) => {
  const server = serveWithLogin({ uses: 2, refusal });
  const { outcomes } = await runWith(BEARER, server, { login: JSON_LOGIN, concurrency: 1 });
  expect([outcomes, server.countLogins()]).toEqual([["passed confirmed"], 3]);
});

test("a token is renewed before the end of its stated life", async () => {
  const server = serveWithLogin({
    give: (token) => Response.json({ data: { token, expires_in: 1e-6 } }),
  });
  const { outcomes } = await runWith(READ, server, { login: JSON_LOGIN, concurrency: 1 });
  const tokens = server.requests.flatMap(({ headers }) => headers.authorization ?? []);
  expect([outcomes, new Set(tokens).size]).toEqual([["passed confirmed"], tokens.length]);
});

test("an operation that refuses every token does not cause a login for each case", async () => {
  const isOpen = ({ path }) => path === "/a";
  const readToken = (request) =>
    isOpen(request) && request.headers.authorization?.replace("Bearer ", "");
  const server = serveWithLogin({ readToken });
  await runWith(documentSecuredBy({ "/a": "bearer", "/b": "bearer" }), server, {
    login: JSON_LOGIN,
    concurrency: 1,
  });
  expect(server.countLogins()).toBe(2);
});

test.each([
  [{ json: { password: "hunter-wrong" } }, "/login answered 401."],
  [{ tokenPointer: "/token" }, 'answered 200, with no text at "/token" of its body.'],
])("a login with %j is tried once, and stops the run", async (change, message) => {
  const server = serveWithLogin();
  const { stderr, code } = await runWith(BEARER, server, { login: { ...JSON_LOGIN, ...change } });
  expect([stderr, code, server.requests.length]).toEqual([expect.stringContaining(message), 2, 1]);
});

test("a login at another origin does not get the headers of the API", async () => {
  const elsewhere = serve(() => Response.json({ data: { token: "hunter-token" } }));
  const login = { ...JSON_LOGIN, url: `${elsewhere.url}/login` };
  await runWith(READ, serve(judgeLimit), { login, headers: { "X-Gateway": "hunter-gate" } });
  expect(elsewhere.requests.map(({ headers }) => headers["x-gateway"])).toEqual([undefined]);
});

test.each([
  [
    { login: { url: "/login" } },
    "run.login needs one of tokenPointer, tokenHeader and tokenCookie.",
  ],
  [{ login: { ...JSON_LOGIN, form: {} } }, "run.login takes json or form, not both."],
  [
    { login: { ...JSON_LOGIN, sendAs: "X-Token" } },
    "run.login.sendAs must be one header or cookie",
  ],
  [{ login: { ...JSON_LOGIN, url: "login" } }, "run.login.url must be an http or https URL"],
  [
    { otherUser: { login: { ...JSON_LOGIN, user: "a:${env:UNSET}" } } },
    "run.otherUser.login.user: The environment",
  ],
  [{ user: "hunter" }, "--user takes a name and a password"],
  [
    { user: "a:hunter", headers: { authorization: "x" } },
    "--user and --header both set Authorization.",
  ],
  [{ proxy: "socks5://me:hunter@" }, "--proxy must be an http or https URL"],
  [{ clientCertificate: { keyFile: "api.json" } }, "--client-key needs --client-cert."],
])("%j is refused before anything is sent", async (settings, message) => {
  const server = serveWithLogin();
  const { stderr, code } = await runWith(BEARER, server, settings);
  expect([stderr, code, server.requests]).toEqual([expect.stringContaining(message), 2, []]);
});
