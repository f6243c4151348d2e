import { headerIn } from "../http/headers.ts";
import type { Pair } from "../http/text.ts";

export const isSuccessStatus = (status = 0): boolean => status >= 200 && status < 300;

export const isRedirect = (status = 0): boolean => status >= 300 && status < 400;

/** The server has not acted on the request. */
export const isRefusalStatus = (status = 0): boolean => status >= 400 && status < 500;

/** A 501 only says that the server lacks something. */
export const isCrashStatus = (status = 0): boolean => status >= 500 && status !== 501;

/** What a gateway says for a server that is away or busy. */
export const GATEWAY_FAILURES = [502, 503, 504];

export const NO_ACCESS = [401, 403];

/** How servers turn a credential away: a plain refusal, or the way to their login page. */
export const TURNED_AWAY = [...NO_ACCESS, 302, 303];

export const NOT_FOUND = [404, 410];

/** Many servers do not tell a caller whether an item exists. */
export const NO_ITEM = [403, ...NOT_FOUND];

/** Other values in the request might get another answer. */
export const BAD_INPUT = [400, 409, 412, 415, 422, 428, 500];

/** Servers give any of these for an id that does not exist. */
export const MAYBE_NO_ITEM = [...NO_ITEM, ...BAD_INPUT];

/** The item's state forbids the request. */
export const WRONG_STATE = [405, 409, 423, 425];

const LOGIN_ADDRESS = /log[-_]?(in|on)|sign[-_]?in|auth|sso|saml|session/i;

export function leadsToLogin(
  response: { status: number; headers: readonly Pair[] } | undefined,
): boolean {
  return (
    isRedirect(response?.status) &&
    LOGIN_ADDRESS.test(headerIn(response?.headers ?? [], "location") ?? "")
  );
}
