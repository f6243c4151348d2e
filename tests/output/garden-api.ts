import { jsonBody, serve } from "../run/support.ts";
import { runBinary, tempFolder } from "../support/cli.ts";

export const TOKEN = "s3cret-garden-token";

const text = { type: "string" };
const inPath = (name, schema = text) => [{ name, in: "path", required: true, schema }];
const operation = (operationId, properties, required = []) => ({
  operationId,
  responses: { 200: { description: "OK" } },
  ...(properties && { requestBody: jsonBody({ type: "object", required, properties }) }),
});

/** It declares no credential, and leaves out much that the server demands. */
export const GARDEN = {
  openapi: "3.1.0",
  info: { title: "Garden", version: "1" },
  paths: {
    "/pots": {
      get: operation("listPots"),
      post: operation("createPot", { name: text, colour: text }, ["name"]),
    },
    "/pots/{id}": {
      parameters: inPath("id"),
      get: operation("getPot"),
      delete: operation("deletePot"),
    },
    "/pots/{id}/neighbour": {
      parameters: inPath("id"),
      put: operation("setNeighbour", { other: text }, ["other"]),
    },
    "/plants": { post: operation("createPlant", { name: text, pot_id: text }, ["name"]) },
    "/plants/{id}": {
      parameters: inPath("id", { type: "integer" }),
      delete: operation("deletePlant"),
    },
    "/archive/plants/{id}": {
      parameters: inPath("id", { type: "integer" }),
      delete: operation("deleteArchivedPlant"),
    },
    "/me/sheds": { post: operation("createShed", { name: text }, ["name"]) },
    "/sheds": { get: operation("listSheds") },
    "/sheds/{name}": {
      parameters: inPath("name"),
      get: operation("getShed"),
      delete: operation("deleteShed"),
    },
    "/sheds/{name}/door": { parameters: inPath("name"), get: operation("getDoor") },
    "/echo": {
      get: { ...operation("echo"), parameters: [{ name: "word", in: "query", schema: text }] },
    },
  },
};

const answer = (status, body = {}) => Response.json(body, { status });
const refuse = (field, message) => answer(400, { errors: [{ field, message }] });
/** The archive numbers its plants on its own, so each new plant's id is also that of an archived one. */
const storedData = (sheds) => ({
  sheds: { ...sheds },
  pots: { a: { name: "a" } },
  plants: {},
  archive: Object.fromEntries(Array.from({ length: 500 }, (_, id) => [id, {}])),
});

/** A pot's `{id}` is its slug, not its id. `reached` gathers the routes that were answered with 2xx. */
export function startGarden(sheds = {}) {
  const data = storedData(sheds);
  const reached = new Set();
  let count = 0;
  const remove = (things, id) => answer(id in things && delete things[id] ? 200 : 404);

  const routes = {
    "GET /pots": () =>
      answer(
        200,
        Object.keys(data.pots).map((slug) => ({ slug })),
      ),
    "POST /pots": ({ body: { name, colour } }) => {
      if (colour !== "terracotta") {
        return refuse("colour", 'colour must be "terracotta"');
      }
      const slug = `pot-${name}`;
      data.pots[slug] = { name };
      return answer(201, { id: `row-${++count}`, slug, name });
    },
    "GET /pots/{}": ({ id }) =>
      id in data.pots ? answer(200, { slug: id, ...data.pots[id] }) : answer(404),
    "DELETE /pots/{}": ({ id }) => remove(data.pots, id),
    "PUT /pots/{}/neighbour": ({ id, body: { other } }) =>
      answer(id in data.pots && other in data.pots && other !== id ? 200 : 409),
    "POST /plants": ({ body: { name, pot_id } }) => {
      if (typeof pot_id !== "string") {
        return refuse("pot_id", "pot_id is required");
      }
      data.plants[++count] = { name };
      return answer(201, { id: count, name });
    },
    "DELETE /plants/{}": ({ id }) => remove(data.plants, id),
    "DELETE /archive/plants/{}": ({ id }) => remove(data.archive, id),
    "POST /me/sheds": ({ body: { name } }) => {
      data.sheds[name] = { name };
      return answer(201, { name });
    },
    "GET /sheds": () => answer(200, Object.values(data.sheds)),
    "GET /sheds/{}": ({ id }) => answer(id in data.sheds ? 200 : 404, data.sheds[id]),
    "GET /sheds/{}/door": ({ id }) => answer(id in data.sheds ? 200 : 404),
    "DELETE /sheds/{}": ({ id }) => remove(data.sheds, id),
    "GET /echo": ({ query }) =>
      query.word === TOKEN ? answer(200) : refuse("word", `word must be "${TOKEN}"`),
  };

  const server = serve(({ method, path, query, headers, body }) => {
    if (headers["x-token"] !== TOKEN) {
      return 401;
    }
    const id = /\/(?:pots|plants|sheds)\/([^/]+)/.exec(path)?.[1];
    const route = `${method} ${path.replace(/(pots|plants|sheds)\/[^/]+/, "$1/{}")}`;
    const sent = body === "" ? {} : parseObjectOfTexts(body, headers);
    if (sent === undefined || (/^POST/.test(route) && sent.name === undefined)) {
      return 400;
    }
    const response =
      routes[route]?.({ id: id && decodeURIComponent(id), query, body: sent }) ?? answer(405);
    if (response.ok) {
      reached.add(route);
    }
    return response;
  });
  return { ...server, data, storedData: storedData(sheds), reached };
}

function parseObjectOfTexts(body, headers) {
  if (headers["content-type"] !== "application/json" || !/^\{.*\}$/s.test(body)) {
    return undefined;
  }
  const parsed = JSON.parse(body);
  return Object.values(parsed).every((value) => typeof value === "string") ? parsed : undefined;
}

/** Exports TypeScript tests with this config, runs those of the valid requests, and gives the routes that they reach. */
export async function runExportedTests(config) {
  const cwd = tempFolder({ "api.json": JSON.stringify(GARDEN), "config.yaml": config });
  const options = [
    "templateSet=typescript",
    "setUp=true",
    "strictStatus=false",
    "headers.X-Token=${env:TOKEN}",
  ];
  const args = [
    "api.json",
    "--config-file=config.yaml",
    "--generator=template",
    "--setting=includeValidCase=true",
  ];
  const exported = await runBinary(
    [...args, ...options.map((option) => `--generator-option=${option}`)],
    { cwd },
  );
  if (exported.code !== 0) {
    throw new Error(exported.stderr);
  }
  const garden = startGarden();
  const env = { API_BASE_URL: garden.url, TOKEN };
  await Bun.spawn([process.execPath, "test", "-t", "Valid Case"], {
    cwd,
    env,
    stdout: "ignore",
    stderr: "ignore",
  }).exited;
  return garden;
}
