import { afterEach, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { HOSTILE_DOCUMENT } from "../../tests/run/hostile-document.ts";
import { bareResponse, LIMIT, run, serve, serveRaw, stopServers } from "../../tests/run/support.ts";
import { tempFolder } from "../../tests/support/cli.ts";
import { documentWith } from "../../tests/support/generate.ts";

afterEach(stopServers);

async function runScript(shell, commands, env = {}) {
  const cwd = tempFolder({ "again.sh": commands.join("\n") });
  const options = {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    stdout: "ignore",
    stderr: "ignore",
  };
  expect(await Bun.spawn([shell, "-e", "again.sh"], options).exited).toBe(0);
  expect(readdirSync(cwd)).toEqual(["again.sh"]);
}

/** The order of headers means nothing, and curl has its own ways with these. */
function normalised(request) {
  const [head, body] = request.split(/\r\n\r\n(.*)/s);
  const lines = head.split("\r\n").filter((line) => !/^(User-Agent|Connection):/.test(line));
  return [...lines.map((line) => line.trim()).sort(), body].join("\n");
}

test.each(["sh", "bash"])(
  "in %s, each command sends its request again and does nothing else",
  async (shell) => {
    const server = await serveRaw((socket) => socket.write(bareResponse(200)));
    const args = ["--allow-writes", "--allow-destructive", "--header", "Prefer:"];
    const { cases } = await run(HOSTILE_DOCUMENT, server.url, args);
    const sent = new Set(server.requests.splice(0).map(normalised));
    const commands = cases.flatMap(({ curl }) => curl ?? []);
    await runScript(shell, commands);
    expect(commands.length).toBeGreaterThan(20);
    expect(new Set(server.requests).size).toBe(commands.length);
    expect(server.requests.map(normalised).filter((request) => !sent.has(request))).toEqual([]);
  },
);

test("a command takes its secrets from the shell's variables", async () => {
  const securitySchemes = {
    inQuery: { type: "apiKey", in: "query", name: "key" },
    inCookie: { type: "apiKey", in: "cookie", name: "session" },
    bearer: { type: "http", scheme: "bearer" },
  };
  const security = [{ inQuery: [], inCookie: [], bearer: [] }];
  const document = documentWith(
    { parameters: [LIMIT], security },
    { components: { securitySchemes } },
  );
  const env = { KEY: "a+b&c= $d", TOKEN: "it's", SECRET_SESSION: "s3cret" };
  const settings = ["inQuery=${env:KEY}", "inCookie=s3cret", "bearer=Bearer ${env:TOKEN}"];
  const args = [
    ...settings.flatMap((value) => ["--setting", `validSecurityValues.${value}`]),
    "--concurrency",
    "1",
  ];
  const server = serve(() => 200);
  const { cases } = await run(document, server.url, args, { env });
  const listEssentials = () =>
    server.requests
      .splice(0)
      .map(({ query, headers }) => [query, headers.cookie, headers.authorization]);
  const sent = listEssentials();
  // A forged credential is random, so nobody can set its variable to what was sent.
  const commands = cases.filter(({ name }) => !name.startsWith("Forged")).map(({ curl }) => curl);
  await runScript("sh", commands, env);
  const repeated = listEssentials();
  expect(repeated).toContainEqual([{ key: env.KEY, limit: "11" }, "session=s3cret", "Bearer it's"]);
  expect(sent).toEqual(expect.arrayContaining(repeated));
});
