import { Buffer } from "node:buffer";
import type { SecureContext } from "node:tls";
import { requireEnvironment } from "../config/environment.ts";
import type { RunSettings } from "../config/run-settings.ts";
import { percentDecode } from "../data/pointer.ts";
import { UsageError } from "../model/errors.ts";
import { createTlsContext } from "./tls-context.ts";

export type NetworkSettings = Pick<
  RunSettings,
  "caFile" | "clientCertificate" | "insecure" | "proxy"
>;

export interface ProxyServer {
  readonly url: URL;
  /** The value of `Proxy-Authorization`, where the proxy's URL has a user. */
  readonly authorization: string | undefined;
}

/** How servers are reached, and whom to trust on the way. */
export interface Network {
  readonly proxy: ProxyServer | undefined;
  readonly secureContext: SecureContext | undefined;
  readonly checksCertificates: boolean;
}

/** Reads the files that the settings name, and throws where one is unfit. */
export function readNetwork(settings: NetworkSettings): Network {
  return {
    proxy: settings.proxy === undefined ? undefined : readProxy(settings.proxy),
    secureContext: createTlsContext(settings),
    checksCertificates: !settings.insecure,
  };
}

/** No error repeats the URL, as it may hold a password. */
function readProxy(written: string): ProxyServer {
  const text = requireEnvironment(written, "--proxy");
  const address = text.includes("://") ? text : `http://${text}`;
  if (!/^https?:/i.test(address) || !URL.canParse(address)) {
    throw new UsageError(
      "--proxy must be an http or https URL, such as http://proxy.example:3128.",
    );
  }
  const url = new URL(address);
  const login = `${percentDecode(url.username)}:${percentDecode(url.password)}`;
  const authorization =
    login === ":" ? undefined : `Basic ${Buffer.from(login).toString("base64")}`;
  return { url: new URL(url.origin), authorization };
}
