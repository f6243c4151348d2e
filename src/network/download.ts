import { existsSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import process from "node:process";
import { pipeline } from "node:stream";
import { getProxyForUrl } from "proxy-from-env";
import { USER_AGENT } from "../model/product.ts";
import { Connections } from "./connections.ts";
import { createDecompressor } from "./decompressors.ts";
import { describeFailure } from "./describe-failure.ts";
import { type NetworkSettings, readNetwork } from "./network.ts";

export interface DownloadAnswer {
  readonly status: number;
  readonly location: string | undefined;
  readonly body: AsyncIterable<Uint8Array> | null;
  discardBody(): unknown;
}

/**
 * One GET by way of the proxy and the trust of the settings, which `fetch` cannot be given in every
 * runtime.
 */
export async function getThroughNetwork(
  url: URL,
  headers: Headers,
  settings: NetworkSettings,
  signal: AbortSignal,
): Promise<DownloadAnswer> {
  const connections = new Connections(url, readNetwork(adaptToDownload(settings, url)), {
    keepAlive: false,
  });
  const asked = new Map([["user-agent", USER_AGENT], ["accept-encoding", "gzip"], ...headers]);
  const head = { method: "GET", target: url.pathname + url.search, headers: [...asked] };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const request = connections.startRequest(head, () => signal);
    const giveUp = () => request.destroy(signal.reason);
    signal.addEventListener("abort", giveUp);
    // Under Deno, a listener on a timeout's signal would keep the process alive until that time.
    request.once("close", () => signal.removeEventListener("abort", giveUp));
    request.on("error", (error) => reject(new Error(describeFailure(error))));
    request.on("response", resolve).end();
  });
  return {
    status: response.statusCode ?? 0,
    location: response.headers.location,
    body: unpackBody(response),
    discardBody: () => response.destroy(),
  };
}

async function* unpackBody(response: IncomingMessage): AsyncIterable<Uint8Array> {
  const decompressor = createDecompressor(response.headers["content-encoding"] ?? "");
  // A failure of either stream reaches the reader through the last one, so the callback has nothing
  // to do.
  yield* decompressor === undefined ? response : pipeline(response, decompressor, () => {});
}

/**
 * Trust settings must not cost a download what it has without them. Under Bun and Deno that is the
 * proxy of the environment. And a config may name a file that exists only where `run` is used,
 * which reports its absence itself.
 */
function adaptToDownload(settings: NetworkSettings, url: URL): NetworkSettings {
  const readsEnvironment = "bun" in process.versions || "deno" in process.versions;
  const proxy = settings.proxy ?? ((readsEnvironment && getProxyForUrl(url.href)) || undefined);
  const caFile =
    settings.caFile !== undefined && existsSync(settings.caFile) ? settings.caFile : undefined;
  return { ...settings, proxy, caFile };
}
