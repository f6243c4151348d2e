import { afterEach, describe, expect, test } from "bun:test";
import { LIMIT, serve, stopServers } from "../support.ts";
import { basic, documentSecuredBy, judgeLimit, READ, runHere, serveGuarded } from "./support.ts";

afterEach(stopServers);

const LOGIN = { url: "/login", form: { user: "ada", password: "sesame" }, tokenCookie: "session" };
const SESSION = "session=session-secret-1; Path=/; HttpOnly";

const answerWith = (cookies, { status = 200, headers = [], body = null } = {}) =>
  new Response(body, {
    status,
    headers: [...cookies.map((one) => ["Set-Cookie", one]), ...headers],
  });

/** The API echoes the headers that it gets. */
async function logIn(answerLogin, { document = READ, login = {}, ...settings } = {}) {
  const server = serve((request) =>
    /^\/(login|auth)/.test(request.path)
      ? answerLogin(request)
      : Response.json(request.headers, { status: judgeLimit(request) }),
  );
  const result = await runHere(document, server, { login: { ...LOGIN, ...login }, ...settings });
  const sent = server.requests.find(({ path }) => !/^\/(login|auth)/.test(path))?.headers;
  return { ...result, sent, server };
}

describe("the cookies of a login", () => {
  test("all go with later requests, but for those that are cleared or for other paths", async () => {
    const cookies = [
      SESSION,
      "node=node-secret-2; Domain=production.example; Secure",
      "lang=en",
      "old=1",
      "old=gone; Max-Age=0",
      "past=1; Expires=Thu, 01 Jan 1970 00:00:01 GMT",
      "refresh=refresh-secret; Path=/thing",
      "near=1; Path=/things",
    ];
    const { sent, report } = await logIn(() => answerWith(cookies), {
      document: {
        ...documentSecuredBy({ "/things": "session" }),
        paths: { "/things": Object.values(READ.paths)[0] },
      },
    });
    expect(sent.cookie.split("; ").sort()).toEqual([
      "lang=en",
      "near=1",
      "node=node-secret-2",
      "session=session-secret-1",
    ]);
    expect(JSON.stringify(report)).not.toContain("-secret");
  });

  test("do not replace one that the user gave", async () => {
    const { sent } = await logIn(() => answerWith([SESSION, "tenant=default"]), {
      headers: { Cookie: "tenant=acme" },
    });
    expect(sent.cookie).toContain("tenant=acme");
  });

  test("stay with a login on another host", async () => {
    const elsewhere = serve(() => answerWith(["sso=sso-secret"], { body: '{"token":"abcd"}' }));
    const url = `${elsewhere.url.replace("127.0.0.1", "localhost")}/login`;
    const login = { url, tokenCookie: undefined, tokenPointer: "/token" };
    const { sent } = await logIn(() => 404, { login });
    expect([sent.authorization, sent.cookie]).toEqual(["Bearer abcd", undefined]);
  });
});

describe("a CSRF token", () => {
  const withHeader = (name) => ({
    ...READ,
    paths: { "/things": { get: { parameters: [LIMIT, { name, in: "header", schema: {} }] } } },
  });

  test.each([
    [["csrftoken=abc"], {}, { "x-csrftoken": "abc" }],
    [["_csrf=seed; HttpOnly", "XSRF-TOKEN=a%3D"], {}, { "x-xsrf-token": "a=" }],
    [["csrf_refresh_token=r", "csrf_access_token=a"], {}, { "x-csrf-token": "a" }],
    [["csrftoken=abc"], { document: withHeader("Shop-CSRF") }, { "shop-csrf": "abc" }],
    [["ct0=abc"], { login: { csrfCookie: "ct0", csrfHeader: "X-Ct" } }, { "x-ct": "abc" }],
  ])("in %j is repeated in its header (%#)", async (cookies, options, expected) => {
    const { sent } = await logIn(() => answerWith([SESSION, ...cookies]), options);
    expect(sent).toMatchObject(expected);
  });

  test("in a header of the answer comes before a cookie", async () => {
    const headers = [["X-CSRF-Token", "made-from-seed"]];
    const { sent } = await logIn(() => answerWith([SESSION, "_csrf=seed"], { headers }));
    expect(sent["x-csrf-token"]).toBe("made-from-seed");
  });

  test("that the config names and the answer lacks fails the login", async () => {
    const { report } = await logIn(() => answerWith([SESSION]), { login: { csrfCookie: "ct0" } });
    expect(report.stopped).toContain("its answer sets no cookie ct0");
  });

  test("serves its schemes, is left out by their cases, and is renewed with the session", async () => {
    const document = documentSecuredBy({ "/things": "session" });
    document.paths["/things"].get.security = [{ session: [], cookie: [], header: [] }];
    document.components = {
      securitySchemes: {
        session: { type: "apiKey", in: "cookie", name: "session" },
        cookie: { type: "apiKey", in: "cookie", name: "csrftoken" },
        header: { type: "apiKey", in: "header", name: "X-CSRFToken" },
      },
    };
    let [logins, uses] = [0, 0];
    const server = serve((request) => {
      if (request.path === "/login") {
        [logins, uses] = [logins + 1, 3];
        return answerWith([`session=session-${logins}`, `csrftoken=csrftoken-${logins}`]);
      }
      const { cookie = "", "x-csrftoken": token } = request.headers;
      const isKnown =
        [`session=session-${logins}`, `csrftoken=csrftoken-${logins}`].every((one) =>
          cookie.split("; ").includes(one),
        ) && token === `csrftoken-${logins}`;
      return isKnown && uses-- > 0 ? judgeLimit(request) : 401;
    });
    const { outcomes } = await runHere(document, server, { login: LOGIN, concurrency: 1 });
    expect([outcomes, logins > 1]).toEqual([["passed confirmed"], true]);
  });
});

