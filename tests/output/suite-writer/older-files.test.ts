import { expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { caseIn, namesIn, operation, project, TOO_HIGH, TOO_LOW } from "../project.ts";

const CYRILLIC = "\xcf\xf0\xe8\xe2\xe5\xf2 \xd0\xb8";
const SHIFT_JIS = "\x83\x65\x83\x58\x83\x67\x81\x40";
const withName = (name) => ({
  get: { ...operation("a").get, parameters: [{ name, in: "query", required: true }] },
});

test.each([
  [
    "JSON",
    "test-suites.json",
    (text, note) => text.replace('"name":', `"note": "${note}", "name":`),
  ],
  [
    "YAML",
    "test-suites.yaml",
    (text, note) => `# ${note}\n${text.replace("- name:", `- note: ${note}\n      name:`)}`,
  ],
])(
  "a merge keeps the bytes of a %s file in any code page, and escapes what it adds",
  async (format, name, edit) => {
    const app = project({ "/a": operation("a") });
    await app.run(`format=${format}`);
    const note = `${CYRILLIC} ${SHIFT_JIS}`;
    app.save(Buffer.from(edit(app.text(name), note), "latin1"), name);
    app.setPaths({ "/a": withName("größe") });
    expect((await app.run(`format=${format}`)).code).toBe(0);
    expect(readFileSync(app.path(name), "latin1").split(note)).toHaveLength(
      format === "JSON" ? 2 : 3,
    );
    expect(namesIn(app.data(name).a)).toContain("Missed Required Query Parameter größe");
  },
);

test("a file that has one text in two encodings is refused, and left alone", async () => {
  const app = project({ "/a": operation("a") });
  await app.run();
  const bytes = Buffer.from(`// \xe9 \xc3\xa9\n${app.text()}`, "latin1");
  app.save(bytes);
  app.setPaths({ "/a": operation("a", { minimum: 1 }) });
  expect(await app.run()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("mixes UTF-8 with another"),
  });
  expect(readFileSync(app.path("test-suites.json"))).toEqual(bytes);
});

test("cases that repeat a name are kept and judged, until the name is no longer generated", async () => {
  const app = project({ "/a": operation("a") });
  await app.run();
  const data = app.data();
  const repeats = [500, 5].map((limit) => ({
    ...caseIn(data.a, TOO_HIGH),
    queryParams: { limit },
  }));
  data.a.testCases.push(...repeats);
  app.save(JSON.stringify(data));
  const { stderr } = await app.run("prune=true", "preventOverwriteCases=false");
  expect(app.data()).toEqual(data);
  expect(stderr).toContain("Outdated:   1 case");
  app.setPaths({ "/a": operation("a", { minimum: 1 }) });
  await app.run("prune=true");
  expect(namesIn(app.data().a).filter((name) => [TOO_HIGH, TOO_LOW].includes(name))).toEqual([
    TOO_LOW,
  ]);
});

const FORGED_KEY = { key: "X-Key", value: "some_really_invalid_api_key" };
const token = (value) => ({ key: "authorization", value });
const scopes = (...held) => ({
  authorizationScopes: [{ name: "oauth", type: "oauth2", scopes: held }],
});

test.each([
  ["the placeholder of another entry", token("<oauth:[read]>"), scopes("read"), 1],
  [
    "a token with more scopes than another entry needs",
    token("<oauth:[read,write]>"),
    scopes("read", "write"),
    1,
  ],
  ["the configured token of another entry", token("Bearer real"), {}, 1],
  ["a token with too few scopes", token("<oauth:[]>"), scopes(), 0],
  ["a token that the user wrote", token("Bearer expired"), {}, 0],
])("a saved 401 case with %s is judged", async (_, header, other, code) => {
  const app = project();
  const flows = { clientCredentials: { tokenUrl: "/token", scopes: { read: "", write: "" } } };
  const securitySchemes = {
    key: { type: "apiKey", in: "header", name: "X-Key" },
    oauth: { type: "oauth2", flows },
  };
  const document = {
    openapi: "3.0.3",
    info: { title: "T", version: "1" },
    paths: { "/a": operation("a") },
    security: [{ key: [] }, { oauth: ["read"] }],
    components: { securitySchemes },
  };
  writeFileSync(join(app.cwd, "api.json"), JSON.stringify(document));
  const setting = "--setting=validSecurityValues.oauth=Bearer real";
  await app.run(setting);
  const data = app.data();
  const headers = [FORGED_KEY, header];
  Object.assign(caseIn(data.a, "Invalid X-Key API key security"), {
    headers,
    securityValues: { headers, other },
  });
  app.save(JSON.stringify(data));
  const check = await app.run(setting, "--check");
  expect(check.code).toBe(code);
  expect(
    check.stderr.includes("expects 401, but its credentials satisfy the security entry oauth"),
  ).toBe(code === 1);
});
