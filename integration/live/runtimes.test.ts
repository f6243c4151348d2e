import { afterEach, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { HOSTILE_DOCUMENT } from "../../tests/run/hostile-document.ts";
import { bareResponse, hasValidLimit, LIMIT, run, serve, serveRaw, stopServers } from "../../tests/run/support.ts";
import { binary, ROOT, tempFolder } from "../../tests/support/cli.ts";
import { documentWith } from "../../tests/support/generate.ts";

afterEach(stopServers);

const READ = documentWith({ parameters: [LIMIT] }, { method: "get" });
const bundles = tempFolder();
await Bun.$`${process.execPath} scripts/build.ts --bundles-only --out ${bundles}`.cwd(ROOT).quiet();

const RUNTIMES = {
  "the binary": [binary()],
  Node: ["node", join(bundles, "cli.js")],
  Deno: ["deno", "run", "--allow-read", "--allow-write", "--allow-env", "--allow-net", join(bundles, "cli.js")],
};

/** Makes a certificate for 127.0.0.1 that signs itself. */
function selfSigned() {
  const folder = tempFolder();
  const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test".split(" ");
  const extensions = ["-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"];
  const made = Bun.spawnSync(["openssl", ...request, ...extensions, "-keyout", key, "-out", cert]);
  if (!made.success) throw new Error(String(made.stderr));
  return { caFile: cert, tls: { key: Bun.file(key), cert: Bun.file(cert) } };
}

describe.each(Object.entries(RUNTIMES))("%s", (_, command) => {
  function start(document, url, ...args) {
    const cwd = tempFolder({ "api.json": JSON.stringify(document) });
    const words = ["run", "api.json", "--base-url", url, "--report", "html=report.html", ...args];
    const child = Bun.spawn([...command, ...words], { cwd, stdout: "pipe", stderr: "pipe" });
    const ended = Promise.all([child.exited, child.stdout.text(), child.stderr.text()]).then(
      async ([code, ...texts]) => ({
        code,
        output: texts.join(""),
        hasReport: await Bun.file(join(cwd, "report.html")).exists(),
      }),
    );
    return { child, ended };
  }

  test("sends the bytes that the binary is known to", async () => {
    const server = await serveRaw((socket) => socket.write(bareResponse(200)));
    await run(HOSTILE_DOCUMENT, server.url);
    const known = server.requests.splice(0).sort();
    expect(await start(HOSTILE_DOCUMENT, server.url).ended).toMatchObject({ code: 1, hasReport: true });
    expect(server.requests.sort()).toEqual(known);
  });

  test("trusts a certificate only by --ca-file", async () => {
    const { caFile, tls } = selfSigned();
    const server = serve((request) => (hasValidLimit(request) ? 200 : 400), { tls });
    const untrusted = await start(READ, server.url).ended;
    expect([untrusted, server.requests]).toMatchObject([{ code: 2, output: expect.stringContaining("--ca-file") }, []]);
    const trusted = await start(READ, server.url, "--ca-file", caFile).ended;
    expect(trusted).toMatchObject({ code: 0, output: expect.stringContaining("4 passed") });
    const misnamed = await start(READ, server.url.replace("127.0.0.1", "localhost"), "--ca-file", caFile).ended;
    expect(misnamed.code).toBe(2);
  });

  test("tells a reset and a hang from a closed port", async () => {
    const server = await serveRaw((socket, text) => {
      if (text.includes("limit=11")) socket.resetAndDestroy();
      else if (!text.includes("limit=abc")) socket.write(bareResponse(/limit=\d /.test(text) ? 200 : 400));
    });
    const troubled = await start(READ, server.url, "--timeout", "2").ended;
    expect(troubled).toMatchObject({ code: 1, output: expect.stringContaining("2 passed, 2 failed") });
    server.stop();
    const closed = await start(READ, server.url).ended;
    expect(closed).toMatchObject({ code: 2, output: expect.stringContaining("the connection was refused") });
  });

  test("writes its report after Ctrl-C", async () => {
    const { url } = await serveRaw(() => child.kill("SIGINT"));
    const { child, ended } = start(READ, url);
    expect(await ended).toMatchObject({ code: 130, hasReport: true });
  });
});
