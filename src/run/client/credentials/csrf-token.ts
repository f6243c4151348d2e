import type { Cookie } from "set-cookie-parser";
import type { LoginSettings } from "../../../config/credential-settings.ts";
import { percentDecode } from "../../../data/pointer.ts";
import type { Pair } from "../../../http/text.ts";
import type { HttpResponse } from "../../report/run-report.ts";

const NAMES_CSRF = /[cx]srf|anti-?forgery/i;

/** The header in which each framework expects its cookie. */
const USUAL_HEADERS: readonly (readonly [cookie: RegExp, header: string])[] = [
  [/csrftoken$/i, "X-CSRFToken"],
  [/xsrf/i, "X-XSRF-TOKEN"],
];
const COMMONEST_HEADER = "X-CSRF-Token";

/**
 * The header that repeats the CSRF token of a login, if its answer has one. `documentedHeaders`
 * are the names of the headers that the document's operations take.
 */
export function findCsrfHeader(
  { headers }: HttpResponse,
  cookies: readonly Cookie[],
  { csrfCookie, csrfHeader }: Pick<LoginSettings, "csrfCookie" | "csrfHeader">,
  documentedHeaders: readonly string[],
): Pair | undefined {
  // Beside a token in a header, a cookie tends to hold the secret that the token was made from.
  const given = headers.find(([name]) => NAMES_CSRF.test(name) || isSameName(name, csrfHeader));
  if (given !== undefined && csrfCookie === undefined) {
    return [csrfHeader ?? given[0], given[1]];
  }
  const cookie =
    csrfCookie === undefined
      ? guessCookie(cookies)
      : cookies.find(({ name }) => name === csrfCookie);
  if (cookie === undefined) {
    return undefined;
  }
  const usual = USUAL_HEADERS.find(([shape]) => shape.test(cookie.name))?.[1] ?? COMMONEST_HEADER;
  const documented = documentedHeaders.filter((name) => NAMES_CSRF.test(name));
  const header = documented.find((name) => isSameName(name, usual)) ?? documented[0] ?? usual;
  return [csrfHeader ?? header, percentDecode(cookie.value.replace(/^"(.*)"$/, "$1"))];
}

const isSameName = (a: string, b: string | undefined): boolean =>
  a.toLowerCase() === b?.toLowerCase();

/** The token is in a cookie that a page's script can read, and not in that of the refresh token. */
function guessCookie(cookies: readonly Cookie[]): Cookie | undefined {
  const rank = ({ name, httpOnly }: Cookie): number =>
    (httpOnly ? 4 : 0) + (/refresh/i.test(name) ? 2 : 0) + (/token/i.test(name) ? 0 : 1);
  return cookies.filter(({ name }) => NAMES_CSRF.test(name)).sort((a, b) => rank(a) - rank(b))[0];
}
