import { expect, test } from "bun:test";
import { resolveConfig } from "../../src/config/config.ts";
import { createContainer } from "../../src/container.ts";
import { openJob } from "../../src/jobs/job.ts";
import { SearchCache } from "../../src/search/search-cache.ts";

const resultOf = (count) => ({ found: Array(count).fill({}), log: { visited: [{}] } });

test("a full cache drops the search that has gone unused for longest", () => {
  const cache = new SearchCache(10);
  const [first, second, third] = [{}, {}, {}];
  cache.add(first, "json", resultOf(3));
  cache.add(second, "json", resultOf(3));
  cache.find(first, "json");
  cache.add(third, "json", resultOf(3));
  const isKept = [first, second, third].map((schema) => cache.find(schema, "json") !== undefined);
  expect(isKept).toEqual([true, false, true]);
});

test("a search on another wire takes the place of the earlier one", () => {
  const cache = new SearchCache(10);
  const [schema, other] = [{}, {}];
  cache.add(other, "json", resultOf(3));
  cache.add(schema, "json", resultOf(3));
  cache.add(schema, "query", resultOf(3));
  expect(cache.find(schema, "json")).toBeUndefined();
  expect(cache.find(other, "json")).toBeDefined();
});

test("an operation that gets a remembered search has the same gaps as the first", async () => {
  const text = { type: "string", minLength: 2, maxLength: 5 };
  const properties = Object.fromEntries([..."abcdefgh"].map((name) => [name, { ...text }]));
  const schema = { $ref: "#/components/schemas/Wide" };
  const post = () => ({ requestBody: { content: { "application/json": { schema } } } });
  const content = {
    openapi: "3.1.0",
    info: { title: "Things", version: "1" },
    paths: { "/a": { post: post() }, "/b": { post: post() } },
    components: { schemas: { Wide: { type: "object", properties } } },
  };
  const options = resolveConfig({ testGenerationSettings: { maxTestCasesPerOperation: 6 } });
  const { generation, document } = await openJob(createContainer(), options, { content });
  const [first, second] = [...generation.suites(document)].map(({ ledger, suite }) =>
    ledger.entries(suite.testCases).map(({ constraint, note }) => `${constraint.pointer} ${note}`),
  );
  expect(first.join()).toContain("outgrew maxTestCasesPerOperation");
  expect(second).toEqual(first);
});
