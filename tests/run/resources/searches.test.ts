import { afterEach, expect, test } from "bun:test";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, serve, stopServers } from "../support.ts";
import { runStudio } from "./support.ts";

afterEach(stopServers);

const responses = { 200: { description: "" } };
const parameters = [{ name: "id", in: "path", required: true, schema: { type: "string" } }];
const properties = { queue_id: { type: "string" }, limit: { type: "integer" } };
const requestBody = jsonBody({ type: "object", required: ["queue_id"], properties });
const paths = {
  "/queues": { get: { responses } },
  "/queues/{id}/get_jobs": { post: { parameters, requestBody, responses } },
  "/jobs/fetch": { post: { requestBody, responses } },
};

test.each([false, true])(
  "a POST that searches names a found item only if allowWrites is set: %p",
  async (allowWrites) => {
    const api = serve(() => Response.json([{ id: "their-queue" }]));
    await runStudio(api, { allowWrites }, { document: documentWith({}, { paths }) });
    const posts = api.requests.filter(({ method }) => method === "POST");
    expect(posts.length).toBeGreaterThan(10);
    expect(posts.some(({ path }) => path.includes("their-queue"))).toBe(allowWrites);
    expect(posts.some(({ body }) => body.includes("their-queue"))).toBe(allowWrites);
  },
);
