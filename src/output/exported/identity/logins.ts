import type { LoginSettings, OAuth2Settings } from "../../../config/credential-settings.ts";
import { ENVIRONMENT_REFERENCE } from "../../../config/environment-reference.ts";
import { stringifyJson } from "../../../data/json.ts";
import { isObject, mapValues } from "../../../data/values.ts";
import { percentEncode } from "../../../http/text.ts";
import { UsageError } from "../../../model/errors.ts";
import type { OpenRequest, Part } from "../model.ts";
import { splitAtVariables } from "./extra-headers.ts";

/** How the exported code gets a token, and what it makes of it. */
export interface ExportedLogin {
  /** Its URL is whole, or starts with a slash. */
  readonly request: OpenRequest;
  /** A JSON pointer into the answer, `header NAME` or `cookie NAME`. */
  readonly tokenPlace: string;
  /** The credential, with `{token}` in it. */
  readonly template: string;
  /** Set where the cookies of its answer go to the API. */
  readonly session?: { readonly csrfCookie: string; readonly csrfHeaders: readonly string[] };
}

export type Header = OpenRequest["headers"][number];

/** What a login is built with. */
export interface LoginWriter {
  /** Gives a setting with a variable in the place of a secret that it spells out. */
  withoutSecret(written: string, name: string): string;
  /** Gives the `Authorization` header for a `NAME:PASSWORD`. */
  toBasic(user: string, isPercentEncoded?: boolean): Part[];
  /** The caller's other headers, such as its tenant. */
  readonly apiHeaders: readonly Header[];
  /** The headers that the document's operations take. */
  readonly documentedHeaders: readonly string[];
}

export const NAMES_CSRF = /[cx]srf|anti-?forgery/i;
/** The tests cannot choose by the cookie's name when they are written, so they send each. */
const USUAL_CSRF_HEADERS = ["X-CSRFToken", "X-XSRF-TOKEN", "X-CSRF-Token"];
const FORM_TYPE = "application/x-www-form-urlencoded";

/** The header or cookie that carries a login's token, with `{token}` in its value. */
export function readTokenCarrier({ sendAs, tokenCookie }: LoginSettings, setting: string) {
  const usual = tokenCookie === undefined ? "Authorization: Bearer " : `Cookie: ${tokenCookie}=`;
  const [name = "", value = ""] = (sendAs ?? `${usual}{token}`).split(/:\s*(.*)/s);
  if (!value.includes("{token}")) {
    throw new UsageError(
      `${setting}.sendAs must be one header or cookie, such as "X-Auth-Token: {token}".`,
    );
  }
  const [cookie = "", template = ""] = value.split(/=(.*)/s);
  return name.toLowerCase() === "cookie"
    ? { in: "cookie" as const, name: cookie, template }
    : { in: "header" as const, name, template: value };
}

export function exportLogin(
  login: LoginSettings,
  setting: string,
  writer: LoginWriter,
): ExportedLogin {
  const { url, method, json, form, user, tokenPointer, tokenHeader, tokenCookie } = login;
  const places = [
    tokenPointer,
    tokenHeader && `header ${tokenHeader}`,
    tokenCookie && `cookie ${tokenCookie}`,
  ];
  const [tokenPlace, ...others] = places.filter((place) => place !== undefined);
  if (tokenPlace === undefined || others.length > 0) {
    throw new UsageError(`${setting} needs one of tokenPointer, tokenHeader and tokenCookie.`);
  }
  const isAtApi = url.startsWith("/");
  const body = json ? writeJson(json, writer) : ((form && writeForm(form, writer)) ?? null);
  const headers: Header[] = [
    ...(isAtApi ? writer.apiHeaders : []),
    ...(body === null ? [] : [["Content-Type", [json ? "application/json" : FORM_TYPE]] as const]),
    ...Object.entries(login.headers).map(
      ([name, value]): Header => [name, splitAtVariables(writer.withoutSecret(value, name))],
    ),
    ...(user === undefined ? [] : [["Authorization", writer.toBasic(user)] as const]),
  ];
  const lastOfEachName = new Map(headers.map((header) => [header[0].toLowerCase(), header]));
  return {
    request: { method, url: splitAtVariables(url), headers: [...lastOfEachName.values()], body },
    tokenPlace,
    template: readTokenCarrier(login, setting).template,
    session: isAtApi || tokenCookie ? planSession(login, writer) : undefined,
  };
}

function planSession({ csrfCookie = "", csrfHeader }: LoginSettings, writer: LoginWriter) {
  const named = csrfHeader ?? writer.documentedHeaders.find((name) => NAMES_CSRF.test(name));
  return { csrfCookie, csrfHeaders: named === undefined ? USUAL_CSRF_HEADERS : [named] };
}

/** The client credentials grant, for a token with these scopes. */
export function exportGrant(
  oauth2: OAuth2Settings,
  scopes: readonly string[],
  writer: LoginWriter,
): ExportedLogin {
  const { tokenUrl = "", clientId = "", clientAuthentication, parameters } = oauth2;
  const secret = writer.withoutSecret(oauth2.clientSecret ?? "", "client_secret");
  const isBasic = clientAuthentication === "BASIC";
  const form = {
    grant_type: "client_credentials",
    ...(scopes.length > 0 && { scope: scopes.join(" ") }),
    ...(!isBasic && { client_id: clientId, client_secret: secret }),
    ...parameters,
  };
  const headers: Header[] = [
    ["Accept", ["application/json"]],
    ["Content-Type", [FORM_TYPE]],
    ...(isBasic ? [["Authorization", writer.toBasic(`${clientId}:${secret}`, true)] as const] : []),
  ];
  return {
    request: {
      method: "POST",
      url: splitAtVariables(tokenUrl),
      headers,
      body: writeForm(form, writer),
    },
    tokenPlace: "/access_token",
    template: "Bearer {token}",
  };
}

/** Encodes the texts among the parts now, and has the variables encoded when they are read. */
export function toPercentEncoded(parts: readonly Part[]): Part[] {
  return parts.map((part) => {
    if (typeof part === "string") {
      return percentEncode(part);
    }
    return part.kind === "credential" ? { ...part, in: "query" } : part;
  });
}

function writeForm(form: Readonly<Record<string, string>>, writer: LoginWriter): Part[] {
  return joinTexts(
    Object.entries(form).flatMap(([name, value], index) => [
      `${index === 0 ? "" : "&"}${percentEncode(name)}=`,
      ...toPercentEncoded(splitAtVariables(writer.withoutSecret(value, name))),
    ]),
  );
}

function writeJson(json: unknown, writer: LoginWriter): Part[] {
  const clean = (value: unknown, name: string): unknown => {
    if (Array.isArray(value)) {
      return value.map((member) => clean(member, name));
    }
    if (isObject(value)) {
      return mapValues(value, clean);
    }
    return typeof value === "string" ? writer.withoutSecret(value, name) : value;
  };
  return stringifyJson(clean(json, ""))
    .split(ENVIRONMENT_REFERENCE)
    .map((piece, index) =>
      index % 2 === 0 ? piece : { kind: "credential", variable: piece, in: "json" },
    );
}

function joinTexts(parts: readonly Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (typeof part === "string" && typeof last === "string") {
      joined[joined.length - 1] = last + part;
    } else {
      joined.push(part);
    }
  }
  return joined;
}
