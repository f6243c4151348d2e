import { headerIn } from "../../../http/headers.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import type { LoginRequest } from "./login-request.ts";

const LOGIN_PAGE = /\/(log|sign)[-_]?(in|on)(\.\w+|\/)?$/i;
const TELLS_FAILURE = /(^|[^a-z])(error|fail(ed|ure)?|invalid|denied)([^a-z]|$)/i;

/**
 * A form login sets a session cookie for a wrong password too, and refuses by showing its page
 * again. This says how it did so, or nothing if it did not. `visit` gets a page with the new cookies.
 */
export async function describeRefusal(
  response: HttpResponse,
  login: LoginRequest,
  visit: (url: URL) => Promise<HttpResponse>,
): Promise<string | undefined> {
  const target = readRedirect(response, login.url);
  if (target === undefined) {
    return showsForm(response, login.fieldNames) ? "with the login form again" : undefined;
  }
  if (!looksLikeRefusal(target, login.url)) {
    return undefined;
  }
  // Some login pages send those on who have logged in.
  const isOwnPage = target.origin === login.url.origin && !tellsFailure(target);
  const next = isOwnPage ? readRedirect(await visit(target), target) : undefined;
  return next === undefined || looksLikeRefusal(next, login.url)
    ? `with a redirect to ${target.pathname}, as for a wrong user or password`
    : undefined;
}

function readRedirect({ status, headers }: HttpResponse, base: URL): URL | undefined {
  const location = headerIn(headers, "location");
  return status >= 300 && location !== undefined && URL.canParse(location, base.href)
    ? new URL(location, base)
    : undefined;
}

function tellsFailure({ pathname, searchParams }: URL): boolean {
  const isSet = ([, value]: [string, string]): boolean => !/^(0|false|none)$/i.test(value);
  const flags = [...searchParams].filter(isSet).map(([key]) => key);
  return [pathname.split("/").at(-1) ?? "", ...flags].some((word) => TELLS_FAILURE.test(word));
}

function looksLikeRefusal(target: URL, login: URL): boolean {
  // A form that is posted to the root leads there when it succeeds, too.
  const isSamePage = target.pathname === login.pathname && login.pathname !== "/";
  const isLoginPage = isSamePage || LOGIN_PAGE.test(target.pathname);
  return tellsFailure(target) || (isLoginPage && !/success/i.test(target.search));
}

function showsForm({ headers, body }: HttpResponse, fieldNames: readonly string[]): boolean {
  if (!/html/i.test(headerIn(headers, "content-type") ?? "") || fieldNames.length === 0) {
    return false;
  }
  const inputs = [...body.matchAll(/\sname=["']?([^"'\s>]+)/gi)].map(([, name]) => name);
  return /\stype=["']?password/i.test(body) && fieldNames.every((name) => inputs.includes(name));
}
