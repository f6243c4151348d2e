import { afterAll, expect, test } from "bun:test";
import { tryParseJson } from "../../../src/data/json.ts";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, serve, stopServers } from "../support.ts";
import { listReached, runStudio } from "./support.ts";

afterAll(stopServers);

const responses = { default: { description: "" } };
const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
const requestBody = jsonBody({
  type: "object",
  required: ["name"],
  properties: { name: { type: "string" }, pages: { type: "integer", maximum: 9 } },
});
const DOCUMENT = {
  ...documentWith({}),
  paths: {
    "/drafts/{id}/notes": { parameters, post: { operationId: "addNote", requestBody, responses } },
    "/drafts": { post: { operationId: "saveDraft", requestBody, responses } },
    "/drafts/{id}": { parameters, get: { responses }, delete: { responses } },
  },
};

/** It has one draft at a time, which a POST overwrites, and it forgets the maximum. */
function serveOneDraft() {
  let draft = null;
  let lastId = 0;
  const create = (name, isNote) => {
    if (typeof name !== "string") {
      return 400;
    }
    if (isNote) {
      return 204;
    }
    draft = { id: draft?.id ?? ++lastId, name };
    return Response.json(draft);
  };
  return serve(({ method, path, body }) => {
    const [, , id, notes] = path.split("/");
    if (id !== undefined && Number(id) !== draft?.id) {
      return 404;
    }
    if (method === "POST") {
      return create(tryParseJson(body)?.name, notes !== undefined);
    }
    if (id === undefined || notes !== undefined) {
      return 405;
    }
    if (method === "DELETE") {
      draft = null;
      return 204;
    }
    return Response.json(draft);
  });
}

test("a shared item is made anew once a later creation with its id has been removed", async () => {
  const settings = { allowWrites: true, concurrency: 1 };
  const report = await runStudio(serveOneDraft(), settings, { document: DOCUMENT });
  expect(listReached(report)).toContain("GET /drafts/{id}");
});
