import { type Cookie, parseSetCookie } from "set-cookie-parser";
import { headerIn, isHeaderValue, listHeaderValues } from "../../../http/headers.ts";
import type { HttpResponse } from "../../report/run-report.ts";

/** The cookies that an answer leaves a client with, those for the widest paths first. */
export function readCookies({ headers }: HttpResponse): Cookie[] {
  const set = parseSetCookie(listHeaderValues(headers, "set-cookie"), {
    decodeValues: false,
    silent: true,
  }).map((cookie) => ({ ...cookie, name: cookie.name.trim(), value: cookie.value.trim() }));
  // The server's clock may differ from ours.
  const now = Date.parse(headerIn(headers, "date") ?? "") || Date.now();
  const isAlive = ({ value, maxAge, expires }: Cookie): boolean =>
    value !== "" && (maxAge === undefined ? !expires || expires.getTime() > now : maxAge > 0);
  // A server may clear the old session before it sets the new one.
  const latest = new Map(set.map((cookie) => [`${cookie.name};${cookie.path}`, cookie]));
  return [...latest.values()]
    .filter(isAlive)
    .sort((a, b) => (a.path?.length ?? 0) - (b.path?.length ?? 0));
}

/**
 * Whether a cookie of a login goes to the API. On the API's own host, `Domain` and `Secure` do not
 * count, since a test server often keeps those of production.
 */
export function isForApi({ name, value, domain }: Cookie, login: URL, api: URL): boolean {
  const isInDomain = ({ hostname }: URL): boolean =>
    domain !== undefined && `.${hostname}`.endsWith(`.${domain.replace(/^\./, "").toLowerCase()}`);
  const isShared = login.hostname === api.hostname || (isInDomain(login) && isInDomain(api));
  return isShared && name !== "" && isHeaderValue(`${name}=${value}`);
}

/** Whether a URL lies under the `Path` of a cookie. */
export function isUnderPath(url: string, cookiePath: string | undefined): boolean {
  if (cookiePath === undefined || cookiePath === "/" || !cookiePath.startsWith("/")) {
    return true;
  }
  const path = url.replace(/^\w+:\/\/[^/]*|\?.*/g, "");
  return `${path}/`.startsWith(cookiePath.endsWith("/") ? cookiePath : `${cookiePath}/`);
}
