import { afterEach, describe, expect, test } from "bun:test";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, serve, stopServers } from "../support.ts";
import { startStudio } from "./studio-api.ts";
import { STUDIO_DOCUMENT } from "./studio-document.ts";
import { describeRoute, findOperation, listOutcomes, listReached, runStudio } from "./support.ts";

afterEach(stopServers);

const WRITES = { allowWrites: true };
const DESTRUCTIVE = ["DELETE /kilns", "POST /me/reset-key", "PUT /settings"];
const only = (...include) => ({ testGenerationSettings: { include } });

test.each([false, true])(
  "a lax server keeps its data and its credential, with allowWrites %p",
  async (allowWrites) => {
    const api = startStudio({ bugs: ["lax-ids", "update-skips-heat", "pot-without-name"] });
    const { cleanUp, stopped } = await runStudio(api, { allowWrites });
    expect(api.listWrites().length).toBeGreaterThan(50);
    expect(api.data).toEqual(api.seeded);
    expect([cleanUp.leftBehind, stopped]).toEqual([[], null]);
  },
);

describe("the table of what a run may touch", () => {
  test("what the run made is changed and removed, and so is what lies inside it", async () => {
    const report = await runStudio(startStudio(), WRITES);
    const own = ["PATCH /kilns/{kilnId}", "DELETE /kilns/{kilnId}", "DELETE /kilns/{kilnId}/pots"];
    expect(listReached(report)).toEqual(expect.arrayContaining(own));
  });

  test("an id from validValues is written to", async () => {
    const api = startStudio();
    const testGenerationSettings = {
      include: ["updateGlaze"],
      validValues: { updateGlaze: { id: 1, "/name": "x" } },
    };
    await runStudio(api, WRITES, { testGenerationSettings });
    expect(api.data.glazes[0].name).not.toBe("celadon");
  });

  test("a new member goes under a parent that was only found, and is removed", async () => {
    const api = startStudio();
    const report = await runStudio(api, WRITES, only("POST /shelves/*/labels"));
    expect(report.operations[0].validRequest.request.url).toEndWith("/shelves/1/labels");
    expect([report.reach.reached, report.cleanUp.made > 0, api.data]).toEqual([
      1,
      true,
      api.seeded,
    ]);
  });

  test("an item of which the run has none is named by an unlikely id, though one was found", async () => {
    const api = startStudio({ bugs: ["lax-ids"] });
    const report = await runStudio(api, WRITES, only("/glazes/*"));
    const ids = api.listWrites().map(({ path }) => Number.parseInt(path.split("/")[2], 10));
    expect(ids.length).toBeGreaterThan(5);
    expect(ids.filter((id) => Math.abs(id) < 1_000_000)).toEqual([]);
    expect(listReached(report)).toEqual(["GET /glazes/{id}"]);
  });

  test("a write whose path allows no unlikely id is held back", async () => {
    const parameters = [
      { name: "id", in: "path", required: true, schema: { type: "integer", maximum: 9 } },
    ];
    const document = documentWith({ parameters }, { path: "/lanes/{id}", method: "delete" });
    const api = serve(() => 204);
    const { operations } = await runStudio(
      api,
      { ...WRITES, allowDestructive: true },
      { document },
    );
    expect(api.requests.filter(({ path }) => /^\/lanes\/-?\d\b/.test(path))).toEqual([]);
    expect(listOutcomes(operations[0].cases)).toContain("skipped held-back");
  });

  test("a collection, a singleton and the caller's credential get no request, and the report names them", async () => {
    const api = startStudio();
    const report = await runStudio(api, WRITES);
    expect(api.requests.map(describeRoute).filter((route) => DESTRUCTIVE.includes(route))).toEqual(
      [],
    );
    expect(report.reach.unreached.find(({ cause }) => cause === "held-back").operations).toEqual(
      DESTRUCTIVE,
    );
    expect(listOutcomes(findOperation(report, "PUT /settings").cases)).toEqual([
      "skipped held-back",
    ]);
  });

  test("allowDestructive sends those, after every other operation", async () => {
    const [api, ended] = [startStudio(), []];
    const onEvent = (event) =>
      event.kind === "operation" && ended.push(describeRoute(event.result));
    const config = { controls: { onEvent }, testGenerationSettings: { exclude: ["/me/**"] } };
    await runStudio(api, { ...WRITES, allowDestructive: true }, config);
    expect(ended.slice(-2)).toEqual(["DELETE /kilns", "PUT /settings"]);
    expect(api.data.kilns).toEqual([]);
  });
});

