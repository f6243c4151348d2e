import { request } from "node:http";
import { connect, isIP, type Socket } from "node:net";
import tls from "node:tls";
import type { Network, ProxyServer } from "./network.ts";

/**
 * Gives a socket once requests for `target` can be written to it, so that a failure here means that
 * nothing was sent. A proxy makes a tunnel for https. For http the socket ends at the proxy, which
 * forwards each request.
 */
export async function openSocket(
  target: URL,
  network: Network,
  signal: AbortSignal,
): Promise<Socket> {
  const { proxy } = network;
  if (proxy === undefined) {
    return connectDirectly(target, network, signal);
  }
  const toProxy = await connectDirectly(proxy.url, network, signal).catch((cause) => {
    throw new Error(`the proxy ${proxy.url.origin} failed`, { cause });
  });
  if (!isSecure(target)) {
    return toProxy;
  }
  const tunnel = await openTunnel(toProxy, target, proxy, signal);
  return whenReady(
    tls.connect({ ...describeTls(target, network), socket: tunnel }),
    "secureConnect",
    signal,
  );
}

export const isSecure = (url: URL): boolean => url.protocol === "https:";

export const describeProxyRefusal = (status: number | undefined): string =>
  `the proxy answered ${status}${status === 407 ? " (its user and password go in the URL of --proxy)" : ""}`;

function readAddress(url: URL): { host: string; port: number } {
  return {
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: Number(url.port || (isSecure(url) ? 443 : 80)),
  };
}

function describeTls(
  url: URL,
  { secureContext, checksCertificates }: Network,
): tls.ConnectionOptions {
  const { host, port } = readAddress(url);
  return {
    host,
    port,
    servername: isIP(host) ? undefined : host,
    ...(secureContext && { secureContext }),
    ...(!checksCertificates && { rejectUnauthorized: false }),
  };
}

function connectDirectly(url: URL, network: Network, signal: AbortSignal): Promise<Socket> {
  if (isSecure(url)) {
    return whenReady(tls.connect(describeTls(url, network)), "secureConnect", signal);
  }
  return whenReady(connect(readAddress(url)), "connect", signal);
}

function whenReady(socket: Socket, readyEvent: string, signal: AbortSignal): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      socket.destroy();
      reject(signal.reason);
    };
    signal.addEventListener("abort", giveUp);
    socket.on("error", reject);
    socket.once("close", () => {
      signal.removeEventListener("abort", giveUp);
      reject(new Error("the connection was closed"));
    });
    socket.once(readyEvent, () => {
      signal.removeEventListener("abort", giveUp);
      resolve(socket.setNoDelay(true));
    });
  });
}

/** A proxy's refusal is an error, since it would otherwise be taken for the answer of the API. */
function openTunnel(
  toProxy: Socket,
  target: URL,
  proxy: ProxyServer,
  signal: AbortSignal,
): Promise<Socket> {
  const authority = `${target.hostname}:${readAddress(target).port}`;
  const headers = {
    Host: authority,
    ...(proxy.authorization && { "Proxy-Authorization": proxy.authorization }),
  };
  return new Promise((resolve, reject) => {
    const asking = request({
      method: "CONNECT",
      path: authority,
      headers,
      signal,
      createConnection: () => toProxy,
    });
    asking.on("error", (cause) =>
      reject(new Error(`the proxy ${proxy.url.origin} failed`, { cause })),
    );
    asking.on("connect", ({ statusCode = 0 }, socket) => {
      if (statusCode >= 200 && statusCode < 300) {
        return resolve(socket);
      }
      socket.destroy();
      reject(new Error(describeProxyRefusal(statusCode)));
    });
    asking.end();
  });
}
