import { afterAll, describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { jsonpath } from "json-p3";
import { parse } from "yaml";
import { createContainer, generateSuites, REPORTER } from "../../src/index.ts";
import { OverlayReporter } from "../../src/run/reporters/overlay-reporter.ts";
import { runBinary, tempFolder } from "../support/cli.ts";
import { runHere } from "./client/support.ts";
import { answerKennel, describeKennel } from "./overlay-documents.ts";
import { serve, stopServers } from "./support.ts";

afterAll(stopServers);

function merge(target, update) {
  for (const [key, value] of Object.entries(update)) {
    expect(typeof target[key]).not.toBe("object");
    target[key] = value;
  }
}

function apply(document, { actions }) {
  const mended = JSON.parse(JSON.stringify(document));
  for (const { target, update, remove } of actions) {
    const { nodes } = jsonpath.query(target, mended);
    expect([target, nodes.length]).toEqual([target, 1]);
    const [{ value, location }] = nodes;
    if (remove) {
      delete location.slice(0, -1).reduce((node, key) => node[key], mended)[location.at(-1)];
    } else {
      merge(value, update);
    }
  }
  return mended;
}

/** `required` stands for what a run's repairs would have found out, by the name of the operation. */
async function mend(document, answer, required = {}) {
  const server = serve(answer);
  const path = join(tempFolder(), "overlay.yaml");
  const render = (report, tested) => {
    const operations = report.operations.map((one) => ({
      ...one,
      requiredInputs: required[one.operationName],
    }));
    return new OverlayReporter().render({ ...report, operations }, tested);
  };
  const container = createContainer().replace(REPORTER, { id: "overlay", render });
  const testGenerationSettings = { includeValidCase: true };
  const { report } = await runHere(
    document,
    server,
    { reports: { overlay: path } },
    { container, testGenerationSettings },
  );
  expect(report.errors).toEqual([]);
  const text = readFileSync(path, "utf8");
  const mended = apply(document, parse(text));
  const again = await runHere(mended, server, {}, { testGenerationSettings });
  const listTitles = ({ findings }) => findings.map(({ title }) => title);
  return { text, mended, before: listTitles(report), after: listTitles(again.report) };
}

async function listRequests(document) {
  const { suites } = await generateSuites(document);
  return suites.flatMap(({ testCases }) => testCases.map(({ name, body }) => [name, body]));
}

const ANSWERS = (schema) => ({
  200: { description: "", content: { "application/json": { schema } } },
});
const documentOf = (paths, schemas) => ({
  openapi: "3.1.0",
  info: { title: "Things", version: "1" },
  paths,
  components: { schemas },
});

describe.each(["2.0", "3.0", "3.1"])("in OpenAPI %s", (version) => {
  const schemasOf = (document) => document.definitions ?? document.components.schemas;

  test("the mended document says what the server does, and demands the same of requests", async () => {
    const document = describeKennel(version);
    const { text, mended, before, after } = await mend(document, answerKennel);
    expect([before.length, after]).toEqual([10, []]);
    expect(before.filter((title) => !text.includes(title))).toEqual([]);
    expect(await listRequests(mended)).toEqual(await listRequests(document));
    expect(schemasOf(mended)).toMatchObject({ Pet: schemasOf(document).Pet });
    expect(schemasOf(mended).Owner.properties.first).toEqual({
      $ref: expect.stringMatching(/PetResponse$/),
    });
    expect(schemasOf(mended).PetResponse).toEqual({
      type: "object",
      required: ["name"],
      properties: expect.any(Object),
    });

    const cwd = tempFolder({ "api.json": JSON.stringify(mended) });
    const { code, stdout, stderr } = await runBinary(["validate", "api.json"], { cwd });
    expect([code, stdout + stderr]).toEqual([0, expect.not.stringContaining("api.json:")]);
  });

  test("an input that the server needs is required of that operation alone", async () => {
    const document = describeKennel(version);
    const { mended } = await mend(document, () => 500, {
      addPet: [
        { in: "body", key: "/tags/0/label" },
        { in: "header", key: "X-Kennel" },
      ],
      getOwner: [{ in: "query", key: "page" }],
    });
    const listMissed = async (one) =>
      (await listRequests(one)).map(([name]) => name).filter((name) => /Missed/.test(name));
    const known = await listMissed(document);
    expect((await listMissed(mended)).filter((name) => !known.includes(name)).join("\n")).toMatch(
      /^(?=.*page)(?=.*X-Kennel)(?=.*tags)(?=.*label)/s,
    );
    expect([schemasOf(mended), mended.paths["/owner"].parameters]).toEqual([
      schemasOf(document),
      document.paths["/owner"].parameters,
    ]);
  });
});

test("a leak and a crash are left for the server to mend", async () => {
  const user = {
    properties: { password: { type: "string", writeOnly: true } },
    additionalProperties: false,
  };
  const document = documentOf({
    "/user": { get: { responses: ANSWERS(user) } },
    "/crash": { get: { responses: ANSWERS({}) } },
  });
  const { text, mended, before, after } = await mend(document, ({ path }) =>
    path === "/user" ? Response.json({ password: "sesame", hash: "1" }) : 500,
  );
  expect([mended, after]).toEqual([document, before]);
  expect(text).toMatch(/^# Not mended.*\n# - .* has properties that the document forbids\n/);
});

test("a schema of requests that cannot be copied is left alone, but for its read-only parts", async () => {
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const alias = { type: "string" };
  const schemas = {
    Pet: { oneOf: [ref("Cat")], discriminator: { propertyName: "kind" } },
    Cat: {
      required: ["id"],
      properties: {
        id: { readOnly: true },
        born: { type: "string", readOnly: true },
        name: { type: "string" },
      },
    },
  };
  const document = documentOf(
    {
      "/pet": {
        get: { responses: ANSWERS(ref("Pet")) },
        put: { requestBody: ANSWERS(ref("Pet"))[200], responses: { 400: { description: "" } } },
      },
      "/name": {
        get: { parameters: [{ name: "q", in: "query", schema: alias }], responses: ANSWERS(alias) },
      },
    },
    schemas,
  );
  const { mended } = await mend(document, ({ method, path }) =>
    method === "GET" ? Response.json(path === "/pet" ? { born: null, name: null } : null) : 400,
  );
  const born = { type: ["string", "null"], readOnly: true };
  expect(mended.components.schemas).toEqual({
    ...schemas,
    Cat: { properties: { ...schemas.Cat.properties, born } },
  });
  expect(mended.paths).toEqual(document.paths);
});
