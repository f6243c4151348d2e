import { Buffer } from "node:buffer";
import { tryParseJson } from "../../../data/json.ts";
import { isObject, type JsonObject } from "../../../data/values.ts";

/** The names of the headers and parameters that may say who sends a request. */
export const MAY_IDENTIFY = /auth|token|key|secret|session|pass|user|credential|jwt|signature/i;

export interface Jwt {
  readonly header: JsonObject;
  readonly claims: JsonObject;
  readonly encodedHeader: string;
  readonly encodedClaims: string;
  readonly signature: string;
}

/**
 * Parts a value such as `Bearer abc`. The prefix keeps its space, and is empty where there is none.
 */
export function splitPrefix(value: string): { prefix: string; secret: string } {
  const [, prefix = "", secret = value] = /^([A-Za-z][A-Za-z-]* +)(\S+)$/.exec(value) ?? [];
  return { prefix, secret };
}

export interface BasicLogin {
  readonly user: string;
  readonly password: string;
  /**
   * Some APIs take a key as the user, and ignore the password, which is then empty or a mere `X`.
   */
  readonly isKey: boolean;
}

export function readBasicLogin(value: string): BasicLogin | undefined {
  const { prefix, secret } = splitPrefix(value);
  if (prefix.trim().toLowerCase() !== "basic") {
    return undefined;
  }
  const [user = "", password] = Buffer.from(secret, "base64").toString().split(/:(.*)/s);
  return password === undefined ? undefined : { user, password, isKey: /^x?$/i.test(password) };
}

/** The token in a value, whether or not a prefix stands before it. */
export function readJwt(value: string): Jwt | undefined {
  const match = /^([\w-]+)\.([\w-]+)\.([\w-]*)$/.exec(splitPrefix(value).secret);
  if (match === null) {
    return undefined;
  }
  const [, encodedHeader = "", encodedClaims = "", signature = ""] = match;
  const [header, claims] = [decodePart(encodedHeader), decodePart(encodedClaims)];
  if (!isObject(header) || !isObject(claims)) {
    return undefined;
  }
  return { header, claims, encodedHeader, encodedClaims, signature };
}

const decodePart = (part: string): unknown =>
  tryParseJson(Buffer.from(part, "base64url").toString());

/** The names by which a credential says whose it is. */
export function readUserNames(value: string): string[] {
  const { sub, preferred_username, username, email } = readJwt(value)?.claims ?? {};
  const login = readBasicLogin(value);
  const names = [login?.isKey ? undefined : login?.user, sub, preferred_username, username, email];
  return names
    .filter((name) => (typeof name === "string" && name !== "") || typeof name === "number")
    .map(String);
}
