import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createServer } from "node:tls";
import { findFreePort } from "../../tests/run/client/support.ts";
import { tempFolder } from "../../tests/support/cli.ts";

export function openssl(...args) {
  const made = Bun.spawnSync(["openssl", ...args]);
  if (!made.success) {
    throw new Error(String(made.stderr));
  }
}

function createCertificate(name, extra) {
  const folder = tempFolder();
  const [keyFile, certFile] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" ");
  openssl(...request, "-subj", `/CN=${name}`, ...extra, "-keyout", keyFile, "-out", certFile);
  return {
    keyFile,
    certFile,
    pem: { key: readFileSync(keyFile, "utf8"), cert: readFileSync(certFile, "utf8") },
  };
}

/** A new authority, with a certificate for 127.0.0.1 and one for a client. */
export function createAuthority(name) {
  const root = createCertificate(name, []);
  const signed = [
    "-CA",
    root.certFile,
    "-CAkey",
    root.keyFile,
    "-addext",
    "basicConstraints=CA:FALSE",
  ];
  return {
    caFile: root.certFile,
    ca: root.pem.cert,
    server: createCertificate("server", [...signed, "-addext", "subjectAltName=IP:127.0.0.1"]),
    client: createCertificate("client", [...signed, "-addext", "extendedKeyUsage=clientAuth"]),
  };
}

/** Tinyproxy on loopback, which demands a login. It connects from 127.0.0.1, and adds `Via` to what it can read. */
export async function startProxy(user, password) {
  const port = await findFreePort();
  const config = [
    `Port ${port}`,
    "Listen 127.0.0.1",
    `BasicAuth ${user} ${password}`,
    "LogLevel Info",
    "",
  ].join("\n");
  const folder = tempFolder({ "tinyproxy.conf": config });
  const logFile = join(folder, "log");
  const child = Bun.spawn(["tinyproxy", "-d", "-c", "tinyproxy.conf"], {
    cwd: folder,
    stdout: Bun.file(logFile),
  });
  const readLog = () => readFileSync(logFile, "utf8");
  while (!readLog().includes("Accepting connections") && child.exitCode === null) {
    await Bun.sleep(20);
  }
  return { port, readLog, [Symbol.dispose]: () => child.kill() };
}

/** Ends TLS in front of a port on loopback, as a gateway does. */
export async function startTlsGateway(targetPort, tlsOptions) {
  const server = createServer(tlsOptions, (outer) => {
    const inner = connect(targetPort, "127.0.0.1");
    outer.on("error", () => inner.destroy());
    inner.on("error", () => outer.destroy());
    outer.pipe(inner).pipe(outer);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { port: server.address().port, [Symbol.dispose]: () => server.close() };
}
