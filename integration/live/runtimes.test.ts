import { afterEach, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { readPage } from "../../tests/docs/manual.ts";
import { judgeLimit, READ } from "../../tests/run/client/support.ts";
import { HOSTILE_DOCUMENT } from "../../tests/run/hostile-document.ts";
import { bareResponse, run, serve, serveRaw, stopServers } from "../../tests/run/support.ts";
import { tempFolder } from "../../tests/support/cli.ts";
import { createAuthority, openssl, startProxy, startTlsGateway } from "./network.ts";
import { RUNTIMES } from "./runtimes.ts";

afterEach(stopServers);

const [AUTHORITY, OTHER_AUTHORITY] = [
  createAuthority("authority"),
  createAuthority("other authority"),
];
const TLS = AUTHORITY.server.pem;
const MUTUAL_TLS = { ...TLS, ca: AUTHORITY.ca, requestCert: true, rejectUnauthorized: true };
const TRUST = ["--ca-file", AUTHORITY.caFile];
const LOGIN = { url: "/login", json: { password: "hunter22" }, tokenPointer: "/token" };
const ALL_PASSED = { code: 0, output: expect.stringContaining("4 passed") };
const endsWith = (words) => ({ code: 2, output: expect.stringContaining(words) });

/** An API that serves its own document, compressed, and has a login whose tokens serve two requests each. */
function serveApi(tls) {
  const usesLeft = new Map();
  return serve(
    (request) => {
      if (request.path === "/api.json") {
        return new Response(Bun.gzipSync(JSON.stringify(READ)), {
          headers: { "content-encoding": "gzip" },
        });
      }
      if (request.path === "/login" && request.body.includes("hunter22")) {
        const token = crypto.randomUUID();
        usesLeft.set(`Bearer ${token}`, 2);
        return Response.json({ token });
      }
      const uses = usesLeft.get(request.headers.authorization) ?? 0;
      usesLeft.set(request.headers.authorization, uses - 1);
      return uses > 0 ? judgeLimit(request) : 401;
    },
    { tls },
  );
}

describe.each(Object.entries(RUNTIMES))("%s", (_, command) => {
  function start(document, url, ...args) {
    return launch(["api.json", "--base-url", url, ...args], {
      "api.json": JSON.stringify(document),
    });
  }

  /** Downloads the document, logs in and tests, all at the one server. */
  function runAll({ url }, args, { env, settings } = {}) {
    const files = { "config.json": JSON.stringify({ run: { login: LOGIN, ...settings } }) };
    return launch(
      [`${url}/api.json`, "--base-url", url, "--config-file", "config.json", ...args],
      files,
      env,
    ).ended;
  }

  function launch(args, files, env = {}) {
    const cwd = tempFolder(files);
    const words = [...command, "run", ...args, "--report", "html=report.html"];
    const child = Bun.spawn(words, {
      cwd,
      env: { ...process.env, ...env },
      stdout: "pipe",
      stderr: "pipe",
    });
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
    expect(await start(HOSTILE_DOCUMENT, server.url).ended).toMatchObject({
      code: 1,
      hasReport: true,
    });
    expect(server.requests.sort()).toEqual(known);
  });

  test("logs in, and again when the token runs out", async () => {
    const server = serveApi();
    expect(await runAll(server, [])).toMatchObject(ALL_PASSED);
    expect(server.requests.filter(({ path }) => path === "/login").length).toBeGreaterThan(2);
  });

  test("trusts a certificate only by --ca-file, and only for its name", async () => {
    const server = serveApi(TLS);
    expect(await start(READ, server.url).ended).toMatchObject(endsWith("--ca-file"));
    expect(await runAll(server, [])).toMatchObject(endsWith("--ca-file"));
    expect(
      (await start(READ, server.url.replace("127.0.0.1", "localhost"), ...TRUST).ended).code,
    ).toBe(2);
    expect(server.requests).toEqual([]);
    expect(await runAll(server, TRUST)).toMatchObject(ALL_PASSED);
  });

  test("keeps NODE_EXTRA_CA_CERTS beside --ca-file and a client certificate", async () => {
    const env = { NODE_EXTRA_CA_CERTS: AUTHORITY.caFile };
    const { certFile, keyFile } = AUTHORITY.client;
    expect(
      await runAll(serveApi(TLS), ["--ca-file", OTHER_AUTHORITY.caFile], { env }),
    ).toMatchObject(ALL_PASSED);
    const identity = ["--client-cert", certFile, "--client-key", keyFile];
    expect(await runAll(serveApi(MUTUAL_TLS), identity, { env })).toMatchObject(ALL_PASSED);
  });

  test("takes any certificate under --insecure, and warns", async () => {
    const ended = await runAll(serveApi(TLS), ["--insecure"]);
    expect([ended, ended.output]).toMatchObject([
      ALL_PASSED,
      expect.stringContaining("no certificate is checked"),
    ]);
  });

  test("shows a client certificate, whose key may be encrypted", async () => {
    const server = serveApi(MUTUAL_TLS);
    const keyFile = join(tempFolder(), "key.pem");
    openssl(
      "pkey",
      "-in",
      AUTHORITY.client.keyFile,
      "-aes256",
      "-passout",
      "pass:sesame",
      "-out",
      keyFile,
    );
    const args = [...TRUST, "--client-cert", AUTHORITY.client.certFile, "--client-key", keyFile];
    expect(await start(READ, server.url, ...TRUST).ended).toMatchObject(
      endsWith("cannot be reached"),
    );
    expect(await runAll(server, args)).toMatchObject(endsWith("run.clientCertificate.passphrase"));
    expect(server.requests).toEqual([]);
    const settings = { clientCertificate: { passphrase: "sesame" } };
    expect(await runAll(server, args, { settings })).toMatchObject(ALL_PASSED);
  });

  test("sends everything through a proxy", async () => {
    using proxy = await startProxy("me", "sesame");
    const server = serveApi();
    const ended = await runAll(server, ["--proxy", `http://me:sesame@127.0.0.1:${proxy.port}`]);
    expect([ended, ended.output]).toMatchObject([
      ALL_PASSED,
      expect.not.stringContaining("sesame"),
    ]);
    expect(
      server.requests.filter(({ headers }) => !headers.via || headers["proxy-authorization"]),
    ).toEqual([]);
  });

  test.each(["http", "https"])(
    "tunnels a client certificate through an %s proxy",
    async (scheme) => {
      using proxy = await startProxy("me", "sesame");
      using gateway = await startTlsGateway(proxy.port, TLS);
      const server = serveApi(MUTUAL_TLS);
      const address = `${scheme}://me:sesame@127.0.0.1:${scheme === "http" ? proxy.port : gateway.port}`;
      const identity = [
        "--client-cert",
        AUTHORITY.client.certFile,
        "--client-key",
        AUTHORITY.client.keyFile,
      ];
      expect(await runAll(server, [...TRUST, ...identity, "--proxy", address])).toMatchObject(
        ALL_PASSED,
      );
      expect(proxy.readLog()).toContain(`CONNECT ${new URL(server.url).host}`);
    },
  );

  test.each([
    ["http", undefined],
    ["https", TLS],
  ])("does not take a proxy's refusal for the answer of an %s API", async (_, tls) => {
    using proxy = await startProxy("me", "sesame");
    const server = serveApi(tls);
    const { ended } = start(READ, server.url, ...TRUST, "--proxy", `127.0.0.1:${proxy.port}`);
    expect([await ended, server.requests]).toMatchObject([endsWith("the proxy answered 407"), []]);
  });

  test("runs the manual's command with a proxy and certificates", async () => {
    using proxy = await startProxy("me", "sesame");
    const server = serve(judgeLimit, { tls: MUTUAL_TLS });
    const written = readPage("docs/credentials.md").codeIn("sh")[1];
    const words = written
      .replace("https://localhost:8443", server.url)
      .replace("localhost:3128", `me:sesame@127.0.0.1:${proxy.port}`)
      .match(/[^\s\\]+/g);
    const { cert, key } = AUTHORITY.client.pem;
    const files = {
      "openapi.yaml": JSON.stringify(READ),
      "ca.pem": AUTHORITY.ca,
      "client.pem": cert,
      "client-key.pem": key,
    };
    expect(await launch(words.slice(2), files).ended).toMatchObject(ALL_PASSED);
  });

  test("reads compressed answers in their charset, under headers that are not ASCII", async () => {
    const body = Bun.gzipSync(Buffer.from("Größe", "latin1"));
    const type = "Content-Type: text/plain; charset=latin1\r\nContent-Encoding: gzip";
    const head = `HTTP/1.1 200 OK\r\nX-Note: é\r\n${type}\r\nContent-Length: ${body.length}\r\n\r\n`;
    const { url } = await serveRaw((socket) =>
      socket.write(Buffer.concat([Buffer.from(head, "latin1"), body])),
    );
    expect(await start(READ, url).ended).toMatchObject({
      code: 1,
      output: expect.stringContaining("200 Größe"),
    });
  });

  test("tells a reset and a hang from a closed port", async () => {
    const server = await serveRaw((socket, text) => {
      if (text.includes("limit=11")) {
        socket.resetAndDestroy();
      } else if (!text.includes("limit=abc")) {
        socket.write(bareResponse(/limit=\d /.test(text) ? 200 : 400));
      }
    });
    const troubled = await start(READ, server.url, "--timeout", "2").ended;
    expect(troubled).toMatchObject({
      code: 1,
      output: expect.stringContaining("2 passed, 2 failed"),
    });
    server.stop();
    const closed = await start(READ, server.url).ended;
    expect(closed).toMatchObject({
      code: 2,
      output: expect.stringContaining("the connection was refused"),
    });
  });

  test("writes its report after Ctrl-C", async () => {
    const { url } = await serveRaw(() => child.kill("SIGINT"));
    const { child, ended } = start(READ, url);
    expect(await ended).toMatchObject({ code: 130, hasReport: true });
  });
});
