import type { HttpRequest } from "../../http/encoder.ts";
import { percentEncode } from "../../http/text.ts";
import { type Masked, type Secrets, toVariable } from "./credentials/secrets.ts";
import type { ReportedRequest } from "./http-messages.ts";

/** Hides the tokens that are left in a request whose `credentials` stand in it as variables. */
export function toReported(
  { method, url, headers, body }: HttpRequest,
  credentials: readonly Masked[],
  baseUrl: string,
  secrets: Secrets,
): ReportedRequest {
  const maskedTarget = secrets.maskTokens(url.slice(baseUrl.length));
  const maskedBody = secrets.maskTokens(body ?? "");
  const names = [
    ...new Set([...credentials, maskedTarget, maskedBody].flatMap((one) => one.names)),
  ];
  return {
    method,
    url: baseUrl + unescapeVariables(maskedTarget.shown, names),
    headers,
    body: body === null ? null : maskedBody.shown,
    secrets: names,
  };
}

function unescapeVariables(url: string, names: readonly string[]): string {
  return names.reduce(
    (text, name) => text.replaceAll(percentEncode(toVariable(name)), toVariable(name)),
    url,
  );
}
