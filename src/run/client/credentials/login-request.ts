import type { LoginSettings } from "../../../config/credential-settings.ts";
import { listVariables, requireEnvironment } from "../../../config/environment.ts";
import { stringifyJson } from "../../../data/json.ts";
import { isObject, mapValues } from "../../../data/values.ts";
import type { HttpRequest } from "../../../http/encoder.ts";
import { encodeBasic } from "../../../http/forged-credentials.ts";
import { headerIn, isHeaderName, isHeaderValue } from "../../../http/headers.ts";
import type { Pair } from "../../../http/text.ts";
import { UsageError } from "../../../model/errors.ts";
import { NAMES_SECRET } from "../../../policy/words.ts";
import { readHttpUrl } from "../transport/http-url.ts";
import { encodeForm, FORM_TYPE } from "./ask-endpoint.ts";
import { readUserNames } from "./credential-parts.ts";
import type { Secrets } from "./secrets.ts";

const NAMES_USER = /^(user(_?(name|id))?|login|e-?mail|identi(ty|fier)|account|name)$/i;

export interface LoginRequest extends Omit<HttpRequest, "url"> {
  readonly url: URL;
  /** Who logs in, as far as the names of the fields tell. */
  readonly userNames: readonly string[];
  /** The names of the fields of a form. */
  readonly fieldNames: readonly string[];
}

/** The `Authorization` header for a `NAME:PASSWORD` of the settings. */
export function readBasicUser(written: string, setting: string): string {
  const login = requireEnvironment(written, setting);
  if (!login.includes(":")) {
    throw new UsageError(`${setting} takes a name and a password, as NAME:PASSWORD.`);
  }
  return encodeBasic(login);
}

/**
 * Checks a login of the config, fills in its variables, and makes its secrets known. `setting` is
 * its key.
 */
export function readLoginRequest(
  login: LoginSettings,
  setting: string,
  baseUrl: string,
  secrets: Secrets,
): LoginRequest {
  if (login.json !== undefined && login.form !== undefined) {
    throw new UsageError(`${setting} takes json or form, not both.`);
  }
  const userNames: string[] = [];
  const fillText = (written: string, name: string): string => {
    const value = requireEnvironment(written, setting);
    if (NAMES_USER.test(name)) {
      userNames.push(value);
    } else if (NAMES_SECRET.test(name) || listVariables(written).length > 0) {
      secrets.add(value);
    }
    return value;
  };
  const fillJson = (value: unknown, name: string): unknown => {
    if (Array.isArray(value)) {
      return value.map((item) => fillJson(item, name));
    }
    if (isObject(value)) {
      return mapValues(value, fillJson);
    }
    const filled = fillText(String(value), name);
    return typeof value === "string" ? filled : value;
  };

  const headers: Pair[] = Object.entries(mapValues(login.headers, fillText));
  if (login.user !== undefined) {
    const basic = readBasicUser(login.user, `${setting}.user`);
    secrets.add(basic);
    userNames.push(...readUserNames(basic));
    headers.push(["Authorization", basic]);
  }
  checkHead(login.method, headers, setting);

  const json = login.json && stringifyJson(fillJson(login.json, ""));
  const body = json ?? (login.form && encodeForm(mapValues(login.form, fillText))) ?? null;
  if (body !== null && headerIn(headers, "content-type") === undefined) {
    headers.push(["Content-Type", json === undefined ? FORM_TYPE : "application/json"]);
  }
  const url = readHttpUrl(
    login.url.startsWith("/") ? baseUrl + login.url : login.url,
    `${setting}.url`,
  );
  const fieldNames = Object.keys(login.form ?? {});
  return { method: login.method, url, headers, body, userNames, fieldNames };
}

function checkHead(method: string, headers: readonly Pair[], setting: string): void {
  const isFit = ([name, value]: Pair): boolean => isHeaderName(name) && isHeaderValue(value);
  if (isHeaderName(method) && headers.every(isFit)) {
    return;
  }
  throw new UsageError(
    `${setting}: the method or a header has a character that HTTP does not allow.`,
  );
}
