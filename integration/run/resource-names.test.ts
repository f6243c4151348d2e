import { afterAll, test } from "bun:test";
import {
  answerItem,
  expectAllReached,
  json,
  object,
  TEXT,
} from "../../tests/run/protocols/support.ts";
import { stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

const PART = object({ name: { ...TEXT, readOnly: true }, label: TEXT }, ["label"]);
const MASK = { ...TEXT, format: "field-mask" };
const [KILN, POT] = ["kilns/*", "kilns/*/pots/*"];

/** A gateway to gRPC, which takes no `%2F` for a slash. */
function startGateway() {
  const parts = new Map();
  let lastId = 0;
  const onCollection = (name, { method, body }) => {
    const [, parent, kind] = /^(?:(.+)\/)?(\w+)$/.exec(name);
    if (parent !== undefined && !parts.has(parent)) {
      return 404;
    }
    if (method === "GET") {
      const isMember = (key) => key.slice(0, key.lastIndexOf("/")) === name;
      return json({ [kind]: [...parts.values()].filter((one) => isMember(one.name)) });
    }
    if (method !== "POST" || typeof body?.label !== "string") {
      return 400;
    }
    const part = { name: `${name}/k${++lastId}`, label: body.label };
    return json(parts.set(part.name, part).get(part.name));
  };
  const answer = (request) => {
    const { method, path, body } = request;
    const name = path.slice("/v1/".length);
    if (/^kilns(\/\w+\/pots)?$/.test(name)) {
      return onCollection(name, request);
    }
    if (method === "PATCH" && parts.has(name)) {
      return body?.updateMask === "label" && body.kiln?.label ? json(parts.get(name)) : 400;
    }
    const hasPots = [...parts.keys()].some((key) => key.startsWith(`${name}/`));
    return method === "DELETE" && hasPots ? 400 : answerItem(parts, name, method);
  };
  return { parts, answer };
}

const inPath = (name, pattern) => [`{${name.replace("_1", "")}=${pattern}}`, {}];
const inPattern = (name, pattern) => [
  `{${name}}`,
  { [name]: { ...TEXT, pattern: pattern.replaceAll("*", "[^/]+") } },
];

test.concurrent.each([
  ["the path", inPath],
  ["a pattern", inPattern],
])("resource names with slashes are followed where %s gives their form", async (_, spell) => {
  const at = (route, name, pattern, rest) => {
    const [placeholder, keys] = spell(name, pattern);
    return { [route.replace("{}", placeholder)]: { keys, status: 200, ...rest } };
  };
  const { parts, answer } = startGateway();
  const operations = {
    "GET /v1/kilns": {},
    "POST /v1/kilns": { body: PART, status: 200 },
    ...at("GET /v1/{}", "name", KILN),
    ...at("DELETE /v1/{}", "name", KILN),
    ...at("PATCH /v1/{}", "kiln.name", KILN, { body: object({ kiln: PART, updateMask: MASK }) }),
    ...at("GET /v1/{}/pots", "parent", KILN),
    ...at("POST /v1/{}/pots", "parent", KILN, { body: PART }),
    ...at("GET /v1/{}", "name_1", POT),
    ...at("DELETE /v1/{}", "name_1", POT),
  };
  await expectAllReached(operations, answer, [parts]);
});
