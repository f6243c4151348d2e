import { Buffer } from "node:buffer";
import type { SchemeGroup } from "./credentials.ts";

/** How a well-formed credential is made wrong. */
export type Forgery = "wrong-password" | "wrong-secret" | "unsigned-token";

export const encodeJwtPart = (content: object): string =>
  Buffer.from(JSON.stringify(content)).toString("base64url");

export const encodeBasic = (login: string): string =>
  `Basic ${Buffer.from(login).toString("base64")}`;

/**
 * The token runs out in the year 2100, so that only its signature can be the reason to refuse it.
 */
const CLAIMS = encodeJwtPart({ sub: "invalid-user", iat: 1_700_000_000, exp: 4_102_444_800 });
const SIGNED_JWT = `${encodeJwtPart({ alg: "HS256", typ: "JWT" })}.${CLAIMS}.invalid${"0".repeat(36)}`;
const UNSIGNED_JWT = `${encodeJwtPart({ alg: "none", typ: "JWT", kid: "invalid" })}.${CLAIMS}.`;
const KEY = `invalid${"0".repeat(25)}`;
export const MADE_UP_LOGIN = encodeBasic("invalid-user:invalid-password");

/**
 * The forgeries that fit a place for credentials, each with a made-up value that owes nothing to a
 * real one.
 */
export function listMadeUpForgeries({
  carrier,
  schemes,
}: SchemeGroup): ReadonlyMap<Forgery, string> {
  const prefix = schemes.find((scheme) => scheme.prefix !== undefined)?.prefix;
  const forgeries = new Map<Forgery, string>();
  if (prefix === "basic") {
    return forgeries.set("wrong-password", MADE_UP_LOGIN);
  }
  if (prefix === "bearer") {
    forgeries.set("wrong-secret", `Bearer ${SIGNED_JWT}`);
  }
  if (prefix === "token") {
    forgeries.set("wrong-secret", `Token ${KEY}`);
  }
  if (prefix === undefined) {
    forgeries.set("wrong-secret", KEY);
  }

  // Swagger 2.0 can describe a bearer token only as an API key in this header.
  const isKeyInAuthorization =
    prefix === undefined && carrier.name.toLowerCase() === "authorization";
  if (prefix === "bearer" || isKeyInAuthorization) {
    forgeries.set("unsigned-token", `Bearer ${UNSIGNED_JWT}`);
  }
  return forgeries;
}

/** Which forgery a made-up value stands for; nothing for any other value. */
export function identifyForgery(value: string): Forgery | undefined {
  if (value === MADE_UP_LOGIN) {
    return "wrong-password";
  }
  if (value === `Bearer ${UNSIGNED_JWT}`) {
    return "unsigned-token";
  }
  return [KEY, `Token ${KEY}`, `Bearer ${SIGNED_JWT}`].includes(value) ? "wrong-secret" : undefined;
}
