import { expect, test } from "bun:test";
import { resolveConfig } from "../../src/config/config.ts";
import { createContainer } from "../../src/container.ts";
import { openJob } from "../../src/jobs/job.ts";

const FIRST_SCHEMA = "#/paths/~1a/post/requestBody/content/application~1json/schema";
const post = (schema) => ({
  post: { requestBody: { content: { "application/json": { schema } } }, responses: {} },
});

async function open(paths, components = {}) {
  const content = { openapi: "3.1.0", info: { title: "Things", version: "1" }, paths, components };
  return openJob(createContainer(), resolveConfig(), { content });
}

const readSchema = (operation) => operation.requestBody.content[0].schema;

test("a released operation forgets its own schemas, and keeps the shared ones", async () => {
  const inline = { properties: { name: { $ref: "#/components/schemas/Name" } } };
  const { document } = await open({ "/a": post(inline) }, { schemas: { Name: { maxLength: 3 } } });
  const [operation] = document.operations;
  const before = readSchema(operation);
  operation.release();
  expect(readSchema(operation)).not.toBe(before);
  expect(readSchema(operation)).toEqual(before);
  expect(readSchema(operation).properties.name).toBe(before.properties.name);
});

test("a schema that a reference leads to stays one object, although it is written inside an operation", async () => {
  const first = { properties: { next: { $ref: FIRST_SCHEMA } } };
  const { document } = await open({ "/a": post(first), "/b": post({ $ref: FIRST_SCHEMA }) });
  const [a, b] = document.operations;
  const before = readSchema(a);
  a.release();
  expect(readSchema(b)).toBe(before);
});
