import { afterEach, expect, test } from "bun:test";
import { resolveConfig } from "../../../src/config/config.ts";
import { createApiClient } from "../../../src/run/client/api-client.ts";
import { generate } from "../../support/generate.ts";
import { serve, stopServers } from "../support.ts";
import { basic, documentSecuredBy, signJwt } from "./support.ts";

afterEach(stopServers);

const DOCUMENT = documentSecuredBy({ "/things": "shop" });
DOCUMENT.components = {
  securitySchemes: { shop: { type: "apiKey", in: "header", name: "X-Shop" } },
};
const FIRST_HEADERS = {
  "X-Shop": "of-ada",
  "X-Tenant": "acme",
  "X-Version": "2",
  Cookie: "id=of-ada",
};

async function connect(settings) {
  const server = serve(({ path }) =>
    path === "/login" ? Response.json({ token: "of-bob" }) : 200,
  );
  const [suite] = (await generate(DOCUMENT)).suites;
  const client = createApiClient(
    resolveConfig({ run: { baseUrl: server.url, ...settings } }),
    [],
    [suite.operation],
  );
  return { server, suite, client };
}

test.each([
  [{ headers: { Authorization: "Bearer of-bob" } }, "Bearer of-bob"],
  [{ user: "bob:swordfish" }, basic("bob:swordfish")],
  [{ login: { url: "/login", tokenPointer: "/token" } }, "Bearer of-bob"],
])(
  "a second user by %j keeps the tenant, and nothing of the first",
  async (otherUser, authorization) => {
    const { server, suite, client } = await connect({ headers: FIRST_HEADERS, otherUser });
    const { request } = await client.send({ testCase: suite.validCase }, suite, {
      caller: "other",
    });
    expect(server.requests.at(-1).headers).toMatchObject({ authorization, "x-tenant": "acme" });
    expect(JSON.stringify(server.requests)).not.toContain("of-ada");
    expect(client.curl(request)).toContain("$SECRET_OTHER_AUTHORIZATION");
  },
);

test("an anonymous request has only the headers that are no secret", async () => {
  const { server, suite, client } = await connect({ headers: FIRST_HEADERS, user: "ada:sesame" });
  await client.send({ testCase: suite.validCase }, suite, { caller: "anonymous" });
  expect(Object.keys(server.requests[0].headers).sort()).toEqual([
    "accept",
    "connection",
    "host",
    "user-agent",
    "x-version",
  ]);
});

test("a request can be shown without being sent, also after a stop", async () => {
  const { server, suite, client } = await connect({ headers: { "X-Shop": "of-ada" } });
  client.stop("Enough.");
  const command = client.curl(await client.show(suite.validCase, suite));
  expect([command, server.requests]).toEqual([
    expect.stringContaining('-H "X-Shop: $SECRET_X_SHOP"'),
    [],
  ]);
});

test.each([
  [{ user: "ada:sesame" }, ["ada"]],
  [{ user: "a-key-as-the-user:" }, []],
  [
    { headers: { Authorization: `Bearer ${signJwt({ sub: 7, email: "ada@example.com" })}` } },
    ["7", "ada@example.com"],
  ],
  [
    {
      login: {
        url: "/login",
        json: { username: "ada", password: "sesame" },
        tokenPointer: "/token",
      },
    },
    ["ada"],
  ],
])("the caller's own names are read from the credentials (%#)", async (settings, names) => {
  expect((await connect(settings)).client.identityHints()).toEqual(names);
});

test("the caller's token is not shown where a request has it as an id, but a short password stays", async () => {
  const token = "Zq9x+Wv7y/Tu5z-Rs3t";
  const { server, suite, client } = await connect({
    headers: { "X-Shop": `Key ${token}` },
    user: "ada:keys",
  });
  const url = `${server.url}/keys/${encodeURIComponent(token)}`;
  const rewrite = (request) => ({
    ...request,
    method: "PUT",
    url,
    body: JSON.stringify({ id: token }),
  });
  const { request } = await client.send({ testCase: suite.validCase }, suite, { rewrite });
  expect(server.requests[0].body).toContain(token);
  expect(JSON.stringify(request)).not.toContain("Zq9x");
  expect(client.curl(request)).toContain(`${server.url}/keys/"$SECRET_X_SHOP_TOKEN" `);
  expect(client.curl(request)).toEndWith(`'{"id":"'"$SECRET_X_SHOP_TOKEN"'"}'`);
});
