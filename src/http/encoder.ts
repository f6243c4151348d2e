import { memoize } from "../data/collections.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Operation } from "../spec/document.ts";
import { findDeclaredMedia } from "../spec/media-types.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import { encodeBody } from "./body.ts";
import { headerIn } from "./headers.ts";
import type { EncodedBody } from "./multipart.ts";
import { encodeTarget, type FindParameter, UNDECLARED_STYLE } from "./request-target.ts";
import { formPairs, parameterPairs, parameterText } from "./styles.ts";
import { escapeCookie, joinPairs, type Pair, toText } from "./text.ts";

/** A request exactly as it is sent. */
export interface HttpRequest {
  readonly method: string;
  /** The base URL, if one was given, then the path and the query, percent-encoded. */
  readonly url: string;
  /** With `Cookie` and `Content-Type`. */
  readonly headers: readonly (readonly [name: string, value: string])[];
  /** The text, which is sent as UTF-8; `null` for none. */
  readonly body: string | null;
}

const indexParameters = memoize(
  (operation: Operation) =>
    new Map(operation.parameters.map((parameter) => [parameterKey(parameter), parameter])),
);

/** The one place where a case becomes a request. The operation says how its values are written. */
export function encodeRequest(testCase: TestCase, operation: Operation, baseUrl = ""): HttpRequest {
  const parametersByKey = indexParameters(operation);
  const findParameter: FindParameter = (location, name) =>
    parametersByKey.get(parameterKey({ in: location, name }));
  const { method } = testCase;
  const url = baseUrl.replace(/\/+$/, "") + encodeTarget(testCase, findParameter);
  const headers = encodeHeaders(testCase, findParameter);
  const body = encodeCaseBody(testCase, operation);
  if (body && headerIn(headers, "content-type") === undefined) {
    headers.push(["Content-Type", body.contentType]);
  }
  return { method, url, headers, body: body?.text ?? null };
}

function encodeHeaders(testCase: TestCase, findParameter: FindParameter): Pair[] {
  const headers = testCase.headers.map(({ key, value }): Pair => {
    const parameter = findParameter("header", key);
    return [key, parameter ? parameterText(parameter, value) : toText(value)];
  });
  const cookies = encodeCookies(testCase, findParameter);
  if (cookies.length > 0) {
    headers.push(["Cookie", joinPairs(cookies, "; ")]);
  }
  return headers;
}

function encodeCookies({ cookie, securityValues }: TestCase, findParameter: FindParameter): Pair[] {
  const pairs = cookie.flatMap(({ key, value }) => {
    const isCredential = securityValues.cookie.some((credential) => credential.key === key);
    const parameter = isCredential ? undefined : findParameter("cookie", key);
    return parameter
      ? parameterPairs(parameter, value)
      : formPairs(key, value, UNDECLARED_STYLE, escapeCookie);
  });
  return pairs.map(([name, value]) => [escapeCookie(name).replaceAll("=", "%3D"), value]);
}

function encodeCaseBody(testCase: TestCase, { requestBody }: Operation): EncodedBody | undefined {
  const { method, body, requestBodyMediaType } = testCase;
  if (body === null || body === undefined || method === "GET" || method === "HEAD") {
    return undefined;
  }
  const mediaType = requestBodyMediaType ?? "application/json";
  return encodeBody(body, mediaType, findDeclaredMedia(requestBody?.content ?? [], mediaType));
}
