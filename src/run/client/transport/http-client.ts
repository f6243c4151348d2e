import { Buffer } from "node:buffer";
import type { HttpRequest } from "../../../http/encoder.ts";
import { headerIn } from "../../../http/headers.ts";
import type { Pair } from "../../../http/text.ts";
import { Connections } from "../../../network/connections.ts";
import type { Network } from "../../../network/network.ts";
import { startCountdown } from "./countdown.ts";
import { HttpCall, type Reply } from "./http-call.ts";
import type { ReadLimits } from "./read-response.ts";

/**
 * Any other method gets a length even without a body: servers answer 411, and `node:http` would
 * send chunks.
 */
const NEEDS_NO_LENGTH = /^(GET|HEAD|OPTIONS|TRACE|DELETE|CONNECT)$/;
const SAFE_METHOD = /^(GET|HEAD|OPTIONS|TRACE)$/;
/**
 * A server that closes before it has read a body resets the connection, which can cost us its
 * answer.
 */
const LONGEST_BODY_BEFORE_CLOSE = 4096;

export const announcesLength = (method: string): boolean => !NEEDS_NO_LENGTH.test(method);

export const isSafeMethod = (method: string): boolean => SAFE_METHOD.test(method);

export interface CallOptions extends ReadLimits {
  /** Set for a request that must not arrive twice, though its method is safe. */
  readonly isOnceOnly?: boolean;
}

/**
 * Sends requests to one origin as they are, adding only `Host`, `Content-Length` and `Connection`.
 *
 * When a kept connection breaks, nobody can tell whether the server had read the request. So only a
 * request that is safe to repeat uses one. Any other gets a new connection, where silence is the
 * server's answer to that request.
 */
export class HttpClient {
  private readonly kept: Connections;
  private readonly singleUse: Connections;
  private readonly abortable = new Set<HttpCall>();

  constructor(
    private readonly url: URL,
    network: Network,
    private readonly timeoutSeconds: number,
  ) {
    this.kept = new Connections(url, network, { keepAlive: true });
    this.singleUse = new Connections(url, network, { keepAlive: false });
  }

  async send(request: HttpRequest, options: CallOptions): Promise<Reply> {
    if (isSafeMethod(request.method) && !options.isOnceOnly) {
      const reply = await this.call(this.kept, request, options);
      if (reply.kind === "answered" || !reply.wasStale) {
        return reply;
      }
      // If nobody listens any more, the first try may be what ended the server.
      const again = await this.call(this.singleUse, request, options);
      return again.kind === "unanswered" && !again.wasSent ? reply : again;
    }
    return this.call(this.singleUse, request, options);
  }

  /** Ends the calls that are under way, but for those that must finish. */
  abort(): void {
    for (const call of this.abortable) {
      call.abort("the run was stopped");
    }
  }

  /** Lets go of the connections that are not in use. */
  close(): void {
    for (const socket of Object.values(this.kept.freeSockets).flat()) {
      socket?.destroy();
    }
  }

  private async call(
    connections: Connections,
    request: HttpRequest,
    options: CallOptions,
  ): Promise<Reply> {
    const body = request.body === null ? undefined : Buffer.from(request.body);
    const head = {
      method: request.method,
      target: request.url.slice(this.url.origin.length),
      headers: listWireHeaders(request, body),
    };
    const call = new HttpCall(connections, options);
    const seconds = this.timeoutSeconds;
    const giveUp = (): void => call.abort(`nothing came within ${seconds} s (--timeout)`);
    const cancelTimeout = startCountdown(seconds * 1000, giveUp);
    if (!options.mustFinish) {
      this.abortable.add(call);
    }
    try {
      return await call.run(head, body);
    } finally {
      cancelTimeout();
      this.abortable.delete(call);
      call.release();
    }
  }
}

function listWireHeaders({ method, headers }: HttpRequest, body: Buffer | undefined): Pair[] {
  const onWire = headers.map(([name, value]): Pair => [name, spellAsUtf8(value)]);
  const length = body?.length ?? 0;
  if (body !== undefined || announcesLength(method)) {
    onWire.push(["Content-Length", String(length)]);
  }
  const isConnectionSet = headerIn(headers, "connection") !== undefined;
  if (length > LONGEST_BODY_BEFORE_CLOSE && !isConnectionSet) {
    onWire.push(["Connection", "keep-alive"]);
  }
  return onWire;
}

/** `node:http` writes each character of a header as one byte. */
function spellAsUtf8(value: string): string {
  return /^[ -~]*$/.test(value) ? value : Buffer.from(value).toString("latin1");
}