describe("a form login", () => {
  const redirect = (location) =>
    answerWith([SESSION], { status: 302, headers: [["Location", location]] });
  const FORM = '<form><input name="user"><input type="password" name="password"></form>';
  const page = (body) => answerWith([SESSION], { headers: [["Content-Type", "text/html"]], body });

  test.each(["/login?error", "/login", "/auth/sign_in/", "/?login_error=1", "/auth/failed"])(
    "that leads to %s has failed",
    async (location) => {
      const { report, sent } = await logIn(({ method }) =>
        method === "POST" ? redirect(location) : page(FORM),
      );
      expect([report.stopped, sent]).toEqual([
        expect.stringMatching(
          /^The login of run.login failed: .* answered 302, with a redirect to/,
        ),
        undefined,
      ]);
    },
  );

  test("that shows its form again has failed", async () => {
    expect((await logIn(() => page(FORM))).report.stopped).toContain("with the login form again");
  });

  test.each([
    ["leads home", () => redirect("/?error=0")],
    ["says so", () => redirect("/login?success")],
    ["shows another form", () => page('<input type="password" name="password">')],
    [
      "leads to a login page that sends its user on",
      ({ method, headers }) => redirect(method === "GET" && headers.cookie ? "/home" : "/login"),
    ],
  ])("that %s has worked", async (_, answer) => {
    expect((await logIn(answer)).outcomes).toEqual(["passed confirmed"]);
  });
});

describe("a credential for some paths", () => {
  const DOCUMENT = documentSecuredBy({ "/things": "bearer", "/admin/things": "bearer" });
  const listSent = ({ requests }, path) =>
    requests.filter((request) => request.path === path).map(({ headers }) => headers);

  test("goes only there, and in the place of every other", async () => {
    const server = serveGuarded(
      ({ path, headers }) =>
        headers["x-tenant"] === "acme" &&
        headers.authorization === (path === "/things" ? "Bearer of-ada" : "Bearer of-root"),
    );
    const settings = {
      headers: { "X-Tenant": "acme", "X-Api-Key": "key-of-ada" },
      credentialsByPath: {
        "/admin/**": { headers: { Authorization: "Bearer of-root" } },
        "/admin/things": { user: "not:this" },
      },
    };
    const testGenerationSettings = { validSecurityValues: { bearer: "Bearer of-ada" } };
    const { outcomes, report } = await runHere(DOCUMENT, server, settings, {
      testGenerationSettings,
    });
    expect(outcomes).toEqual(["passed confirmed"]);
    expect(JSON.stringify(listSent(server, "/admin/things"))).not.toContain("of-ada");
    expect(JSON.stringify(listSent(server, "/things"))).not.toContain("of-root");
    expect(report.operations[0].validRequest.curl).toContain("$SECRET_ADMIN_AUTHORIZATION");
  });

  test("logs in before anything else is sent", async () => {
    const server = serve(() => 401);
    const credentialsByPath = { "/admin/**": { login: LOGIN } };
    const { report } = await runHere(DOCUMENT, server, { user: "ada:sesame", credentialsByPath });
    expect(report.stopped).toContain(
      'The login of run.credentialsByPath["/admin/**"].login failed',
    );
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  });

  test("may be a Basic login", async () => {
    const server = serve(judgeLimit);
    await runHere(READ, server, { credentialsByPath: { "/**": { user: "root:sesame" } } });
    expect(server.requests[0].headers.authorization).toBe(basic("root:sesame"));
  });

  test("must name an operation", async () => {
    const running = runHere(DOCUMENT, serve(judgeLimit), {
      credentialsByPath: { "/amdin/**": {} },
    });
    await expect(running).rejects.toThrow('run.credentialsByPath: "/amdin/**" names no operation');
  });
});
