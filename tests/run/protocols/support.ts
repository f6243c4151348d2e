import { expect } from "bun:test";
import { tryParseJson } from "../../../src/data/json.ts";
import { runSuites } from "../../../src/index.ts";
import { documentWith } from "../../support/generate.ts";
import { describeRoute } from "../resources/support.ts";
import { jsonBody, serve } from "../support.ts";

export const TEXT = { type: "string" };
export const json = (body, status = 200, headers = {}) => Response.json(body, { status, headers });

export const object = (properties, required = Object.keys(properties)) => ({
  type: "object",
  required,
  properties,
});

export const NAMED = object({ name: TEXT });

/**
 * Runs against a small server, and expects each operation to be reached and `stores` to end empty.
 * `operations` has, for each method and path, its `body`, `status`, `keys` and more of OpenAPI's own.
 * One with `isHelper` only serves the others.
 */
export async function expectAllReached(operations, answer, stores = [], run = {}) {
  const paths = {};
  for (const [route, given] of Object.entries(operations)) {
    const [method, path] = route.split(" ");
    const {
      body,
      keys = {},
      status = method === "POST" ? 201 : 200,
      links,
      isHelper,
      ...rest
    } = given;
    const parameters = [...path.matchAll(/\{([\w.]+)/g)].map(([, name]) => ({
      name,
      in: "path",
      required: true,
      schema: keys[name] ?? TEXT,
    }));
    const responses = { [status]: { description: "", links }, default: { description: "" } };
    paths[path] = {
      ...paths[path],
      [method.toLowerCase()]: {
        parameters,
        responses,
        ...(body && { requestBody: jsonBody(body) }),
        ...rest,
      },
    };
  }
  const { url, requests } = serve((request) => {
    const isJson = /^application\/.*json/.test(request.headers["content-type"]);
    return answer({ ...request, body: isJson ? tryParseJson(request.body) : undefined }) ?? 404;
  });
  const report = await runSuites(
    documentWith(
      {},
      { paths, components: { schemas: { Role: object({ id: TEXT, name: TEXT }, []) } } },
    ),
    {
      run: { baseUrl: url, allowWrites: true, ...run },
    },
  );
  const unreached = report.operations.filter(({ reached }) => !reached).map(describeRoute);
  expect(unreached.filter((route) => !operations[route].isHelper)).toEqual([]);
  expect(stores.flatMap((store) => [...store.keys()])).toEqual([]);
  return { report, requests };
}

/** The usual answers for one item of a `Map`. */
export function answerItem(store, key, method) {
  if (!store.has(key)) {
    return 404;
  }
  return (
    { GET: () => json(store.get(key)), DELETE: () => store.delete(key) && json({}) }[method]?.() ??
    405
  );
}
