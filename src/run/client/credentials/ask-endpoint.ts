import type { HttpRequest } from "../../../http/encoder.ts";
import { headerIn } from "../../../http/headers.ts";
import { joinPairs, type Pair, percentEncode } from "../../../http/text.ts";
import { USER_AGENT } from "../../../model/product.ts";
import type { Network } from "../../../network/network.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import { HttpClient } from "../transport/http-client.ts";

const MOST_BYTES = 1 << 20;
const USUAL_HEADERS: readonly Pair[] = [
  ["Accept", "application/json, */*;q=0.1"],
  ["User-Agent", USER_AGENT],
];

export const FORM_TYPE = "application/x-www-form-urlencoded";

export function encodeForm(fields: Readonly<Record<string, string>>): string {
  const pairs = Object.entries(fields).map(
    ([name, value]): Pair => [percentEncode(name), percentEncode(value)],
  );
  return joinPairs(pairs, "&");
}

/** The URL without its query, which may hold a secret. */
export const describeEndpoint = (url: URL): string => url.origin + url.pathname;

/** Sends one request to a place that gives credentials. Throws where no answer comes. */
export async function askEndpoint(
  url: URL,
  request: Omit<HttpRequest, "url">,
  network: Network,
  timeoutSeconds: number,
): Promise<HttpResponse> {
  const lacking = USUAL_HEADERS.filter(
    ([name]) => headerIn(request.headers, name.toLowerCase()) === undefined,
  );
  const whole = {
    ...request,
    url: describeEndpoint(url) + url.search,
    headers: [...request.headers, ...lacking],
  };
  const client = new HttpClient(url, network, timeoutSeconds);
  const outcome = await client.send(whole, {
    maxBytes: MOST_BYTES,
    mustFinish: true,
    isOnceOnly: true,
  });
  if (outcome.kind === "unanswered") {
    throw new Error(`no answer from ${describeEndpoint(url)}: ${outcome.fault}`);
  }
  return outcome.response;
}
