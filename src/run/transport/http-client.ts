import { Buffer } from "node:buffer";
import { connect, isIP } from "node:net";
import tls from "node:tls";
import type { HttpRequest } from "../../http/encoder.ts";
import { headerIn } from "../../http/headers.ts";
import { UsageError } from "../../model/errors.ts";
import { readText } from "../../parsing/read-text.ts";
import { type Answer, Connection, type Limits } from "./connection.ts";

/** Servers answer 411 to these without a length. */
export const ANNOUNCES_LENGTH = /^(POST|PUT|PATCH|QUERY)$/;

/**
 * Sends requests to one origin as they are, adding only `Host` and `Content-Length`.
 * `fetch` adds headers and rewrites URLs, each runtime in its own way, and `node:http` costs several times the CPU.
 */
export class HttpClient {
  private readonly idle: Connection[] = [];
  private readonly busy = new Set<Connection>();
  private readonly origin: string;
  private readonly host: string;
  private readonly trust: { secureContext?: tls.SecureContext };

  constructor(
    private readonly url: URL,
    private readonly settings: Limits & { readonly caFile?: string },
  ) {
    [this.origin, this.host] = [url.origin, url.host];
    this.trust = settings.caFile === undefined ? {} : { secureContext: trusting(settings.caFile) };
  }

  async send(request: HttpRequest, maxBytes = this.settings.maxResponseBytes, mustFinish = false): Promise<Answer> {
    let kept = this.idle.pop();
    while (kept && !kept.isOpen) kept = this.idle.pop();
    const answer = await this.exchange(kept ?? this.open(), request, maxBytes, mustFinish);
    return "fault" in answer && answer.kind === "stale"
      ? this.exchange(this.open(), request, maxBytes, mustFinish)
      : answer;
  }

  /** Lets go of the connections that are not in use. */
  close(): void {
    for (const connection of this.idle.splice(0)) connection.abort("it was closed");
  }

  /** Ends the exchanges that are under way, too. */
  abort(): void {
    for (const connection of this.busy) connection.abort("the run was stopped");
    this.close();
  }

  private async exchange(
    connection: Connection,
    request: HttpRequest,
    maxBytes: number,
    mustFinish: boolean,
  ): Promise<Answer> {
    if (!mustFinish) this.busy.add(connection);
    const answer = await connection.exchange(this.messageOf(request), request.method === "HEAD", maxBytes);
    this.busy.delete(connection);
    if (connection.isOpen) this.idle.push(connection);
    return answer;
  }

  private messageOf({ method, url, headers, body }: HttpRequest): string {
    let head = `${method} ${url.slice(this.origin.length)} HTTP/1.1\r\n`;
    if (headerIn(headers, "host") === undefined) head += `Host: ${this.host}\r\n`;
    for (const [name, value] of headers) head += `${name}: ${value}\r\n`;
    if (body !== null || ANNOUNCES_LENGTH.test(method)) head += `Content-Length: ${Buffer.byteLength(body ?? "")}\r\n`;
    return `${head}\r\n${body ?? ""}`;
  }

  private open(): Connection {
    const isSecure = this.url.protocol === "https:";
    const host = this.url.hostname.replace(/^\[|\]$/g, "");
    const port = Number(this.url.port || (isSecure ? 443 : 80));
    if (!isSecure) return new Connection(connect({ host, port }), "connect", this.settings);
    const socket = tls.connect({ host, port, servername: isIP(host) ? undefined : host, ...this.trust });
    return new Connection(socket, "secureConnect", this.settings);
  }
}

function trusting(caFile: string): tls.SecureContext {
  const pem = readText(caFile);
  if (!pem.includes("-----BEGIN CERTIFICATE-----")) throw new UsageError(`${caFile} holds no certificate in PEM form.`);
  return tls.createSecureContext({ ca: [pem, ...usualAuthorities()] });
}

/** The token endpoint may be public while the API is not. Deno tells these only under `--allow-sys`. */
function usualAuthorities(): readonly string[] {
  try {
    return [...tls.rootCertificates];
  } catch {
    return [];
  }
}
