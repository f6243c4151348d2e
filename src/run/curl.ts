import { Buffer } from "node:buffer";
import { percentDecode } from "../data/pointer.ts";
import type { ReportedRequest } from "./run-report.ts";
import { ANNOUNCES_LENGTH } from "./transport/http-client.ts";

/** Systems limit the length of an argument, but not what the shell's own `printf` takes. */
const LONGEST_ARGUMENT = 30_000;
const UNSEEN = /[\p{Cc}\p{Bidi_Control}\p{Surrogate}\p{Noncharacter_Code_Point}\u2028\u2029]/gu;
const PRINTF_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** One line for a POSIX shell that sends the request again. Secrets are read from the shell's variables. */
export function curlCommand({ method, url, headers, body, secrets }: ReportedRequest, caFile?: string): string {
  const [address = "", query] = url.split(/\?(.*)/s);
  const isSecret = (pair: string): boolean => secrets.some((name) => pair.includes(`\${${name}}`));
  const pairs = query?.split("&") ?? [];
  const open = pairs.filter((pair) => !isSecret(pair));
  const words = ["curl", method === "HEAD" ? "-I" : "-i"];
  if (method !== "GET" && method !== "HEAD") words.push("-X", quoted(method));
  if (/\/\.\.?(\/|$)/.test(address)) words.push("--path-as-is");
  if (/[[\]]/.test(url)) words.push("--globoff");
  if (caFile !== undefined) words.push("--cacert", quoted(caFile));
  words.push(quoted(open.length === 0 ? address : `${address}?${open.join("&")}`));
  for (const pair of pairs.filter(isSecret))
    words.push("--url-query", withVariables(pair.replace(/=.*/s, percentDecode), secrets));
  for (const [name, value] of headers)
    words.push("-H", withVariables(value === "" ? `${name};` : `${name}: ${value}`, secrets));
  if (body === null && ANNOUNCES_LENGTH.test(method)) words.push("-H", quoted("Content-Length: 0"));
  if (body === null) return words.join(" ");
  if (body.length <= LONGEST_ARGUMENT && body.search(UNSEEN) < 0)
    return [...words, "--data-raw", quoted(body)].join(" ");
  return `printf ${quoted(printfFormat(body))} | ${words.join(" ")} --data-binary @-`;
}

function quoted(text: string): string {
  return /^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function withVariables(text: string, names: readonly string[]): string {
  if (names.length === 0) return quoted(text);
  const parts = text.split(new RegExp(`\\$\\{(${names.join("|")})\\}`));
  if (parts.length === 3 && parts[2] === "" && /^[\w :=.-]*$/.test(parts[0] ?? "")) return `"${parts[0]}$${parts[1]}"`;
  return parts.map((part, i) => (i % 2 === 1 ? `"$${part}"` : part && quoted(part))).join("");
}

function printfFormat(text: string): string {
  const octal = (char: string): string =>
    [...Buffer.from(char)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return text
    .replace(/[\\%]/g, "$&$&")
    .replace(UNSEEN, (char) => PRINTF_ESCAPES[char] ?? octal(char))
    .replace(/^-/, octal);
}
