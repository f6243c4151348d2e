import { afterAll, expect, test } from "bun:test";
import { ALICE, BOB, NOTES_DOCUMENT, startNotesApi } from "../../tests/run/findings/notes-api.ts";
import { jsonBody, run, serve, stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

const AS_ALICE = ["--header", `X-Key: ${ALICE}`, "--allow-writes"];
const EVERY_CHECK = [...AS_ALICE, "--other-user", `X-Key: ${BOB}`, "--fail-on", "all"];

test.concurrent.each(["no quirk", "archives"])(
  "a correct API with %p has no finding",
  async (quirk) => {
    const { report, code } = await run(NOTES_DOCUMENT, startNotesApi(quirk).url, EVERY_CHECK);
    expect([report.findings, report.errors, report.reach.reached, code]).toEqual([[], [], 5, 0]);
  },
);

test.concurrent.each([
  [
    "forgets the maximum",
    "accepted-invalid",
    "The server does not enforce maximum: 5 for Draft.stars",
  ],
  ["crashes on NUL", "server-error", "The server crashes on a NUL character for Draft.pin"],
  [
    "crashes on a missing note",
    "server-error",
    "PUT /notes/{id} crashes on an id that does not exist for path parameter id",
  ],
  ["leaves out the title", "response-schema", "Note lacks the required property title"],
  ["shows the pin", "response-schema", "Note.pin is writeOnly, but the server sends it"],
  ["counts in words", "response-header", "The response header X-Total breaks its schema"],
  [
    "lists as text",
    "content-type",
    "The server sends text/plain where the document lists another media type",
  ],
  ["answers 422", "undocumented-status", "The document does not list the status 422"],
  ["shows a stack trace", "leaked-internals", "Errors show a stack trace"],
  [
    "deletes nothing",
    "readable-after-delete",
    "GET /notes/{id} still gives a resource after it was deleted",
  ],
  [
    "stores nothing",
    "missing-after-create",
    "GET /notes/{id} does not find a resource that was just made",
  ],
  [
    "forgets the owner",
    "other-user",
    "Another user can reach what the first one made at /notes/{id}",
  ],
  [
    "serves PATCH",
    "undeclared-method",
    "/notes/{id} serves a method that the document does not declare",
  ],
])("an API that %s has one finding, of %s", async (bug, check, title) => {
  const { report, code } = await run(NOTES_DOCUMENT, startNotesApi(bug).url, EVERY_CHECK);
  expect(report.findings.map((finding) => [finding.check, finding.title])).toEqual([
    [check, title],
  ]);
  expect(code).toBe(1);
});

test.concurrent("the checks leave a stored note as it was, and nothing of their own", async () => {
  const { url, notes } = startNotesApi("serves PATCH", "forgets the owner");
  const stored = { id: 1, title: "Keep me", owner: ALICE };
  notes.set(1, { ...stored });
  await run(NOTES_DOCUMENT, url, EVERY_CHECK);
  expect([...notes.values()]).toEqual([stored]);
});

test.concurrent("without --allow-writes, the checks only read", async () => {
  const { url, notes } = startNotesApi();
  notes.set(1, { id: 1, title: "Keep me", owner: ALICE });
  const { report } = await run(NOTES_DOCUMENT, url, ["--header", `X-Key: ${ALICE}`]);
  expect([...new Set(report.probes.map(({ method }) => method))]).toEqual(["GET"]);
});

test.concurrent("an awkward request is narrowed to one input, and only noted by default", async () => {
  const { report, code, stdout } = await run(
    NOTES_DOCUMENT,
    startNotesApi("crashes on NUL").url,
    AS_ALICE,
  );
  const [{ example, operations }] = report.findings;
  expect(JSON.parse(example.request.body)).toEqual({
    title: expect.stringMatching(/^\w+$/),
    pin: expect.stringContaining("\0"),
  });
  expect([operations, report.summary.failed, code]).toEqual([["addNote", "putNote"], 0, 0]);
  expect(stdout).toContain("only under --fail-on all");
});

test.concurrent("other-user fails without --fail-on, shows its set-up, and leaves shared operations out", async () => {
  const files = { "config.yaml": "run: { sharedOperations: [getNote, PUT /notes/*] }" };
  const args = [...AS_ALICE, "--other-user", `X-Key: ${BOB}`, "--config-file", "config.yaml"];
  const { report, code, read } = await run(
    NOTES_DOCUMENT,
    startNotesApi("forgets the owner").url,
    args,
    { files },
  );
  const setUp = [{ curl: expect.stringContaining("-X POST") }];
  expect([report.findings, code]).toMatchObject([
    [{ operations: ["deleteNote"], example: { setUp } }],
    1,
  ]);
  expect(read("report.json")).not.toContain(BOB);
});

test.concurrent("a second credential that does not work is an error, and no pass", async () => {
  const args = [...AS_ALICE, "--other-user", "X-Key: expired"];
  const { stderr, code } = await run(NOTES_DOCUMENT, startNotesApi("forgets the owner").url, args);
  expect([stderr, code]).toEqual([expect.stringContaining("Check --other-user"), 2]);
});

test.concurrent("what one run accepts fits the next, on a fresh server", async () => {
  const bugs = [
    "forgets the maximum",
    "crashes on NUL",
    "shows the pin",
    "forgets the owner",
    "serves PATCH",
  ];
  const args = [...EVERY_CHECK, "--accepted", "known.yaml"];
  const first = await run(NOTES_DOCUMENT, startNotesApi(...bugs).url, [...args, "--accept-all"]);
  const files = { "known.yaml": first.read("known.yaml") };
  const { report, code } = await run(NOTES_DOCUMENT, startNotesApi(...bugs).url, args, { files });
  const fingerprints = ({ findings }) => findings.map(({ fingerprint }) => fingerprint);
  expect([fingerprints(report), report.noLongerFound, code]).toEqual([
    fingerprints(first.report),
    [],
    0,
  ]);
  expect(report.findings).toHaveLength(bugs.length);
});

test.concurrent("a second path to an item is read for the very item that was deleted", async () => {
  const parameters = [{ name: "title", in: "path", required: true, schema: { type: "string" } }];
  const { responses } = NOTES_DOCUMENT.paths["/notes/{id}"].get;
  const paths = {
    ...NOTES_DOCUMENT.paths,
    "/notes/name/{title}": { get: { parameters, responses } },
  };
  const api = startNotesApi();
  const { url } = serve(({ method, path, query, headers, body }) => {
    const title = path.split("/name/")[1];
    const id = [...api.notes.values()].find((note) => note.title === title)?.id ?? 0;
    const target = `${api.url}${title === undefined ? path : `/notes/${id}`}?${new URLSearchParams(query)}`;
    return fetch(target, { method, headers, body: body || undefined });
  });
  const { report } = await run({ ...NOTES_DOCUMENT, paths }, url, [
    ...AS_ALICE,
    "--skip-check",
    "server-error,undeclared-method",
  ]);
  const reads = report.probes.filter(
    ({ check, url }) => check === "readable-after-delete" && url.includes("/name/"),
  );
  expect([reads.map(({ status }) => status), report.findings]).toEqual([[200, 404], []]);
});

test.concurrent("two actions never share an item, so that their order changes no finding", async () => {
  const requestBody = jsonBody({
    type: "object",
    required: ["note_id"],
    properties: { note_id: { type: "integer" } },
  });
  const action = {
    post: { requestBody, responses: { 200: { description: "" }, 400: { description: "" } } },
  };
  const paths = { ...NOTES_DOCUMENT.paths, "/checkout": action, "/reserve": action };
  const [api, taken] = [startNotesApi(), new Set()];
  const { url } = serve(({ method, path, headers, body }) => {
    if (path.startsWith("/notes")) {
      return fetch(api.url + path, { method, headers, body: body || undefined });
    }
    const id = Number(/^\{"note_id":(\d+)\}$/.exec(body)?.[1]);
    if (!api.notes.has(id)) {
      return 400;
    }
    return taken.size < taken.add(id).size ? 200 : 409;
  });
  const { report } = await run({ ...NOTES_DOCUMENT, paths }, url, [
    ...AS_ALICE,
    ...["--allow", "/checkout", "--allow", "/reserve"],
    "--include",
    "/checkout",
    "--include",
    "/reserve",
  ]);
  expect(report.operations.map(({ reached }) => reached)).toEqual([true, true]);
});
