import { afterEach, expect, test } from "bun:test";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, serve, stopServers } from "../support.ts";
import { findOperation, listOutcomes, runStudio } from "./support.ts";

afterEach(stopServers);

const text = { type: "string" };
const properties = {
  weight: { type: "integer", maximum: 9 },
  clayType: text,
  note: text,
  finish: text,
};
const DOCUMENT = documentWith({
  requestBody: jsonBody({ type: "object", required: ["weight"], properties }),
});

/** A server that checks the schema, and also needs what `isEnough` says. */
function serveNeeding(isEnough, refusal) {
  return serve(({ body, headers }) => {
    const value =
      body.endsWith("}") && headers["content-type"] === "application/json" ? JSON.parse(body) : {};
    const { weight, ...texts } = value;
    if (
      !Number.isInteger(weight) ||
      weight > 9 ||
      Object.values(texts).some((one) => typeof one !== "string")
    ) {
      return 400;
    }
    return isEnough(value)
      ? 200
      : new Response(typeof refusal === "string" ? refusal : JSON.stringify(refusal), {
          status: 422,
        });
  });
}

const runWrites = async (api, document = DOCUMENT) =>
  (await runStudio(api, { allowWrites: true }, { document })).operations[0];

test.each([
  [
    "FastAPI",
    {
      detail: [
        { type: "missing", loc: ["body", "clayType"], msg: "Field required", input: { note: 1 } },
      ],
    },
  ],
  ["Django REST framework", { clayType: ["This field is required."] }],
  [
    "Spring",
    {
      status: 400,
      path: "/things",
      errors: [{ field: "clayType", defaultMessage: "must not be null" }],
    },
  ],
  [
    "RFC 9457",
    { title: "Invalid", status: 422, errors: [{ pointer: "#/clayType", detail: "is needed" }] },
  ],
  [
    "a gRPC gateway",
    { code: 3, details: [{ fieldViolations: [{ field: "clay_type", description: "empty" }] }] },
  ],
  ["plain text", "Please say which clay type you want"],
])("a refusal in the form of %s is repaired by the field that it names", async (_, refusal) => {
  const api = serveNeeding(({ clayType }) => clayType !== undefined, refusal);
  const { reached, repairs, cases } = await runWrites(api);
  expect([reached, Object.keys(JSON.parse(api.requests[1].body))]).toEqual([
    true,
    ["weight", "clayType"],
  ]);
  expect(repairs).toEqual([expect.stringContaining("request body /clayType was added")]);
  expect(listOutcomes(cases)).toEqual(["passed confirmed"]);
});

test("the cases are built on the repaired request, and each keeps its one fault", async () => {
  const { cases } = await runWrites(
    serveNeeding(({ clayType }) => clayType !== undefined, "clayType is missing"),
  );
  const bodyOf = (part) => JSON.parse(cases.find(({ name }) => name.includes(part)).request.body);
  expect(bodyOf("Maximum")).toEqual({ weight: 10, clayType: expect.any(String) });
  expect(bodyOf("Missed Required")).toEqual({ clayType: expect.any(String) });
  expect(bodyOf("clayType Invalid Type").clayType).not.toBeString();
});

test("a value that the refusal lists is tried", async () => {
  const api = serveNeeding(({ finish }) => finish === "matte", {
    finish: ['Must be one of "matte", "gloss".'],
  });
  expect((await runWrites(api)).repairs).toEqual([
    'The request body /finish was added, with "matte".',
  ]);
});

test("a refusal that names nothing is met with the optional fields", async () => {
  expect((await runWrites(serveNeeding(({ note }) => note !== undefined, "No."))).reached).toBe(
    true,
  );
});

test("another branch of a union is tried", async () => {
  const branch = (kind) => ({
    type: "object",
    required: ["kind"],
    properties: { kind: { const: kind } },
  });
  const document = documentWith({
    requestBody: jsonBody({ oneOf: [branch("gas"), branch("wood")] }),
  });
  expect(
    (
      await runWrites(
        serve(({ body }) => (body === '{"kind":"wood"}' ? 200 : 400)),
        document,
      )
    ).reached,
  ).toBe(true);
});

test("a member that the document lacks is added with a fresh value, and its neighbours keep theirs", async () => {
  const data = { type: "object", required: ["password"], properties: { password: text } };
  const requestBody = jsonBody({ type: "object", required: ["data"], properties: { data } });
  const document = documentWith({ requestBody, responses: { 201: { description: "" } } });
  const refusal = {
    message: "data.id in body: required",
    details: [{ name: "data.id", description: "required" }],
  };
  const api = serve(({ body }) =>
    body.includes('"id"') ? 201 : Response.json(refusal, { status: 400 }),
  );
  const { validRequest } = await runWrites(api, document);
  const fresh = expect.stringMatching(/^tg[a-z]{8}/i);
  expect(JSON.parse(validRequest.request.body)).toEqual({ data: { id: fresh, password: fresh } });
});

test("repair gives up after a bounded number of tries, all of them valid by the schema", async () => {
  let refusals = 0;
  const api = serve(
    () =>
      new Response(`weight, note, finish or clayType ${"x".repeat(refusals++)}`, { status: 400 }),
  );
  const { reached, cases } = await runWrites(api);
  const tries = api.requests.slice(0, -cases.filter(({ request }) => request).length);
  expect([reached, tries.length > 3, tries.length <= 13]).toEqual([false, true, true]);
  expect(tries.filter(({ body }) => !(JSON.parse(body).weight <= 9))).toEqual([]);
});

