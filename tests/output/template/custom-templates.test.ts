import { expect, test } from "bun:test";
import { tempFolder } from "../../support/cli.ts";
import { documentWith } from "../../support/generate.ts";
import { project } from "../project.ts";
import { documentOf, render, renderCustom } from "./render.ts";

const required = (location, name, example) => ({
  name,
  in: location,
  required: true,
  schema: { example },
});

const json = (media) => ({ description: "Some", content: { "application/json": media } });

const UPLOAD = documentWith(
  {
    operationId: "addThing",
    parameters: [
      required("path", "id", "a b"),
      {
        name: "n",
        in: "query",
        required: true,
        example: [1, 2],
        schema: { type: "array", items: { type: "integer" } },
      },
      required("header", "X-Note", '"<$>"'),
      required("cookie", "c", "d"),
    ],
    requestBody: json({ schema: { type: "object" }, example: { size: 9007199254740993n } }),
    responses: {
      201: json({ example: { ok: true } }),
      400: json({ schema: { type: "object", required: ["why"] } }),
    },
  },
  { path: "/things/{id}" },
);

/** What a part of a template makes of one case of `UPLOAD`. */
async function inMethod(template, { of = "Test Valid Case", ...options } = {}) {
  const wrapped = `{{#methods}}[[{{testCaseName}}]]${template}{{/methods}}`;
  const text = await renderCustom(UPLOAD, wrapped, {
    settings: { includeValidCase: true },
    ...options,
  });
  return text.split(`[[${of}]]`)[1].split("[[")[0];
}

test.each([
  ["{{className}} {{operationName}} {{operationPath}}", "AddThingTest addThing /things/{id}"],
  ["{{methodName}} {{description}}", "testValidCase Test Valid Case"],
  [
    "{{httpMethod}} {{path}} {{expectedStatusCode}} {{shouldHaveBody}}",
    "post /things/{id} 201 true",
  ],
  ["{{#headers}}{{key}} {{value}} {{escapedValue}}{{/headers}}", 'X-Note "<$>" \\"<$>\\"'],
  [
    "{{#pathParams}}{{key}}={{value}}{{/pathParams}} {{#cookies}}{{key}}={{value}}{{/cookies}}",
    "id=a b c=d",
  ],
  ["{{#queryParams}}{{key}}={{value}};{{/queryParams}}", "n=1;n=2;"],
  [
    "{{requestBodyMediaType}} {{requestBody.rawBody}}",
    'application/json {"size":9007199254740993}',
  ],
  [
    "{{requestBody.escapedRawBody}} {{requestBody.body.size}}",
    '{\\"size\\":9007199254740993} 9007199254740993',
  ],
  ["{{responseBodyMediaType}} {{expectedResponseBody.rawBody}}", 'application/json {"ok":true}'],
  ["{{assertJsonResponseBody}} {{needToComplete}} {{notes.length}}", "true true 1"],
  ["{{request.method}} {{request.url}}", "POST /things/a%20b?n=1&n=2"],
  ["{{#request.headers}}{{key}};{{/request.headers}}", "X-Note;Cookie;Content-Type;"],
  ['{{#escapeString}}"{{operationName}}\n{{/escapeString}}', '\\"addThing\\n'],
])("%s", async (template, expected) => {
  expect(await inMethod(template)).toBe(expected);
});

test("a body that was built from a schema is shown, but not marked for assertion", async () => {
  const template =
    "{{#expectedResponseBody}}shown{{/expectedResponseBody}} {{assertJsonResponseBody}}";
  expect(await inMethod(template, { of: "Missed Required Query Parameter n" })).toBe("shown false");
});

test("the escapes are those of the file's language", async () => {
  const template = "{{#headers}}{{escapedValue}}{{/headers}}";
  expect(await inMethod(template, { outputFileExtension: "kt" })).toBe('\\"<\\$>\\"');
});

test("the user's variables and header reach the template", async () => {
  const template =
    "{{fileHeaderComment}} {{customVariables.team.name}}{{#customVariables.slow}} slow{{/customVariables.slow}}";
  const options = {
    fileHeaderComment: "/* Mine */",
    templateVariables: { team: { name: "A&B" }, slow: "false" },
  };
  expect(await renderCustom(documentOf("a"), template, options)).toBe("/* Mine */ A&B");
});

test("text of the document is never read as a template", async () => {
  const template = "{{operationName}} {{#escapeString}}{{operationName}}{{/escapeString}}";
  expect(await renderCustom(documentOf("{{> x}}"), template)).toBe("{{> x}} {{> x}}");
});

test("a set of one's own lies under templates/, with partials in the folder or beside it", async () => {
  const customTemplateDir = tempFolder({
    "templates/kotest-kotlin/class.mustache": "{{> head}}: {{#methods}}{{> method}}{{/methods}}",
    "templates/kotest-kotlin/method.mustache": "{{httpMethod}}",
    "head.mustache": "{{className}}",
  });
  const files = await render(documentOf("a"), { customTemplateDir, templateSet: "kotest-kotlin" });
  expect(files).toEqual({ "ATest.kt": "ATest: get" });
});

test.each([
  ["one\n{{#methods}}\n", {}, /class\.mustache:3: Unclosed section "methods"\./],
  ["{{> method}}", {}, /\{\{> method\}\} needs a file method\.mustache in /],
  [
    "{{> method}}",
    { files: { "method.mustache": "\n{{/a}}" } },
    /method\.mustache:2: Unopened section "a"\./,
  ],
  ["{{> class}}", {}, /its partials include each other without end/],
  ["", { classTemplatePath: "other.mustache" }, /other\.mustache: there is no such file/],
  ["", { templateSet: "mine" }, /the set "mine" is your own, so it needs "outputFileExtension"/],
])("the faulty template %j is named with its fault", async (template, options, message) => {
  await expect(renderCustom(documentOf("a"), template, options)).rejects.toThrow(message);
});

test.each([
  ["fixes the Content-Type", 'type("application/json").body({{requestBody.rawBody}})', false],
  ["writes the media type", 'type("{{requestBodyMediaType}}").body({{requestBody.rawBody}})', true],
  ["sends no request", "", true],
])(
  "a template that %s gets the case about the media type only if it can send it",
  async (_, line, hasCase) => {
    const template = `{{#methods}}{{testCaseName}} ${line}\n{{/methods}}`;
    const options = [
      "customTemplateDir=.",
      "classTemplatePath=t.mustache",
      "outputFileExtension=txt",
    ];
    const requestBody = { content: { "application/json": { schema: { type: "integer" } } } };
    const app = project(
      { "/a": { post: { operationId: "a", requestBody } } },
      { "t.mustache": template },
    );
    const { stderr } = await app.run("--generator=template", ...options);
    expect(app.text("ATest.txt")).toContain("Invalid Type");
    expect(app.text("ATest.txt").includes("Unsupported Media Type")).toBe(hasCase);
    expect(stderr.includes("write {{requestBodyMediaType}} as the Content-Type")).toBe(!hasCase);
  },
);
