import { expect, test } from "bun:test";
import { documentWith, generate } from "../support/generate.ts";

const securitySchemes = {
  key: { type: "apiKey", in: "header", name: "X-Key" },
  token: { type: "apiKey", in: "query", name: "token" },
  basic: { type: "http", scheme: "basic" },
  bearer: { type: "http", scheme: "bearer" },
  oauth: { type: "oauth2", flows: {} },
  oidc: { type: "openIdConnect", openIdConnectUrl: "http://localhost/oidc" },
  tls: { type: "mutualTLS" },
};

const secured = (security, settings = {}, operation = {}) =>
  generate(documentWith({ security, ...operation }, { components: { securitySchemes } }), settings);
const headersOf = ({ request }) => Object.fromEntries(request.headers);

test("each scheme of an entry is left out, made invalid and forged", async () => {
  const { cases, valid } = await secured([{ key: [], bearer: [] }]);
  const [key, bearer] = ["<valid_key_api_key_placeholder>", "<valid_bearer_placeholder>"];
  const [badKey, badBearer] = [
    "some_really_invalid_api_key",
    "bearer some_really_invalid_authorization_header",
  ];
  expect(valid.securityValues.headers).toEqual(valid.headers);
  expect(
    cases.map((testCase) => [testCase.name, testCase.expectedStatusCode, headersOf(testCase)]),
  ).toEqual([
    [
      "Forged Authorization header security",
      401,
      { "X-Key": key, authorization: expect.stringMatching(/^Bearer eyJ\w+\.eyJ\w+\.\w{43}$/) },
    ],
    [
      "Forged X-Key API key security",
      401,
      { "X-Key": expect.stringMatching(/^\w{32}$/), authorization: bearer },
    ],
    ["Invalid Authorization header security", 401, { "X-Key": key, authorization: badBearer }],
    [
      "Invalid X-Key API key and Authorization header security",
      401,
      { "X-Key": badKey, authorization: badBearer },
    ],
    ["Invalid X-Key API key security", 401, { "X-Key": badKey, authorization: bearer }],
    ["Missing Authorization header security", 401, { "X-Key": key }],
    ["Missing X-Key API key security", 401, { authorization: bearer }],
    ["No security values provided", 401, {}],
    [
      "Unsigned token in Authorization header security",
      401,
      {
        "X-Key": key,
        authorization: expect.stringMatching(/^Bearer eyJhbGciOiJub25l\w+\.eyJ\w+\.$/),
      },
    ],
  ]);
});

test("no case keeps what satisfies another entry", async () => {
  const { names, named } = await secured([{ key: [], token: [] }, { token: [] }]);
  expect(names).not.toContain("Missing X-Key API key security");
  expect(names).not.toContain("Invalid X-Key API key security");
  expect(named("Invalid token API key security (token)").request).toMatchObject({
    url: "/things?token=some_really_invalid_api_key",
    headers: [],
  });
});

test.each([[[{ key: [] }, {}]], [[]], [[{ tls: [] }]]])(
  "%j asks for nothing that a request could lack",
  async (security) => {
    expect((await secured(security)).names).toEqual([]);
  },
);

test("scopes are withheld and replaced, in a placeholder even where a token is given", async () => {
  const { valid, named } = await secured([{ oidc: ["profile"], oauth: ["write", "read"] }], {
    validSecurityValues: { oauth: "Bearer real" },
  });
  expect(headersOf(valid)).toEqual({ authorization: "Bearer real" });
  expect(
    named("Missing [profile] scopes of oidc and [read] scopes of oauth in security"),
  ).toMatchObject({
    expectedStatusCode: 403,
    headers: [{ key: "authorization", value: "<oauth:[write]&oidc:[]>" }],
    securityValues: {
      other: {
        authorizationScopes: [
          { name: "oauth", type: "oauth2", scopes: ["write"] },
          { name: "oidc", type: "openidconnect", scopes: [] },
        ],
      },
    },
  });
  expect(headersOf(named("oauth security scheme has invalid scope"))).toEqual({
    authorization: "<oauth:[some_invalid_scope]&oidc:[profile]>",
  });
});

test("a token whose scopes are enough for another entry is no 403 case", async () => {
  const { names } = await secured([{ oauth: ["read", "write"] }, { oauth: ["read"] }]);
  expect(names).toContain("Missing [read] scopes of oauth in security");
  expect(names).not.toContain("Missing [write] scopes of oauth in security");
});

test("past four scopes, each is withheld alone, and all are", async () => {
  const { names } = await secured([{ oauth: [..."abcdef"] }]);
  expect(names.filter((name) => name.startsWith("Missing ["))).toHaveLength(7);
});

test("a parameter that is a credential is sent once, and gets auth cases only", async () => {
  const parameters = [
    { name: "x-key", in: "header", required: true, schema: { type: "string", minLength: 99 } },
  ];
  const { valid, names } = await secured([{ key: [] }], {}, { parameters });
  expect(valid.request.headers).toEqual([["X-Key", "<valid_key_api_key_placeholder>"]]);
  expect(names).toEqual([
    "Forged X-Key API key security",
    "Invalid X-Key API key security",
    "No security values provided",
  ]);
});

test("the operation's security beats the document's, and rules can be ignored by their last segment", async () => {
  const document = documentWith(
    { security: [{ basic: [] }] },
    { components: { securitySchemes }, security: [{ key: [] }] },
  );
  const { names, warnings } = await generate(document, {
    ignoreAuthValidationRules: ["AllSecurityMissedAuthValidationRule", "Nope"],
  });
  expect(names).toEqual([
    "Invalid Authorization header security",
    "Wrong password in Authorization header security",
  ]);
  expect(warnings).toEqual(['ignoreAuthValidationRules: unknown rule "Nope".']);
});
