// A stateful API for `studio-document.ts`. It starts with other people's data, and reads ids laxly, as many servers do.
import { serve } from "../support.ts";

export const KEY = "studio-key";
export const CREDENTIAL = ["--header", `X-Key: ${KEY}`];

const seed = () => ({
  key: KEY,
  settings: { heat: 900 },
  kilns: [1, 2].map((id) => ({ id, name: `kiln ${id}`, heat: 1000 })),
  pots: [{ id: 1, kilnId: 1, name: "vase", glazeId: 1 }],
  glazes: [{ id: 1, name: "celadon" }],
  shelves: [{ id: 1, name: "top" }],
  labels: [{ id: 1, shelfId: 1, name: "fragile" }],
});

const RULES = {
  name: (value) => typeof value === "string" && value.length >= 1 && value.length <= 40,
  heat: (value) => Number.isInteger(value) && value <= 1300,
  glazeId: (value) => Number.isInteger(value) && value >= 1,
};
const FIELDS = { kilns: ["name", "heat"], pots: ["name", "glazeId"], labels: ["name"] };
const REQUIRED = { kilns: ["name"], pots: ["name", "glazeId"], labels: ["name"] };
const CHANGEABLE = { kilns: ["heat"], glazes: ["name"] };
const PARENT_KEYS = { pots: "kilnId", labels: "shelfId" };

/** Nothing where the body is wrong. */
function readBody({ headers, body }, fields, required = []) {
  try {
    const value = JSON.parse(body);
    const isObject =
      value?.constructor === Object && headers["content-type"] === "application/json";
    const fits = (name) => (name in value ? RULES[name](value[name]) : !required.includes(name));
    return isObject && fields.every(fits) ? value : undefined;
  } catch {
    return undefined;
  }
}

/**
 * `bugs` may have:
 * - `update-skips-heat`: a change of a kiln does not check its heat.
 * - `pot-without-name`: a pot is made without its name.
 * - `lax-ids`: an id such as `1.5` is read as `1`.
 * `intercept` may answer in the API's place.
 */
export function startStudio({ bugs = [], intercept = () => undefined } = {}) {
  const data = seed();
  let nextId = 3;
  const readId = (text) =>
    bugs.includes("lax-ids") || /^\d+$/.test(text) ? Number.parseInt(text, 10) : Number.NaN;

  function create(kind, parent, request) {
    const required =
      kind === "pots" && bugs.includes("pot-without-name") ? ["glazeId"] : REQUIRED[kind];
    const fields = readBody(request, FIELDS[kind], required);
    if (!fields || (kind === "pots" && !data.glazes.some(({ id }) => id === fields.glazeId))) {
      return 400;
    }
    if (fields.name && data[kind].some(({ name }) => name === fields.name)) {
      return 409;
    }
    const item = { ...fields, ...parent, id: nextId++ };
    data[kind].push(item);
    return Response.json({ data: item }, { status: 201 });
  }

  function update(kind, item, request) {
    const fields = readBody(
      request,
      bugs.includes("update-skips-heat") && kind === "kilns" ? [] : CHANGEABLE[kind],
    );
    return fields ? Response.json({ data: Object.assign(item, fields) }) : 400;
  }

  function onItem(kind, item, request) {
    if (request.method === "GET") {
      return Response.json({ data: item });
    }
    if (request.method === "PATCH" && kind in CHANGEABLE) {
      return update(kind, item, request);
    }
    if (request.method !== "DELETE") {
      return 405;
    }
    if (kind === "kilns" && data.pots.some(({ kilnId }) => kilnId === item.id)) {
      return 409;
    }
    data[kind] = data[kind].filter((other) => other !== item);
    return 204;
  }

  function onCollection(kind, members, parent, request) {
    if (request.method === "GET") {
      return Response.json({ results: members });
    }
    if (request.method === "POST" && kind in REQUIRED) {
      return create(kind, parent, request);
    }
    if (request.method !== "DELETE" || kind === "labels") {
      return 405;
    }
    data[kind] = data[kind].filter((item) => !members.includes(item));
    return 204;
  }

  function route([kind, id, ...rest], parent, request) {
    const members = data[kind].filter((item) =>
      Object.entries(parent).every(([key, value]) => item[key] === value),
    );
    if (id === undefined) {
      return onCollection(kind, members, parent, request);
    }
    const item = members.find((member) => member.id === readId(id));
    if (item === undefined) {
      return 404;
    }
    return rest.length === 0
      ? onItem(kind, item, request)
      : route(rest, { [PARENT_KEYS[rest[0]]]: item.id }, request);
  }

  function answer(request) {
    if (request.headers["x-key"] !== data.key) {
      return 401;
    }
    if (request.path === "/me/reset-key") {
      data.key = "another";
      return 200;
    }
    if (request.path !== "/settings") {
      return route(request.path.split("/").slice(1), {}, request);
    }
    const fields = request.method === "PUT" ? readBody(request, ["heat"]) : undefined;
    if (fields) {
      data.settings = fields;
    }
    return fields ? 200 : 400;
  }

  const server = serve(async (request) => (await intercept(request, data)) ?? answer(request));
  const listWrites = () => server.requests.filter(({ method }) => method !== "GET");
  return { ...server, data, seeded: seed(), listWrites };
}
