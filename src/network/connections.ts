import { Agent, type ClientRequest, type ClientRequestArgs, request } from "node:http";
import type { Duplex } from "node:stream";
import type { Network } from "./network.ts";
import { isSecure, openSocket } from "./open-socket.ts";

/** Servers with many cookies or long policies pass the 16 KB that is the default. */
const LONGEST_RESPONSE_HEAD = 256 * 1024;

export interface RequestHead {
  readonly method: string;
  /** The path and the query, which go out as they are. */
  readonly target: string;
  readonly headers: readonly (readonly [name: string, value: string])[];
}

interface ConnectOptions extends ClientRequestArgs {
  /**
   * Gives the signal that ends the attempt to connect. Most requests need no new connection, and so
   * no signal.
   */
  readonly getConnectSignal?: () => AbortSignal;
}

/**
 * The connections to one origin. A request's `socket` event means that its bytes may reach the
 * server.
 */
export class Connections extends Agent {
  constructor(
    private readonly origin: URL,
    private readonly network: Network,
    options: { readonly keepAlive: boolean },
  ) {
    super(options);
  }

  /**
   * Whether the answers come by way of a proxy that can read them, and may answer in the server's
   * place.
   */
  get isForwarded(): boolean {
    return this.network.proxy !== undefined && !isSecure(this.origin);
  }

  startRequest(
    { method, target, headers }: RequestHead,
    getConnectSignal: () => AbortSignal,
  ): ClientRequest {
    const hasHost = headers.some(([name]) => name.toLowerCase() === "host");
    const proxyLogin = this.isForwarded ? this.network.proxy?.authorization : undefined;
    const options: ConnectOptions = {
      agent: this,
      method,
      path: this.isForwarded ? this.origin.origin + target : target,
      // A flat list keeps the order, the letter case and the repeats of the headers.
      headers: [
        ...(hasHost ? [] : ["Host", this.origin.host]),
        ...headers.flat(),
        ...(proxyLogin === undefined ? [] : ["Proxy-Authorization", proxyLogin]),
      ],
      // A server's sloppy framing must not hide its status.
      insecureHTTPParser: true,
      maxHeaderSize: LONGEST_RESPONSE_HEAD,
      getConnectSignal,
    };
    return request(options);
  }

  override createConnection(
    options: ConnectOptions,
    done?: (error: Error | null, socket: Duplex) => void,
  ): undefined {
    const signal = options.getConnectSignal?.() ?? new AbortController().signal;
    openSocket(this.origin, this.network, signal).then(
      (socket) => done?.(null, socket),
      (error) => done?.(error, undefined as never),
    );
  }
}
