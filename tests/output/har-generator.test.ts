import { expect, test } from "bun:test";
import { join } from "node:path";
import { runBinary, tempFolder } from "../support/cli.ts";
import { documentWith } from "../support/generate.ts";

async function entriesOf(document, ...options) {
  const args = ["api.json", "--generator", "har", "--setting", "includeValidCase=true", ...options];
  const { cwd } = await runBinary(args, {
    cwd: tempFolder({ "api.json": JSON.stringify(document) }),
  });
  return (await Bun.file(join(cwd, "generated/test-suites.har")).json()).log.entries;
}

test("an entry has the exact request, the name, the status, the path and the rule", async () => {
  const parameters = ["path", "query", "cookie"].map((where) => ({
    name: "p",
    in: where,
    required: true,
    example: "a b",
  }));
  const requestBody = { content: { "application/json": { example: { é: 1 } } } };
  const entries = await entriesOf(
    documentWith({ parameters, requestBody }, { path: "/things/{p}#x" }),
    "--generator-option",
    "baseUrl=http://localhost:1/",
  );
  expect(entries.find(({ comment }) => comment === "Test Valid Case")).toMatchObject({
    _path: "/things/{p}#x",
    _rule: null,
    response: { status: 200 },
    request: {
      method: "POST",
      url: "http://localhost:1/things/a%20b?p=a%20b",
      queryString: [{ name: "p", value: "a b" }],
      cookies: [{ name: "p", value: "a b" }],
      headers: [
        { name: "Cookie", value: "p=a%20b" },
        { name: "Content-Type", value: "application/json" },
      ],
      postData: { mimeType: "application/json", text: '{"é":1}' },
      bodySize: 8,
    },
  });
  expect(entries[0]).toMatchObject({
    _rule: expect.stringContaining("MissedRequiredParameter"),
    response: { status: 400 },
  });
});

test("the base URL is the nearest server, on localhost where that is relative", async () => {
  const document = documentWith({}, { servers: [{ url: "/v1" }] });
  document.paths["/upload"] = {
    servers: [{ url: "http://{host}/", variables: { host: { default: "files.localhost" } } }],
    put: {},
  };
  expect((await entriesOf(document)).map(({ request }) => request.url)).toEqual([
    "http://localhost/v1/things",
    "http://files.localhost/upload",
  ]);
});

test.each([
  ["http://api.localhost/my api/v%201", "http://api.localhost/my%20api/v%201/things"],
  ["/bücher 100%", "http://localhost/b%C3%BCcher%20100%25/things"],
  ["https://your host/v1", "http://localhost/v1/things"],
  [" http://bücher.localhost ", "http://xn--bcher-kva.localhost/things"],
])("the server %j gives a valid URL", async (url, expected) => {
  const [entry] = await entriesOf(documentWith({}, { servers: [{ url }] }));
  expect(entry.request.url).toBe(expected);
});
