import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { fixture } from "../../tests/support/cli.ts";
import { generate } from "../../tests/support/generate.ts";
import { buildProject } from "./project.ts";
import { startRecorder } from "./recorder.ts";
import { runTests, TOOLCHAINS } from "./toolchains.ts";

// On a new machine, Maven first has to download its plugins.
setDefaultTimeout(600_000);

const DOCUMENT = fixture("hostile-names.yaml");
const BASE_PATH = "/v1";
const [KEY, SESSION, TOKEN] = ["k+y/= &%", 'a=b; "c" %41 é', "t0ken"];

// The scope cases keep their placeholders, so those are the tokens that the tests are given.
const CREDENTIALS = {
  API_AUTH_API_KEY: KEY,
  API_AUTH_API_KEY_2: KEY,
  API_AUTH_SESSION_ENV_HOME: SESSION,
  API_AUTH_OAUTH: "Bearer all",
  API_AUTH_OAUTH_WITH_NO_SCOPES: "<oauth:[]>",
  API_AUTH_OAUTH_WITH_READ_ALL: "<oauth:[read:all]>",
  API_AUTH_OAUTH_WITH_WRITE: "<oauth:[write]>",
  API_AUTH_OAUTH_WITH_SOME_INVALID_SCOPE: "<oauth:[some_invalid_scope]>",
  SHOP_TOKEN: `${TOKEN}\n`,
};

const { cases } = await generate(DOCUMENT, {
  includeValidCase: true,
  validSecurityValues: {
    "api-key": KEY,
    api_key: KEY,
    'session "${env:HOME}"': SESSION,
    oauth: "Bearer all",
    token: `Bearer ${TOKEN}`,
  },
});

const lacksAgent = ({ name }) => name === "Missed Required Header Parameter User-Agent";
const isUnsendableOnJvm = (testCase) => lacksAgent(testCase) || testCase.path === "/double//slash";
const IS_UNSENDABLE = {
  "restassured-java": isUnsendableOnJvm,
  "restassured-kotlin": isUnsendableOnJvm,
  typescript: (testCase) => lacksAgent(testCase) || testCase.method === "TRACE",
  pytest: () => false,
  postman: ({ request }) => /\{\{[^{}]*\}\}/.test(request.body + request.headers.join()),
};

const ADDED_BY_CLIENT =
  /^(host|connection|content-length|accept(-encoding|-language)?|cache-control|postman-token):|^user-agent: (Apache|Bun|Deno|Postman)/;

function asText({ method, url, headers, body }, basePath = "") {
  const lines = headers.map(([name, value]) => `${name.toLowerCase()}: ${value}`);
  const digest = body?.length > 1000 ? Bun.hash(body) : (body ?? "");
  return [
    `${method} ${basePath}${url}`,
    ...lines.filter((line) => !ADDED_BY_CLIENT.test(line)).sort(),
    digest,
  ].join("\n");
}

/** Answers each of the encoder's requests as its case expects, with these fields over the document's example. */
function startServer(fields) {
  const byRequest = new Map(
    cases.map((testCase) => [asText(testCase.request, BASE_PATH), testCase]),
  );
  return startRecorder((request) => {
    const { expectedStatusCode = 500, expectedBody } = byRequest.get(asText(request)) ?? {};
    return {
      status: expectedStatusCode,
      body: expectedBody ? JSON.stringify({ ...expectedBody, ...fields }) : "",
    };
  });
}

const isGenuine = (value) =>
  [KEY, SESSION, "Bearer all", `Bearer ${TOKEN}`].includes(value) || /^<oauth:/.test(value);
const needsCredential = ({ securityValues: { headers, cookie, queryParams } }) =>
  [...[...headers, ...cookie].map(({ value }) => value), ...Object.values(queryParams)].some(
    isGenuine,
  );

describe.each(TOOLCHAINS)("$name", (toolchain) => {
  const sendable = cases.filter((testCase) => !IS_UNSENDABLE[toolchain.set](testCase));
  let project = "";
  beforeAll(async () => {
    const settings = {
      includeValidCase: true,
      validSecurityValues: { token: "Bearer ${env:SHOP_TOKEN}" },
    };
    const options = {
      assertResponseExamples: true,
      fileHeaderComment: 'From C:\\users */ """\nDo not edit.',
    };
    project = await buildProject(toolchain, DOCUMENT, settings, options);
  });

  test("sends what the encoder made, with the credentials of the environment", async () => {
    using server = await startServer({ further: "field" });
    const { counts } = await runTests(toolchain, project, {
      API_BASE_URL: `${server.url}${BASE_PATH}/`,
      ...CREDENTIALS,
    });
    const expected = sendable.map(({ request }) => asText(request, BASE_PATH));
    expect(server.requests.map((request) => asText(request)).sort()).toEqual(expected.sort());
    expect(counts).toEqual({
      passed: sendable.length,
      failed: 0,
      broken: 0,
      skipped: cases.length - sendable.length,
    });
  });

  test("skips a test whose credential is not set, and fails one whose example is not met", async () => {
    using server = await startServer({ code: 8 });
    const { counts, output } = await runTests(toolchain, project, {
      API_BASE_URL: server.url + BASE_PATH,
      SHOP_TOKEN: "",
    });
    const sent = sendable.filter((testCase) => !needsCredential(testCase)).length;
    // A collection asserts only statuses.
    const failed = toolchain.set === "postman" ? 0 : 1;
    expect(counts).toEqual({
      passed: sent - failed,
      failed,
      broken: 0,
      skipped: cases.length - sent,
    });
    expect(server.requests).toHaveLength(sent);
    for (const name of ["SHOP_TOKEN", "API_AUTH_OAUTH_WITH_WRITE"]) {
      expect(output.includes(`Set ${name} to run this test.`)).toBe(true);
    }
  });
});
