import type { LoginSettings } from "../../../config/credential-settings.ts";
import { isHeaderValue } from "../../../http/headers.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import type { DefaultHeader } from "../default-headers.ts";
import { findCsrfHeader } from "./csrf-token.ts";
import { isForApi, readCookies } from "./login-cookies.ts";
import { type Masked, unmasked } from "./secrets.ts";

/** A shorter value is a choice such as `en-US` or `true`, which must not be hidden in every answer. */
const SHORTEST_SECRET = 8;

export interface SessionContext {
  readonly settings: LoginSettings;
  readonly loginUrl: URL;
  readonly apiUrl: URL;
  readonly documentedHeaders: readonly string[];
  mask(value: string, name: string): Masked;
}

/** What a browser would send after this answer to a login: its cookies, and its CSRF token. */
export function readSession(response: HttpResponse, context: SessionContext): DefaultHeader[] {
  const { settings, loginUrl, apiUrl, documentedHeaders } = context;
  const mask = (value: string, name: string): Masked =>
    value.length < SHORTEST_SECRET ? unmasked(value) : context.mask(value, name);
  const cookies = readCookies(response).filter((cookie) => isForApi(cookie, loginUrl, apiUrl));
  const fields = cookies.map(
    ({ name, value, path }): DefaultHeader => ({
      in: "cookie",
      name,
      content: mask(value, name),
      path,
    }),
  );

  const [name, token] = findCsrfHeader(response, cookies, settings, documentedHeaders) ?? [];
  if (name === undefined || token === undefined || !isHeaderValue(token)) {
    if (settings.csrfCookie !== undefined) {
      throw new Error(`its answer sets no cookie ${settings.csrfCookie} for the API`);
    }
    if (settings.csrfHeader !== undefined) {
      throw new Error("its answer has no CSRF token that can be told by its name; set csrfCookie");
    }
    return fields;
  }
  fields.push({ in: "header", name, content: mask(token, name) });
  // Over TLS, Django and others take a CSRF token only from a page of their own origin.
  if (apiUrl.protocol === "https:") {
    fields.push({ in: "header", name: "Referer", content: unmasked(`${apiUrl.origin}/`) });
  }
  return fields;
}
