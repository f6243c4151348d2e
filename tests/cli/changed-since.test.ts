import { expect, test } from "bun:test";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TestGenerationRunner } from "../../src/index.ts";
import { runBinary } from "../support/cli.ts";
import { folderWith } from "../support/scratch.ts";

function buildDocument(maximum) {
  const json = (schema) => ({ content: { "application/json": { schema } } });
  const item = {
    type: "object",
    required: ["name"],
    properties: { id: { type: "integer", readOnly: true }, name: { type: "string" } },
  };
  const responses = { "2XX": json(item), default: { description: "" } };
  const resource = (name, most) => ({
    [`/${name}s`]: {
      post: { operationId: `make_${name}`, requestBody: json(item), responses },
    },
    [`/${name}s/{id}`]: {
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer" } }],
      get: {
        operationId: `get_${name}`,
        parameters: [{ name: "depth", in: "query", schema: { type: "integer", maximum: most } }],
        responses,
      },
      delete: { operationId: `delete_${name}`, responses },
    },
  });
  return { openapi: "3.1.0", paths: { ...resource("pot", maximum), ...resource("jug", 5) } };
}

const FILES = { "old.json": buildDocument(5), "new.json": buildDocument(3) };

/** It enforces the old maximum for pots, and none for jugs. */
function startApi() {
  const [items, requests] = [new Map(), []];
  let lastId = 0;
  const answer = (body, status) => Response.json(body ?? {}, { status });
  const make = (path, body) => {
    if (typeof body?.name !== "string") {
      return answer({}, 400);
    }
    const item = { id: ++lastId, name: body.name };
    items.set(`${path}/${item.id}`, item);
    return answer(item, 201);
  };
  const server = Bun.serve({
    port: 0,
    hostname: "127.0.0.1",
    async fetch(request) {
      const { method } = request;
      const { pathname, searchParams } = new URL(request.url);
      requests.push(`${method} ${pathname}`);
      if (method === "POST" && pathname.endsWith("s")) {
        return make(pathname, await request.json().catch(() => null));
      }
      if (pathname.startsWith("/pots") && !/^-?[0-5]$/.test(searchParams.get("depth") ?? "0")) {
        return answer({}, 400);
      }
      const isFound = method === "DELETE" ? items.delete(pathname) : items.has(pathname);
      return answer(items.get(pathname), isFound ? 200 : 404);
    },
  });
  return { items, requests, url: server.url.origin, [Symbol.dispose]: () => server.stop(true) };
}

test("a run tests what changed, with other operations as recipes, and keeps accepted findings", async () => {
  using api = startApi();
  const cwd = folderWith(FILES);
  const run = (...args) =>
    runBinary(["run", ...args, "--base-url", api.url, "--allow-writes", "--accepted", "a.yaml"], {
      cwd,
    });
  const readAccepted = () => readFileSync(join(cwd, "a.yaml"), "utf8");
  await run("old.json", "--accept-all");
  const accepted = readAccepted();
  expect(accepted).toContain("GET /jugs/{id}");

  api.requests.length = 0;
  const same = await run(
    "old.json",
    "--changed-since",
    "old.json",
    "--accept-all",
    "--min-reached=90",
  );
  expect([same.code, api.requests, readAccepted()]).toEqual([0, [], accepted]);
  expect(same.stderr).toContain("Changed since old.json: none of 6 operations.");

  api.items.clear();
  const changed = await run("new.json", "--changed-since", "old.json");
  expect([changed.code, api.items.size]).toEqual([1, 0]);
  expect(changed.stderr).toMatch(
    /1 of 6 operations\.\n {2}get_pot: maximum differs \(new\.json:\d+/,
  );
  expect(changed.stdout).toContain("does not enforce maximum: 3");
  expect(api.requests).toContain("POST /pots");
  expect(api.requests.join()).not.toContain("jugs");

  await run("new.json", "--changed-since", "old.json", "--accept-all");
  expect(readAccepted().split("\n")).toEqual(expect.arrayContaining(accepted.split("\n")));
});

test.each([
  ["test-suite-writer", { prune: true, preventOverwriteCases: false }],
  ["test-suite-writer", { writeMode: "OVERWRITE" }],
  ["test-suite-writer", { writeMode: "OVERWRITE", outputMode: "MULTIPLE_FILES", prune: true }],
  ["har", {}],
  ["postman", { setUp: true }],
  ["template", { templateSet: "pytest", prune: true }],
  ["template", { templateSet: "pytest", prune: true, setUp: true }],
])("%s %j writes what changed, and loses nothing else", async (generator, generatorOptions) => {
  const folder = folderWith(FILES);
  const write = async (name, out, changedSince) => {
    const outputDir = join(folder, out);
    const config = {
      generator,
      generatorOptions,
      outputDir,
      testGenerationSettings: { changedSince },
    };
    await new TestGenerationRunner().write(join(folder, name), config);
    return readdirSync(outputDir)
      .sort()
      .map((file) => `${file}\n${readFileSync(join(outputDir, file), "utf8")}`);
  };
  const base = join(folder, "old.json");
  const alone = await write("new.json", "alone", base);
  expect(alone.join()).toContain("depth");
  expect(alone.join()).not.toContain("/jugs");
  expect(await write("new.json", "alone", base)).toEqual(alone);

  const before = await write("old.json", "saved");
  expect(await write("old.json", "saved", base)).toEqual(before);
  expect(await write("new.json", "saved", base)).toEqual(await write("new.json", "whole"));
});

test("a case of the user's own outlives writeMode=OVERWRITE, where its operation has not changed", async () => {
  const outputDir = folderWith(FILES);
  const file = join(outputDir, "test-suites.json");
  const testCases = [{ name: "Mine", expectedStatusCode: 400 }];
  writeFileSync(
    file,
    JSON.stringify({ get_jug: { path: "/jugs/{id}", method: "GET", testCases } }),
  );
  await new TestGenerationRunner().write(join(outputDir, "new.json"), {
    outputDir,
    generatorOptions: { writeMode: "OVERWRITE" },
    testGenerationSettings: { changedSince: join(outputDir, "old.json") },
  });
  const saved = JSON.parse(readFileSync(file, "utf8"));
  expect([Object.keys(saved), saved.get_jug.testCases]).toEqual([
    ["get_jug", "get_pot"],
    testCases,
  ]);
});
