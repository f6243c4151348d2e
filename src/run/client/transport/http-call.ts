import type { Buffer } from "node:buffer";
import type { ClientRequest, IncomingMessage } from "node:http";
import type { Connections, RequestHead } from "../../../network/connections.ts";
import { describeFailure } from "../../../network/describe-failure.ts";
import { describeProxyRefusal } from "../../../network/open-socket.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import { type ReadLimits, readHeaders, readResponse } from "./read-response.ts";

interface NoAnswer {
  readonly kind: "unanswered";
  readonly fault: string;
  /** Whether the server may have got the request. */
  readonly wasSent: boolean;
  /**
   * Whether the server broke a connection that had served before, as it may when it finds that
   * idle.
   */
  readonly wasStale: boolean;
}

export type Reply = { readonly kind: "answered"; readonly response: HttpResponse } | NoAnswer;

/**
 * Under TLS 1.3 a server refuses a client certificate after the handshake, but before it reads a
 * request.
 */
const REFUSED_HANDSHAKE = /^ERR_SSL_.*ALERT/;

/** One request, sent once, and its answer. */
export class HttpCall {
  private request: ClientRequest | undefined;
  private connecting: AbortController | undefined;
  private isConnected = false;
  private settle: (reply: Reply | Promise<Reply>) => void = () => {};

  constructor(
    private readonly connections: Connections,
    private readonly limits: ReadLimits,
  ) {}

  run(head: RequestHead, body: Buffer | undefined): Promise<Reply> {
    return new Promise((resolve) => {
      this.settle = resolve;
      const request = this.connections.startRequest(head, () => this.beginConnecting());
      this.request = request;
      request.on("socket", () => {
        this.isConnected = true;
      });
      request.on("response", (message) => this.onResponse(message));
      request.on("upgrade", (message, socket) => this.onUpgrade(message, socket));
      request.on("connect", (message, socket) => this.onUpgrade(message, socket));
      request.on("error", (error) => this.onError(error));
      request.end(body);
    });
  }

  /** A status that has arrived stands, though its body is cut short. */
  abort(fault: string): void {
    this.settle({ kind: "unanswered", fault, wasSent: this.isConnected, wasStale: false });
    this.connecting?.abort();
    this.request?.destroy();
  }

  /** A kept connection refers to the call that opened it, and would so hold on to its answer. */
  release(): void {
    this.settle = () => {};
    this.request = undefined;
  }

  private beginConnecting(): AbortSignal {
    this.connecting ??= new AbortController();
    return this.connecting.signal;
  }

  private onResponse(message: IncomingMessage): void {
    if (message.statusCode === 407 && this.connections.isForwarded) {
      this.isConnected = false;
      this.abort(describeProxyRefusal(407));
      return;
    }
    this.settle(
      readResponse(message, this.limits).then((response) => ({ kind: "answered", response })),
    );
  }

  private onUpgrade(message: IncomingMessage, socket: { destroy(): void }): void {
    socket.destroy();
    const response = {
      status: message.statusCode ?? 0,
      headers: readHeaders(message),
      body: "",
      truncated: false,
    };
    this.settle({ kind: "answered", response });
  }

  private onError(error: NodeJS.ErrnoException): void {
    const wasSent = this.isConnected && !REFUSED_HANDSHAKE.test(error.code ?? "");
    const wasStale = this.request?.reusedSocket === true;
    this.settle({ kind: "unanswered", fault: describeFailure(error), wasSent, wasStale });
  }
}