test("a name whose shape only the description shows is fresh, and never the example itself", async () => {
  const name = { type: "string", description: 'The name of the site, e.g. "shop.example"' };
  const requestBody = jsonBody({ type: "object", required: ["name"], properties: { name } });
  const document = documentWith({ requestBody, responses: { 201: { description: "" } } });
  const refuse = () => new Response("bad name", { status: 400 });
  const picky = serve(({ body }) => (body.includes(".example") ? 201 : refuse()));
  expect((await runWrites(picky, document)).validRequest.request.body).toMatch(
    /"tg[a-z]{8}\.shop\.example"/,
  );
  const stubborn = serve(refuse);
  await runWrites(stubborn, document);
  expect(stubborn.requests.filter(({ body }) => body.includes('"shop.example"'))).toEqual([]);
});

test("the members of a map that a refusal asks for are added", async () => {
  const settings = { type: "object", additionalProperties: text };
  const document = documentWith({
    requestBody: jsonBody({ type: "object", required: ["settings"], properties: { settings } }),
  });
  const api = serve(({ body }) => {
    const missing = ["url", "colour"].find((name) => !body.includes(`"${name}"`));
    return missing ? new Response(`Missing key in settings: ${missing}`, { status: 400 }) : 200;
  });
  expect(JSON.parse((await runWrites(api, document)).validRequest.request.body)).toEqual({
    settings: { url: expect.stringContaining("https://example.invalid/"), colour: "#336699" },
  });
});

test("a read whose listed ids are refused falls back on the generated id", async () => {
  const parameters = [
    { name: "id", in: "path", required: true, schema: { type: "integer", minimum: 1 } },
  ];
  const responses = { 200: { description: "" } };
  const paths = {
    "/films": { get: { responses } },
    "/films/{id}": { get: { parameters, responses } },
  };
  const api = serve(
    ({ path }) => ({ "/films": Response.json(["A title"]), "/films/1": 200 })[path] ?? 400,
  );
  expect((await runStudio(api, {}, { document: documentWith({}, { paths }) })).reach.reached).toBe(
    2,
  );
});

test("an item that no read finds without its optional parent is made with it", async () => {
  const responses = { 201: { description: "" } };
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
  const task = {
    type: "object",
    properties: { name: text, project: { type: "integer" }, glaze_id: { type: "integer" } },
  };
  const paths = {
    "/projects": { get: { responses } },
    "/glazes": { get: { responses } },
    "/projects/{id}": { get: { parameters, responses } },
    "/glazes/{id}": { get: { parameters, responses } },
    "/tasks": { post: { requestBody: jsonBody(task), responses } },
    "/tasks/{id}": { parameters, get: { responses }, delete: { responses } },
  };
  const tasks = [];
  const api = serve(({ method, path, body }) => {
    if (path === "/projects") {
      return Response.json([{ id: 4 }]);
    }
    if (method === "POST" && body.includes("glaze_id")) {
      return 400;
    }
    if (method === "POST") {
      return Response.json(tasks[tasks.push({ ...JSON.parse(body), id: tasks.length + 50 }) - 1], {
        status: 201,
      });
    }
    const found = tasks.find(({ id, project }) => path === `/tasks/${id}` && project === 4);
    return found ? Response.json(found) : 404;
  });
  const config = {
    document: documentWith({}, { paths }),
    testGenerationSettings: { include: ["GET /tasks/*"] },
  };
  const settings = { allowWrites: true, allow: ["POST /tasks"] };
  expect((await runStudio(api, settings, config)).reach.reached).toBe(1);
});

test("the report of a request that could not be repaired has its first refusal", async () => {
  const api = serve(
    ({ body }) =>
      new Response(body.includes("clayType") ? "We are closed." : "clayType?", { status: 400 }),
  );
  expect((await runWrites(api)).validRequest.response.body).toBe("clayType?");
});

test("a read that needs a write before it gets an item of its own, so that other reads see no change", async () => {
  const responses = { 201: { description: "" } };
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
  const paths = {
    "/pots": { post: { responses } },
    "/pots/{id}": { parameters, delete: { responses } },
    "/pots/{id}/lid": { parameters, get: { responses } },
    "/pots/{id}/seal": { parameters, get: { responses }, put: { responses } },
  };
  let nextId = 1;
  const sealed = new Set();
  const api = serve(({ method, path }) => {
    if (method === "POST") {
      return Response.json({ id: nextId++ }, { status: 201 });
    }
    if (method === "PUT") {
      sealed.add(path);
    }
    return path.endsWith("seal") && !sealed.has(path) ? 404 : 200;
  });
  const config = {
    document: documentWith({}, { paths }),
    testGenerationSettings: { include: ["GET"] },
  };
  const { operations } = await runStudio(
    api,
    { allowWrites: true, skipChecks: ["undeclared-method"] },
    config,
  );
  const targets = operations.map(({ validRequest }) =>
    validRequest.request.url.slice(api.url.length),
  );
  expect(targets).toEqual(["/pots/1/lid", [...sealed][0]]);
  expect(sealed).not.toContain("/pots/1/seal");
});

test("a repair does not end on another item that has turned out to be gone", async () => {
  const responses = { default: { description: "" } };
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
  const paths = {
    "/pots": { get: { responses } },
    "/pots/{id}/weight": { parameters, get: { responses } },
  };
  const api = serve(({ path }) => {
    if (path === "/pots") {
      return Response.json([{ id: 71 }, { id: 72 }]);
    }
    return path === "/pots/71/weight" ? 422 : 404;
  });
  const report = await runStudio(api, {}, { document: { ...DOCUMENT, paths } });
  expect(api.requests.map(({ path }) => path)).toContain("/pots/72/weight");
  expect(findOperation(report, "GET /pots/{id}/weight").validRequest.response.status).toBe(422);
});
