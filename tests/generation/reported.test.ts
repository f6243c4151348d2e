import { expect, test } from "bun:test";
import { fixture } from "../support/cli.ts";
import { generate } from "../support/generate.ts";

// Each input rebuilds a public bug report against a similar tool; its first line links the report.

async function reported(name) {
  const { cases, report } = await generate(fixture(`reported/${name}.yaml`), {
    includeValidCase: true,
  });
  expect(report.errors).toEqual([]);
  const wrong = cases.filter(({ expectedStatusCode }) => expectedStatusCode >= 400);
  const bodies = wrong
    .map(({ body }) => body)
    .filter((body) => typeof body === "object" && body !== null);
  return { cases, wrong, bodies, valid: cases.find(({ rule }) => rule === null) };
}

const queryOf = ({ request }) => new URL(request.url, "http://localhost").searchParams;
const formOf = ({ request }) => new Response(request.body, { headers: request.headers }).formData();
const brokenIn = (wrong, text) =>
  wrong.filter(({ evidence }) =>
    evidence.constraints.some(({ pointer }) => pointer.includes(text)),
  );

test("nullable beside allOf", async () => {
  const { valid, bodies } = await reported("nullable-allof-ref");
  expect(valid.body.owner.name).toMatch(/./);
  expect(bodies.filter(({ owner }) => owner === null)).toEqual([]);
  expect(bodies.some((body) => !("owner" in body))).toBe(true);
  expect(bodies).toContainEqual({ ...valid.body, owner: {} });
});

test("anyOf of bare required lists", async () => {
  const { valid, wrong } = await reported("anyof-required-only");
  const isComplete = (body) => "login" in body && ("pin" in body || "badge" in body);
  const missing = wrong
    .filter(({ name }) => name.includes("Missed Required Object"))
    .map(({ body }) => body);
  expect(isComplete(valid.body)).toBe(true);
  expect(missing.filter(isComplete)).toEqual([]);
  expect(missing).toContainEqual({ login: valid.body.login });
});

test("a discriminator mapping", async () => {
  const { valid, bodies } = await reported("discriminator-mapping");
  const isCard = ({ kind, last4, days }) =>
    kind === "card" && typeof last4 === "string" && /^\d{4}$/.test(last4) && days === undefined;
  const isBill = ({ kind, last4, days }) =>
    kind === "bill" && Number.isInteger(days) && days >= 1 && last4 === undefined;
  expect(isCard(valid.body) || isBill(valid.body)).toBe(true);
  expect(bodies.filter((body) => isCard(body) || isBill(body))).toEqual([]);
  expect(bodies.some((body) => !("kind" in body))).toBe(true);
});

test("recursion through an optional array", async () => {
  const { valid, wrong, bodies } = await reported("recursive-children");
  expect(Object.keys(valid.body).sort()).toEqual(["code", "title"]);
  expect(wrong.length).toBeLessThan(500);
  expect(bodies.some((body) => !("code" in body))).toBe(true);
  expect(bodies.some(({ title }) => title?.length > 30)).toBe(true);
});

test("an inline flag in a pattern", async () => {
  const { valid, wrong } = await reported("pattern-inline-flag");
  const refOf = (testCase) =>
    ({ ...testCase.pathParams, ...testCase.queryParams, ...testCase.body }).ref;
  expect(refOf(valid)).toMatch(/^(?=.{6,20}$)(sku|ean)-[a-z0-9]+$/i);
  expect(brokenIn(wrong, "/pattern").map(refOf)).toEqual([
    expect.not.stringMatching(/^(sku|ean)-[a-z0-9]+$/i),
  ]);
});

test("an exclusive bound on a float", async () => {
  const { valid, wrong } = await reported("exclusive-float32-31");
  expect(Math.fround(Number(queryOf(valid).get("scale")))).toBeGreaterThan(0);
  expect(
    brokenIn(wrong, "exclusiveMinimum").map((testCase) => queryOf(testCase).get("scale")),
  ).toEqual(["0"]);
});

test("multipleOf in cents", async () => {
  const { valid, wrong } = await reported("multipleof-cents");
  const judge = ({ request }) => {
    const [, text] = /"fee":([^,}]+)/.exec(request.body);
    return {
      inRange: Number(text) >= 0.58 && Number(text) <= 999.99,
      isCents: /^-?\d+(\.\d\d?)?$/.test(text),
    };
  };
  expect(judge(valid)).toEqual({ inRange: true, isCents: true });
  expect(brokenIn(wrong, "multipleOf").map(judge)).toEqual([{ inRange: true, isCents: false }]);
  expect(brokenIn(wrong, "imum").map(judge)).toEqual(
    Array(2).fill({ inRange: false, isCents: true }),
  );
});

