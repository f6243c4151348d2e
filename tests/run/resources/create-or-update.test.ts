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

const SIZE = { type: "integer", minimum: 1, maximum: 9 };
const SHAPES = {
  ...documentWith({}),
  paths: {
    "/shapes": {
      post: {
        requestBody: jsonBody({ type: "object", required: ["size"], properties: { size: SIZE } }),
        responses,
      },
    },
    "/shapes/{id}": { parameters, delete: { responses } },
  },
};
const ODD_SHAPE = 777;

/** Every size out of range means one and the same shape. `answerOdd` gives the status for it. */
function serveShapes(shapes, answerOdd) {
  let lastId = 0;
  return serve(async ({ method, path, body }) => {
    if (method === "DELETE") {
      return shapes.delete(Number(path.split("/")[2])) ? 204 : 404;
    }
    const size = tryParseJson(body)?.size;
    if (method !== "POST" || !Number.isInteger(size)) {
      return 400;
    }
    const id = size >= 1 && size <= 9 ? ++lastId : ODD_SHAPE;
    const isNew = !shapes.has(id);
    shapes.add(id);
    return Response.json({ id }, { status: id === ODD_SHAPE ? await answerOdd(isNew) : 201 });
  });
}

test("an item is removed although a get-or-create named it before its creation was answered", async () => {
  const shapes = new Set();
  const wasFound = Promise.withResolvers();
  const server = serveShapes(shapes, async (isNew) => {
    if (!isNew) {
      setTimeout(wasFound.resolve, 100);
      return 200;
    }
    await wasFound.promise;
    return 201;
  });
  const settings = { allowWrites: true };
  const { cleanUp } = await runStudio(server, settings, { document: SHAPES });
  expect([[...shapes], cleanUp.leftBehind]).toEqual([[], []]);
});

test("a 201 for an item that was found before the request was sent does not make it the run's own", async () => {
  const shapes = new Set([ODD_SHAPE]);
  let count = 0;
  const server = serveShapes(shapes, () => (count++ === 0 ? 200 : 201));
  await runStudio(server, { allowWrites: true, concurrency: 1 }, { document: SHAPES });
  expect(count).toBeGreaterThan(1);
  expect([...shapes]).toEqual([ODD_SHAPE]);
});
