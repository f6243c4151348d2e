import { expect, test } from "bun:test";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { resolveConfig } from "../../src/config/config.ts";
import { createContainer } from "../../src/container.ts";
import { openJob } from "../../src/jobs/job.ts";
import { fixture } from "../support/cli.ts";
import { folderWith } from "../support/scratch.ts";

const open = (input, config = {}) => openJob(createContainer(), resolveConfig(config), input);

/** Every case with its request, and the pointers of what it breaks. */
function listCases({ generation, document }) {
  const cases = [...generation.suites(document)].flatMap(
    ({ operation, suite, encode, evidenceOf }) =>
      suite.testCases.map((testCase) => ({
        operation: [operation.name, operation.pointer, operation.serverUrl],
        request: encode(testCase),
        pointers: evidenceOf(testCase)?.constraints.map(({ pointer }) => pointer),
      })),
  );
  expect(generation.report.errors).toEqual([]);
  expect(cases.length).toBeGreaterThan(0);
  return cases;
}

test("a document of many files comes back without them, as it was after its overlay", async () => {
  const folder = folderWith({
    "overlay.json": { overlay: "1.0.0", actions: [{ target: "$.info.title", update: "Mended" }] },
  });
  cpSync(fixture("library/split"), folder, { recursive: true });
  const config = { overlays: [join(folder, "overlay.json")] };
  const job = await open({ path: join(folder, "openapi.yaml") }, config);
  const snapshot = job.document.snapshot();
  rmSync(folder, { recursive: true });

  const again = await open(
    { snapshot },
    { ...config, testGenerationSettings: { changedSince: "HEAD" } },
  );
  expect(again.document.title).toBe("Mended");
  expect(listCases(again)).toEqual(listCases(job));
});

test("it keeps what JSON would lose", async () => {
  const job = await open({
    text: `swagger: "2.0"
paths:
  /a:
    post:
      operationId: 007
      parameters:
        - in: body
          schema:
            properties:
              __proto__: &big { type: integer, maximum: 9007199254740993, minimum: -.inf }
              same: *big
              list: { enum: [[same, 0], [number]] }
`,
  });
  const again = await open({ snapshot: job.document.snapshot() });
  expect(again.document.operations[0].name).toBe("007");
  expect(listCases(again)).toEqual(listCases(job));
});

test("a downloaded document comes back without the network, and holds no credential", async () => {
  const server = Bun.serve({
    port: 0,
    hostname: "127.0.0.1",
    fetch({ url, headers }) {
      const $ref = `http://part:secret-1@${headers.get("host")}/limit.json`;
      return Response.json(
        url.includes("/api.json")
          ? {
              openapi: "3.1.0",
              servers: [{ url: "/v1" }],
              paths: { "/a": { get: { parameters: [{ $ref }] } } },
            }
          : { name: "limit", in: "query", schema: { type: "integer" } },
      );
    },
  });
  const job = await open(
    { path: `http://me:secret-2@${server.url.host}/api.json?key=secret-3` },
    { parserSettings: { headers: { "X-Key": "secret-4" } } },
  ).finally(() => server.stop(true));
  const snapshot = job.document.snapshot();
  expect(String(gunzipSync(Buffer.from(snapshot, "base64")))).not.toContain("secret");
  expect(listCases(await open({ snapshot }))).toEqual(listCases(job));
});

test("a damaged snapshot is refused", async () => {
  await expect(open({ snapshot: "H4sIAAAA" })).rejects.toThrow("The saved document is damaged");
});