describe("evidence that the run made something", () => {
  const responses = { 200: { description: "" } };
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
  const paths = {
    "/tags": { get: { responses }, post: { requestBody: jsonBody({ type: "object" }), responses } },
    "/tags/{id}": { parameters, delete: { responses } },
  };
  const document = documentWith({}, { paths });

  /** A server whose POST answers with the tag 7, whether or not it was there. */
  async function runAgainstGetOrCreate(status, listed) {
    const api = serve(({ method, path }) => {
      if (path !== "/tags") {
        return 404;
      }
      return method === "GET" ? Response.json(listed) : Response.json({ id: 7 }, { status });
    });
    const report = await runStudio(api, WRITES, { document });
    return { report, isDeleted: api.requests.map(describeRoute).includes("DELETE /tags/7") };
  }

  test("201 for the same id twice is none, where no list shows it come", async () => {
    expect((await runAgainstGetOrCreate(201, [])).isDeleted).toBe(false);
  });

  test("201 for an id that a list had is none", async () => {
    expect((await runAgainstGetOrCreate(201, [{ id: 7 }])).isDeleted).toBe(false);
  });

  test("200 alone is none, and the item is listed once, as perhaps left behind", async () => {
    const { report, isDeleted } = await runAgainstGetOrCreate(200, []);
    expect(isDeleted).toBe(false);
    expect(report.cleanUp.leftBehind).toMatchObject([
      { description: "tag 7 (/tags/{id})", isCertain: false },
    ]);
  });
});

test.each(["..", "../settings", "%2e%2e", "a/../../settings"])(
  "the id %p from an answer is not used",
  async (id) => {
    const parameters = [{ name: "id", in: "path", required: true, schema: { type: "string" } }];
    const responses = { 200: { description: "" } };
    const paths = {
      "/tags": { get: { responses } },
      "/tags/{id}": { get: { parameters, responses } },
    };
    const api = serve(({ path }) => (path === "/tags" ? Response.json([{ id }]) : 404));
    await runStudio(api, {}, { document: documentWith({}, { paths }) });
    expect(api.requests.filter(({ path }) => !/^\/tags(\/\w+)?$/.test(path))).toEqual([]);
  },
);

test("an id from an answer is encoded where it is used", async () => {
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "string" } }];
  const responses = { 200: { description: "" } };
  const paths = {
    "/tags": { get: { responses } },
    "/tags/{id}": { get: { parameters, responses } },
  };
  const api = serve(() => Response.json([{ id: "a/b?c#d@e" }]));
  await runStudio(api, {}, { document: documentWith({}, { paths }) });
  expect(api.requests.map(({ path }) => path)).toContain("/tags/a%2Fb%3Fc%23d%40e");
});

test("an optional id that only a case sets cannot be read as an existing one", async () => {
  const id = { type: "integer", minimum: 1 };
  const requestBody = jsonBody({
    type: "object",
    properties: { job_ids: { type: "array", items: id, uniqueItems: true } },
  });
  const parameters = [{ name: "project_id", in: "query", schema: id }];
  const api = serve(() => 400);
  await runStudio(
    api,
    {},
    { document: documentWith({ parameters, requestBody }, { path: "/job/run" }) },
  );
  const sent = api.requests.flatMap(
    ({ query, body }) => `${query.project_id} ${body}`.match(/\d+(?=\.\d|[^.\d]|$)(\.\d+)?/g) ?? [],
  );
  expect(sent.length).toBeGreaterThan(4);
  expect(sent.filter((text) => Number(text) < 1_000_000)).toEqual([]);
  expect(api.requests.some(({ body }) => /\[(\d+),\1\]/.test(body))).toBe(true);
});

