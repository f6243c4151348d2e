import { createPrivateKey, type KeyObject, X509Certificate } from "node:crypto";
import { existsSync } from "node:fs";
import process from "node:process";
import tls from "node:tls";
import { requireEnvironment } from "../config/environment.ts";
import type { RunSettings } from "../config/run-settings.ts";
import { UsageError } from "../model/errors.ts";
import { readText } from "../parsing/read-text.ts";

type TlsSettings = Pick<RunSettings, "caFile" | "clientCertificate">;

const PEM_CERTIFICATE = "-----BEGIN CERTIFICATE-----";

/** Nothing where the runtime's own defaults will do. */
export function createTlsContext({
  caFile,
  clientCertificate,
}: TlsSettings): tls.SecureContext | undefined {
  const identity = readClientCertificate(clientCertificate);
  if (caFile === undefined && identity === undefined) {
    return undefined;
  }
  const trusted =
    caFile === undefined ? {} : { ca: [readCertificates(caFile), ...listUsualAuthorities()] };
  return tls.createSecureContext({ ...trusted, ...identity });
}

function readCertificates(file: string): string {
  const pem = readText(file);
  if (!pem.includes(PEM_CERTIFICATE)) {
    throw new UsageError(`${file} holds no certificate in PEM form.`);
  }
  return pem;
}

function readClientCertificate({
  certFile,
  keyFile,
  passphrase,
}: TlsSettings["clientCertificate"]) {
  if (certFile === undefined && keyFile !== undefined) {
    throw new UsageError("--client-key needs --client-cert.");
  }
  if (certFile === undefined) {
    return undefined;
  }
  const cert = readCertificates(certFile);
  const key = readPrivateKey(keyFile ?? certFile, passphrase);
  if (!new X509Certificate(cert).checkPrivateKey(key)) {
    throw new UsageError(
      `The key in ${keyFile ?? certFile} does not belong to the certificate in ${certFile}.`,
    );
  }
  return { cert, key: key.export({ type: "pkcs8", format: "pem" }) };
}

function readPrivateKey(file: string, writtenPassphrase: string | undefined): KeyObject {
  const pem = readText(file);
  if (!pem.includes("PRIVATE KEY-----")) {
    throw new UsageError(
      `${file} holds no private key in PEM form. --client-key names the file that does.`,
    );
  }
  const setting = "run.clientCertificate.passphrase";
  const passphrase = requireEnvironment(writtenPassphrase ?? "", setting);
  try {
    return createPrivateKey(pem.includes("ENCRYPTED") ? { key: pem, passphrase } : pem);
  } catch {
    throw new UsageError(
      `The key in ${file} cannot be read. If it is encrypted, check ${setting}.`,
    );
  }
}

/** A list of authorities replaces the runtime's own, so those are named again. */
function listUsualAuthorities(): string[] {
  const extraFile = process.env.NODE_EXTRA_CA_CERTS;
  const extra = extraFile && existsSync(extraFile) ? readText(extraFile) : "";
  return [...listBundledAuthorities(), ...(extra.includes(PEM_CERTIFICATE) ? [extra] : [])];
}

function listBundledAuthorities(): readonly string[] {
  try {
    return [...tls.rootCertificates];
  } catch {
    // Deno tells them only under `--allow-sys`.
    return [];
  }
}
