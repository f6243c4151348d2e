import { afterAll, expect, test } from "bun:test";
import { documentWith } from "../../support/generate.ts";
import { jsonBody, run, serve, stopServers } from "../support.ts";
import { CAP, documentWithReads, forgetMaximumAt, listTitles } from "./support.ts";

afterAll(stopServers);

const NAMES = [..."abcdefghijklmnop"];
const WITH_OWN_CAPS = documentWithReads(NAMES, () => ({ parameters: [CAP] }));

test.concurrent("a constraint that several operations share is one finding, at its line", async () => {
  const parameters = [{ $ref: "#/components/parameters/Cap" }];
  const document = documentWithReads(["a", "b", "c"], () => ({ parameters }), {
    components: { parameters: { Cap: CAP } },
  });
  const { report } = await run(document, serve(forgetMaximumAt("a", "c")).url);
  expect(report.findings).toMatchObject([
    {
      check: "accepted-invalid",
      fingerprint: expect.stringMatching(/^[\da-f]{16}$/),
      operations: ["a", "c"],
      accepted: false,
      count: 2,
      location: {
        file: "api.json",
        line: 1,
        pointer: "#/components/parameters/Cap/schema/maximum",
      },
      example: { curl: expect.stringContaining("/a?cap=11") },
    },
  ]);
});

test.concurrent("three slips among many sound places stay three findings", async () => {
  const { report } = await run(WITH_OWN_CAPS, serve(forgetMaximumAt("a", "b", "c")).url);
  expect(report.findings.map(({ operations }) => operations).sort()).toEqual([["a"], ["b"], ["c"]]);
});

test.concurrent("a habit of the whole server is one finding", async () => {
  const { url } = serve(({ query }) => (query.cap === undefined ? 400 : 200));
  const { report } = await run(WITH_OWN_CAPS, url);
  const title = "The server ignores bad values in query parameters";
  expect(report.findings).toMatchObject([
    { title, operations: NAMES, count: report.summary.failed },
  ]);
});

test.concurrent("crashes are told apart by their messages, whatever ids and values those hold", async () => {
  const messages = {
    "/a": (cap) => `TypeError: cannot parse "${cap}" in job ${crypto.randomUUID()}`,
    "/b": (cap) => `TypeError: cannot parse '${cap}' in job 17`,
    "/c": () => "the ledger is closed",
  };
  const { url } = serve((request) => {
    if (!/^[a-z]|\./.test(request.query.cap ?? "")) {
      return forgetMaximumAt()(request);
    }
    return Response.json(
      { message: messages[request.path](request.query.cap), time: Date.now() },
      { status: 500 },
    );
  });
  const { report } = await run(
    documentWithReads(["a", "b", "c"], () => ({ parameters: [CAP] })),
    url,
  );
  expect(report.findings).toMatchObject([
    {
      title: 'The server crashes with "TypeError: cannot parse "1.5" in job …"',
      operations: ["a", "b"],
    },
    { title: 'The server crashes with "the ledger is closed"', operations: ["c"] },
  ]);
});

test.concurrent("findings are ranked, and an open operation is one finding for all its credential cases", async () => {
  const components = { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } };
  const describe = (name) => ({
    parameters: [CAP],
    security: name === "open" ? [{ key: [] }] : [],
  });
  const document = documentWithReads(["odd", "lax", "crash", "open"], describe, { components });
  const { url } = serve((request) => {
    const status = forgetMaximumAt("lax")(request);
    if (request.path === "/crash" && request.query.cap === "11") {
      return 500;
    }
    return request.path === "/odd" && status === 400 ? 422 : status;
  });
  expect(listTitles(await run(document, url, ["--header", "X-Key: the-key"]))).toEqual([
    "The server allows reads without a credential",
    "The server crashes on bad input for query parameter cap",
    "The server does not enforce maximum: 10 for query parameter cap",
    "The document does not list the status 422",
  ]);
});

test.concurrent("an ignored Content-Type is one finding, also for operations that share nothing", async () => {
  const document = documentWith({
    requestBody: jsonBody({}),
    responses: { default: { description: "" } },
  });
  document.paths["/others"] = structuredClone(document.paths["/things"]);
  const ended = await run(document, serve(({ body }) => (body === "" ? 400 : 200)).url);
  expect(ended.report.findings).toMatchObject([
    { title: "The server ignores Content-Type", count: 2 },
  ]);
});

test.concurrent("a required property that may be missing or null is one finding", async () => {
  const schema = { type: "object", required: ["due"], properties: { due: { type: "string" } } };
  const document = documentWith({
    requestBody: jsonBody(schema),
    responses: { default: { description: "" } },
  });
  const isTaken = ({ body, headers }) =>
    /^\{("due":(null|"\w*"))?\}$/.test(body) && headers["content-type"] === "application/json";
  const ended = await run(document, serve((request) => (isTaken(request) ? 200 : 400)).url);
  expect([listTitles(ended), ended.report.summary.failed]).toEqual([
    ["The server does not require request body /due"],
    2,
  ]);
});

test.concurrent("a 404 for a bad id does not speak against the habit of taking bad ids", async () => {
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
  const document = documentWithReads(
    NAMES.map((name) => `${name}/{id}`),
    () => ({ parameters }),
  );
  const { url } = serve(({ path }) => (/^\/[abc]\/|\/\d+$/.test(path) ? 200 : 404));
  expect(listTitles(await run(document, url))).toEqual([
    "The server ignores bad values in path parameters",
  ]);
});

test.concurrent("crashes that say that some item does not exist are one habit", async () => {
  const document = documentWithReads(["user", "hook", "badge"], () => ({}));
  const { url } = serve(({ path }) =>
    Response.json({ message: `${path.slice(1)} does not exist` }, { status: 500 }),
  );
  expect(listTitles(await run(document, url))).toEqual([
    "The server crashes on an id that does not exist",
  ]);
});