test("a found parent gets no new member where the run has a parent of its own, though that one refuses", async () => {
  const isOwnKiln = ({ method, path }) =>
    method === "POST" && /^\/kilns\/(?![12]\/)\d+\/pots$/.test(path);
  const api = startStudio({ intercept: (request) => (isOwnKiln(request) ? 409 : undefined) });
  await runStudio(api, WRITES, only("POST /kilns/*/pots"));
  expect(api.requests.some(isOwnKiln)).toBe(true);
  expect(api.listWrites().filter(({ path }) => /^\/kilns\/[12]\b/.test(path))).toEqual([]);
});

test("an item that a get-or-create answers with is not changed", async () => {
  const getOrCreate = ({ method, path }, { kilns }) =>
    method === "POST" && path === "/kilns" ? Response.json(kilns[0]) : undefined;
  const api = startStudio({ intercept: getOrCreate });
  const { operations } = await runStudio(api, WRITES, only("updateKiln", "GET /kilns/*"));
  expect(operations.map(({ validRequest }) => validRequest.response.status)).toEqual([200, 404]);
  expect(api.listWrites().filter(({ path }) => path === "/kilns/1")).toEqual([]);
});

test.each([
  ["12:00:01", true],
  ["09:30:00", false],
])(
  "an item that is made at one path and read at another, as of %s, is taken for the run's own: %p",
  async (time, isOwn) => {
    const responses = { 201: { description: "" } };
    const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
    const paths = {
      "/tasks": { post: { responses } },
      "/tasks/{id}": { parameters, delete: { responses } },
      "/tasks/{id}/notes": { parameters, post: { responses } },
      "/notes/{id}": { parameters, get: { responses }, delete: { responses } },
    };
    const note = (at) => Response.json({ id: 5, createdAt: `2030-01-01T${at}Z` }, { status: 201 });
    let lastTask = 8;
    const answers = {
      "POST /tasks": () => Response.json({ id: ++lastTask }, { status: 201 }),
      "POST /tasks/N/notes": () => note("12:00:01"),
      "GET /notes/5": () => note(time),
    };
    const api = serve(
      (request) => answers[describeRoute(request).replace(/tasks\/\d+/, "tasks/N")]?.() ?? 404,
    );
    await runStudio(api, WRITES, {
      document: documentWith({}, { paths }),
      ...only("DELETE /notes/*"),
    });
    expect(api.requests.map(describeRoute).includes("DELETE /notes/5")).toBe(isOwn);
  },
);

test("a read makes no child under a found parent where the run can make a parent", async () => {
  const document = structuredClone(STUDIO_DOCUMENT);
  // A maker at another path is only a guess, and ranks below the resource's own list.
  document.paths["/me/kilns"] = { post: document.paths["/kilns"].post };
  document.paths["/kilns"] = { get: document.paths["/kilns"].get };
  const intercept = (request) => {
    request.path = request.path.replace("/me/kilns", "/kilns");
    return request.method === "POST" && /^\/kilns\/(?![12]\/)\d+\/pots$/.test(request.path)
      ? 409
      : undefined;
  };
  const api = startStudio({ intercept });
  const { reach } = await runStudio(api, WRITES, { document, ...only("GET /kilns/*/pots/*") });
  expect(api.listWrites().filter(({ path }) => /^\/kilns\/[12]\b/.test(path))).toEqual([]);
  expect([reach.reached, api.data]).toEqual([1, api.seeded]);
});
