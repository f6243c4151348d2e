import { Buffer } from "node:buffer";
import type { RunSettings } from "../../config/run-settings.ts";
import { percentDecode } from "../../data/pointer.ts";
import { headerIn } from "../../http/headers.ts";
import { USER_AGENT } from "../../model/product.ts";
import type { Network } from "../../network/network.ts";
import { isSecure } from "../../network/open-socket.ts";
import type { ReportedRequest } from "../report/run-report.ts";
import { toVariable } from "./credentials/secrets.ts";
import { ANY_TYPE } from "./standard-headers.ts";
import { announcesLength } from "./transport/http-client.ts";

/** Systems limit the length of an argument, but not what the shell's own `printf` takes. */
const LONGEST_ARGUMENT = 30_000;
/** What the run sends for these, curl's own values stand in for. */
const ADDED_BY_CURL = { Accept: ANY_TYPE, "User-Agent": USER_AGENT };
const UNSEEN = /[\p{Cc}\p{Bidi_Control}\p{Surrogate}\p{Noncharacter_Code_Point}\u2028\u2029]/gu;
const PRINTF_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** The options that make curl connect as the run does. A proxy's password is left to a variable. */
export function listConnectionOptions(
  { caFile, clientCertificate, insecure }: RunSettings,
  { proxy }: Network,
): string[] {
  const { certFile, keyFile } = clientCertificate;
  const words: string[] = [];
  if (caFile !== undefined) {
    words.push("--cacert", quoteForShell(caFile));
  }
  // curl reads what follows a colon as the passphrase.
  if (certFile !== undefined) {
    words.push("--cert", quoteForShell(certFile.replace(/[:\\]/g, "\\$&")));
  }
  if (keyFile !== undefined) {
    words.push("--key", quoteForShell(keyFile));
  }
  if (insecure) {
    words.push("--insecure");
  }
  if (proxy === undefined) {
    return words;
  }
  words.push("--proxy", quoteForShell(proxy.url.origin));
  if (proxy.authorization !== undefined) {
    words.push("--proxy-user", '"$SECRET_PROXY_USER"');
  }
  if (isSecure(proxy.url) && caFile !== undefined) {
    words.push("--proxy-cacert", quoteForShell(caFile));
  }
  if (isSecure(proxy.url) && insecure) {
    words.push("--proxy-insecure");
  }
  return words;
}

/**
 * One line for a POSIX shell that sends the request again. Secrets are read from the shell's
 * variables.
 */
export function buildCurlCommand(
  request: ReportedRequest,
  connectionOptions: readonly string[] = [],
  encodedNames: ReadonlySet<string> = new Set(),
): string {
  const { method, body, secrets } = request;
  const words = ["curl", method === "HEAD" ? "-I" : "-i"];
  if (method !== "GET" && method !== "HEAD") {
    words.push("-X", quoteForShell(method));
  }
  words.push(
    ...connectionOptions,
    ...listUrlWords(request, encodedNames),
    ...listHeaderWords(request),
  );
  if (body === null) {
    return words.join(" ");
  }
  const fitsArgument = body.length <= LONGEST_ARGUMENT && body.search(UNSEEN) < 0;
  if (fitsArgument) {
    return [...words, "--data-raw", quoteWithVariables(body, secrets)].join(" ");
  }
  return `printf ${quoteWithVariables(toPrintfFormat(body), secrets)} | ${words.join(" ")} --data-binary @-`;
}

function listUrlWords(
  { url, secrets }: ReportedRequest,
  encodedNames: ReadonlySet<string>,
): string[] {
  const [address = "", query] = url.split(/\?(.*)/s);
  const isSecret = (pair: string): boolean =>
    secrets.some((name) => !encodedNames.has(name) && pair.includes(toVariable(name)));
  const pairs = query?.split("&") ?? [];
  const open = pairs.filter((pair) => !isSecret(pair));
  const words: string[] = [];
  if (/\/\.\.?(\/|$)/.test(address)) {
    words.push("--path-as-is");
  }
  if (/[[\]]/.test(url)) {
    words.push("--globoff");
  }
  words.push(
    quoteWithVariables(open.length === 0 ? address : `${address}?${open.join("&")}`, secrets),
  );
  for (const pair of pairs.filter(isSecret)) {
    words.push("--url-query", quoteWithVariables(pair.replace(/=.*/s, percentDecode), secrets));
  }
  return words;
}

function listHeaderWords({ method, headers, body, secrets }: ReportedRequest): string[] {
  const lines = headers.map(([name, value]) => (value === "" ? `${name};` : `${name}: ${value}`));
  if (body === null && announcesLength(method)) {
    lines.push("Content-Length: 0");
  }
  // A case may be about the lack of a header that curl would add.
  const lacking = Object.keys(ADDED_BY_CURL).filter(
    (name) => headerIn(headers, name.toLowerCase()) === undefined,
  );
  const needless = Object.entries(ADDED_BY_CURL).map(([name, value]) => `${name}: ${value}`);
  const kept = [
    ...lines.filter((line) => !needless.includes(line)),
    ...lacking.map((name) => `${name}:`),
  ];
  const words = kept.flatMap((line) => ["-H", quoteWithVariables(line, secrets)]);
  return headerIn(headers, "accept-encoding") === undefined ? words : [...words, "--compressed"];
}

export function quoteForShell(text: string): string {
  return /^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function quoteWithVariables(text: string, names: readonly string[]): string {
  if (!names.some((name) => text.includes(toVariable(name)))) {
    return quoteForShell(text);
  }
  const parts = text.split(new RegExp(`\\$\\{(${names.join("|")})\\}`));
  if (parts.length === 3 && parts[2] === "" && /^[\w :=.-]*$/.test(parts[0] ?? "")) {
    return `"${parts[0]}$${parts[1]}"`;
  }
  return parts
    .map((part, i) => (i % 2 === 1 ? `"$${part}"` : part && quoteForShell(part)))
    .join("");
}

function toPrintfFormat(text: string): string {
  const octal = (char: string): string =>
    [...Buffer.from(char)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return text
    .replace(/[\\%]/g, "$&$&")
    .replace(UNSEEN, (char) => PRINTF_ESCAPES[char] ?? octal(char))
    .replace(/^-/, octal);
}
