import { Buffer } from "node:buffer";
import type { Socket } from "node:net";
import { HTTPParser } from "http-parser-js";
import type { Pair } from "../../http/text.ts";
import type { HttpResponse } from "../run-report.ts";

/** Why a request got no answer. */
export interface Fault {
  readonly fault: string;
  /** `stale`: a kept connection was closed, or had leftovers of the last answer. `connect`: nothing was sent. */
  readonly kind: "connect" | "stale" | "silent";
}

export type Answer = HttpResponse | Fault;

export interface Limits {
  /** In seconds, for the whole exchange. */
  readonly timeout: number;
  readonly maxResponseBytes: number;
}

interface Pending {
  readonly isHead: boolean;
  readonly maxBytes: number;
  readonly chunks: Buffer[];
  size: number;
  head?: { status: number; headers: Pair[]; isKeptAlive: boolean };
  settle(answer: Answer): void;
}

const CAUSES: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was reset",
  EPIPE: "the connection was reset",
  ENOTFOUND: "the host name is not known",
};
const SKIP_BODY = 1;

/** One HTTP/1.1 connection, which carries one exchange at a time. */
export class Connection {
  private readonly parser = new HTTPParser(HTTPParser.RESPONSE);
  private pending: Pending | undefined;
  private state: "connecting" | "fresh" | "used" = "connecting";

  constructor(
    private readonly socket: Socket,
    readyEvent: string,
    private readonly limits: Limits,
  ) {
    this.parser[HTTPParser.kOnHeadersComplete] = (info) => this.onHead(info);
    this.parser[HTTPParser.kOnBody] = (chunk, _, length) => this.onBody(chunk, length);
    this.parser[HTTPParser.kOnMessageComplete] = () => this.onComplete();
    socket.setNoDelay(true);
    socket.once(readyEvent, () => {
      this.state = "fresh";
    });
    socket.on("data", (chunk: Buffer) => this.onData(chunk));
    socket.on("error", (error) => this.abort(causeOf(error), true));
    socket.on("end", () => this.onEnd());
    socket.on("close", () => this.onEnd());
  }

  get isOpen(): boolean {
    return !this.socket.destroyed;
  }

  exchange(message: string, isHead: boolean, maxBytes: number): Promise<Answer> {
    return new Promise((resolve) => {
      const { timeout } = this.limits;
      const timer = setTimeout(() => this.abort(`nothing came within ${timeout} s (--timeout)`), timeout * 1000);
      const settle = (answer: Answer): void => {
        clearTimeout(timer);
        this.pending = undefined;
        resolve(answer);
      };
      this.pending = { isHead, maxBytes, chunks: [], size: 0, settle };
      this.socket.write(message);
    });
  }

  /** Ends the connection. A status that has arrived stands, though the body is cut short. */
  abort(fault: string, isByServer = false): void {
    if (this.pending?.head) this.respond(true);
    const isStale = isByServer && this.state === "used";
    this.pending?.settle({ fault, kind: this.state === "connecting" ? "connect" : isStale ? "stale" : "silent" });
    this.socket.destroy();
  }

  private onData(chunk: Buffer): void {
    try {
      if (this.pending && typeof this.parser.execute(chunk) === "number") return;
    } catch {
      // Thrown by `onBody`, to the same end as an error that the parser returns.
    }
    this.abort("the answer is not HTTP/1", true);
  }

  private onHead(info: { statusCode: number; headers: string[]; shouldKeepAlive: boolean }): number | undefined {
    const { statusCode: status, headers: flat, shouldKeepAlive: isKeptAlive } = info;
    const isInterim = status < 200 && status !== 101;
    if (this.pending === undefined || isInterim) return SKIP_BODY;
    const headers: Pair[] = [];
    for (let i = 0; i < flat.length; i += 2) headers.push([flat[i] ?? "", flat[i + 1] ?? ""]);
    this.pending.head = { status, headers, isKeptAlive: isKeptAlive && status !== 101 };
    return this.pending.isHead || status === 204 || status === 304 ? SKIP_BODY : undefined;
  }

  private onBody(chunk: Buffer, length: number): void {
    // The parser follows a negative chunk size backwards, and may never end.
    if (this.pending === undefined || !(length >= 0)) throw new Error("A body that cannot be read");
    this.pending.chunks.push(chunk);
    this.pending.size += length;
    if (this.pending.size > this.pending.maxBytes) throw new Error("A body past the limit");
  }

  private onComplete(): void {
    if (this.pending?.head === undefined) return;
    const { isKeptAlive } = this.pending.head;
    this.respond(false);
    this.state = "used";
    if (!isKeptAlive) this.socket.destroy();
  }

  private onEnd(): void {
    if (this.pending?.head) this.parser.finish();
    this.abort("the connection was closed", true);
  }

  private respond(truncated: boolean): void {
    const { head, chunks = [], settle, maxBytes } = this.pending ?? {};
    const bytes = chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
    const body = bytes.toString("utf8", 0, maxBytes);
    if (head) settle?.({ status: head.status, headers: head.headers, body, truncated });
  }
}

function causeOf({ code = "", message }: NodeJS.ErrnoException): string {
  const isAboutTrust = /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/.test(code) || /UnknownIssuer/.test(message);
  const cause = CAUSES[code] ?? (message.trim().replace(/\.$/, "") || code);
  return isAboutTrust ? "its certificate is not trusted (--ca-file names an authority)" : cause;
}