test("the edges of int64", async () => {
  const { valid, wrong, cases } = await reported("int64-edges");
  const serialOf = ({ request }) => BigInt(/"serial":(-?\d+)[,}]/.exec(request.body)[1]);
  expect(BigInt.asIntN(64, serialOf(valid))).toBe(serialOf(valid));
  expect(brokenIn(wrong, "imum").map(serialOf)).toEqual([2n ** 63n, -(2n ** 63n) - 1n]);
  for (const { request } of cases) {
    expect(request.body ?? "").not.toMatch(/9223372036854776000|\de[+\d]/);
  }
});

test("strings in a URL", async () => {
  const { wrong } = await reported("string-params-on-wire");
  const queries = wrong.map(queryOf);
  expect(
    queries.filter((query) => query.has("q") && /^[1-9]\d*$/.test(query.get("page") ?? "1")),
  ).toEqual([]);
  expect(queries.some((query) => !query.has("q"))).toBe(true);
  expect(queries.some((query) => query.get("page") === "0")).toBe(true);
});

test("a path parameter beside a collection route", async () => {
  const { wrong } = await reported("path-param-sibling-route");
  for (const { request } of wrong) {
    expect(request.url).toMatch(/^\/rooms\/(?!\.\.?$)[^/%]+$/);
  }
  expect(wrong.map(({ request }) => request.url)).toContain("/rooms/abc");
});

test("an integer header", async () => {
  const { valid, wrong, cases } = await reported("integer-header");
  const headersOf = ({ request }) => Object.fromEntries(request.headers);
  for (const value of cases.map(headersOf).flatMap(Object.values)) {
    expect(value).toMatch(/^[!-~]([ -~]*[!-~])?$/);
  }
  expect(headersOf(valid)).toMatchObject({
    "X-Shard": expect.stringMatching(/^\d+$/),
    "X-Trace": expect.stringMatching(/^.{2,8}$/),
  });
  expect(wrong.map((testCase) => headersOf(testCase)["X-Shard"])).toEqual(
    expect.arrayContaining([undefined, "abc"]),
  );
  expect(wrong.filter(({ name }) => /X-Trace.*Type/.test(name))).toEqual([]);
});

test("a binary multipart field", async () => {
  const { valid, wrong } = await reported("multipart-binary");
  const form = await formOf(valid);
  expect([form.get("scan").name, form.has("pages")]).toEqual(["scan.bin", true]);
  expect(wrong.map(({ name }) => name).filter((name) => name.includes("scan"))).toEqual([
    "Incorrect Request Body: Missed Required Object Properties scan",
  ]);
  expect(
    await Promise.all(
      brokenIn(wrong, "imum").map(async (testCase) => (await formOf(testCase)).get("pages")),
    ),
  ).toEqual(["51", "0"]);
});

test("a required form without required fields", async () => {
  const { valid, wrong } = await reported("form-required-no-fields");
  expect(valid.request.body).toMatch(/^depth=[\d.]+$/);
  expect(
    wrong.filter(({ name }) => name.startsWith("Incorrect")).map(({ request }) => request.body),
  ).toEqual(["depth=abc"]);
});

test("on, off, YES and NO in YAML", async () => {
  const { valid, bodies } = await reported("yaml-on-off-words");
  const isValid = ({ on, confirmed }) =>
    ["on", "off"].includes(on) && ["YES", "NO"].includes(confirmed);
  expect([Object.keys(valid.body).sort(), isValid(valid.body)]).toEqual([
    ["confirmed", "on"],
    true,
  ]);
  expect(bodies.filter((body) => isValid(body) || "true" in body)).toEqual([]);
});

test("optional security", async () => {
  const { wrong } = await reported("optional-security");
  const refused = wrong.filter(
    ({ expectedStatusCode }) => expectedStatusCode === 401 || expectedStatusCode === 403,
  );
  expect([...new Set(refused.map(({ path }) => path))]).toEqual(["/drafts"]);
  expect(refused.some(({ headers }) => headers.length === 0)).toBe(true);
});
