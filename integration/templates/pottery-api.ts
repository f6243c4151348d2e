import { jsonBody, serve } from "../../tests/run/support.ts";

export const PASSWORD = 'gl4ze & "fire"';
const USES_OF_A_TOKEN = 7;

const answers = (...statuses) =>
  Object.fromEntries(statuses.map((one) => [one, { description: "" }]));
const number = (name, maximum) => ({ name, in: "query", schema: { type: "integer", maximum } });
const inPath = (name, schema = { type: "string" }) => [
  { name, in: "path", required: true, schema },
];
const creation = (operationId, status) => ({
  operationId,
  requestBody: jsonBody({
    type: "object",
    required: ["title"],
    properties: { title: { type: "string" } },
  }),
  responses: answers(status, 400),
});
const plain = (operationId, ...parameters) => ({
  operationId,
  parameters,
  responses: answers(200, 400, 404),
});

export const POTTERY = {
  openapi: "3.0.3",
  info: { title: "Pottery", version: "1" },
  paths: {
    "/kilns": { post: creation("createKiln", 201) },
    "/{name=kilns/*}": {
      parameters: inPath("name"),
      get: plain("getKiln", number("heat", 1300)),
      delete: plain("deleteKiln"),
    },
    "/orders": { post: creation("createOrder", 202) },
    "/orders/{id}": { parameters: inPath("id", { type: "integer" }), delete: plain("deleteOrder") },
    "/vault": {
      get: { ...plain("readVault", number("depth", 3)), responses: answers(200, 400, 403) },
    },
  },
};

export const LOGIN = {
  url: "/sessions",
  json: { user: "potter", password: "${env:POTTERY_PASSWORD}" },
  tokenPointer: "/token",
};

/**
 * Each token and its session's cookie serve a few requests. A kiln's name has a slash, an order's
 * answer names only its job, and the vault is forbidden. With `hasBug`, too much heat is a crash
 * whose answer repeats the token.
 */
export function startPottery({ hasBug = false } = {}) {
  const [kilns, orders, tokens] = [new Map(), new Set([1, 2, 3, 4, 5]), new Map()];
  let count = 0;

  function logIn({ password }) {
    const token = `t0ken-${crypto.randomUUID()}`;
    tokens.set(token, USES_OF_A_TOKEN);
    const headers = { "Set-Cookie": "csrftoken=clay; Path=/" };
    return password === PASSWORD ? Response.json({ token }, { headers }) : 401;
  }

  function create(path, { title }) {
    if (typeof title !== "string") {
      return 400;
    }
    if (path === "/orders") {
      return Response.json(
        { id: ++count % 5 || 5, title },
        { status: 202, headers: { Location: "/jobs/1" } },
      );
    }
    const name = `kilns/k${++count}`;
    return Response.json(kilns.set(name, { name, title }).get(name), { status: 201 });
  }

  function readKiln(name, { heat = "1" }, token) {
    if (!kilns.has(name) || !/^-?\d+$/.test(heat)) {
      return kilns.has(name) ? 400 : 404;
    }
    const crash = Response.json(
      { error: `Melted for ${token}`, clientSecret: "hunter22" },
      { status: 500 },
    );
    const refusal = hasBug ? crash : 400;
    return heat > 1300 ? refusal : Response.json(kilns.get(name));
  }

  function remove(path) {
    const isRemoved =
      kilns.delete(path.slice(1)) || orders.delete(Number(path.slice("/orders/".length)));
    return isRemoved ? 200 : 404;
  }

  function route({ method, path, query, headers, body }, token) {
    if (method === "POST" && /^\/(kilns|orders)$/.test(path)) {
      return headers["content-type"] === "application/json" ? create(path, parse(body)) : 415;
    }
    if (method === "DELETE") {
      return remove(path);
    }
    if (method !== "GET") {
      return 405;
    }
    return path === "/vault" ? 403 : readKiln(path.slice(1), query, token);
  }

  const server = serve((request) => {
    const { authorization = "", cookie, "x-csrftoken": csrf } = request.headers;
    const token = authorization.replace("Bearer ", "");
    if (request.path === "/sessions") {
      return logIn(parse(request.body));
    }
    if (!(tokens.get(token) > 0) || !cookie?.includes("csrftoken=clay") || csrf !== "clay") {
      return 401;
    }
    tokens.set(token, tokens.get(token) - 1);
    return route(request, token);
  });
  return { ...server, kilns, orders, tokens };
}

function parse(text) {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
