import { expect, test } from "bun:test";
import { runBinary, tempFolder } from "../../support/cli.ts";
import { documentWith } from "../../support/generate.ts";
import { documentOf, filesIn, REQUIRED_ID, render } from "./render.ts";

const SETS = ["restassured-java", "restassured-kotlin", "typescript", "pytest"];

const codeOf = async (...args) => Object.values(await render(...args)).join("");

const secured = (security, securitySchemes, parameters = REQUIRED_ID) =>
  documentWith({ security, parameters }, { components: { securitySchemes } });

const variablesIn = (code) => [...new Set(code.match(/(?<=[cC]redential\(")\w+/g))].sort();

test("the variables shape a Java class", async () => {
  const templateVariables = {
    package: "com.example",
    baseUrl: 'http://localhost:9000/"v1"',
    springBootTest: "true",
    classSuffix: "IT",
    methodPrefix: "test_",
    methodSuffix: "_fails",
  };
  const files = await render(documentOf("listUsers"), {
    templateVariables,
    fileHeaderComment: "Generated",
  });
  expect(files["ListUsersIT.java"]).toStartWith("// Generated\n\npackage com.example;\n");
  expect(files["ListUsersIT.java"]).toContain("@SpringBootTest(");
  expect(files["ListUsersIT.java"]).toContain("void test_missedRequiredQueryParameterId_fails()");
  expect(files["ApiTestBase.java"]).toContain(
    'DEFAULT_BASE_URL = "http://localhost:9000/\\"v1\\"";',
  );
  expect(
    await codeOf(documentOf("a"), { templateVariables: { springBootTest: "false" } }),
  ).not.toContain("Spring");
});

test.each(SETS)("%s takes no host from the document", async (templateSet) => {
  const code = await codeOf(
    { ...documentOf("a"), servers: [{ url: "https://live.example" }] },
    { templateSet },
  );
  expect(code).toContain('"http://localhost:8080"');
  expect(code).not.toContain("live.example");
});

test.each(SETS)(
  "%s asserts an example only when asked to, and never a body built from a schema",
  async (templateSet) => {
    const answering = (media) =>
      documentWith({
        parameters: REQUIRED_ID,
        responses: { 400: { description: "No", content: { "application/json": media } } },
      });
    const written = answering({ example: { reason: "written" } });
    const built = answering({
      schema: { required: ["reason"], properties: { reason: { const: "written" } } },
    });
    const isAsserted = async (document, options) =>
      /:\\?"written/.test(await codeOf(document, { templateSet, ...options }));
    expect(await isAsserted(written, {})).toBe(false);
    expect(await isAsserted(written, { assertResponseExamples: true })).toBe(true);
    expect(await isAsserted(built, { assertResponseExamples: true })).toBe(false);
  },
);

test("a 403 case never gets the token that holds every scope", async () => {
  const schemes = {
    oauth: { type: "oauth2", flows: {} },
    key: { type: "apiKey", in: "header", name: "X-Key" },
  };
  const code = await codeOf(
    secured([{ oauth: ["read", "write"] }, { oauth: ["read"], key: [] }], schemes),
  );
  const forbidden = code.split("@Test").filter((method) => method.includes("statusCode(403)"));
  expect(variablesIn(forbidden.join(""))).toContain("API_AUTH_OAUTH_WITH_READ");
  expect(variablesIn(forbidden.join(""))).not.toContain("API_AUTH_OAUTH");
  expect(variablesIn(code)).toContain("API_AUTH_OAUTH");
});

test("only the config can make a test read a variable, and its value is not written", async () => {
  const header = {
    name: "X-Note",
    in: "header",
    required: true,
    schema: { const: "${env:HOME} Variable_0Variable_" },
  };
  const document = secured([{ token: [] }], { token: { type: "http", scheme: "bearer" } }, [
    ...REQUIRED_ID,
    header,
  ]);
  const cwd = tempFolder({ "api.json": JSON.stringify(document) });
  const setting = "--setting=validSecurityValues.token=Bearer ${env:MY_TOKEN}";
  await runBinary(["api.json", "--generator=template", setting], {
    cwd,
    env: { MY_TOKEN: "s3cret" },
  });
  const code = filesIn(cwd)["generated/PostThingsTest.java"];
  expect(code).toContain('.header("authorization", "Bearer " + credential("MY_TOKEN"))');
  expect(code).toContain('.header("X-Note", "${env:HOME} Variable_0Variable_")');
  expect(JSON.stringify(filesIn(cwd))).not.toContain("s3cret");
});

test("a credential that the config spells out needs no variable", async () => {
  const document = secured([{ key: [] }], { key: { type: "apiKey", in: "query", name: "key" } });
  const code = await codeOf(document, {}, { settings: { validSecurityValues: { key: "a b" } } });
  expect(code).toContain('.post("/things?key=a%20b")');
  expect(variablesIn(code)).toEqual([]);
});
