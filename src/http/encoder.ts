import { memoize } from "../data/collections.ts";
import { percentDecode } from "../data/pointer.ts";
import { own } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Operation, Parameter, ParameterLocation } from "../spec/document.ts";
import { declarationOf } from "../spec/media-types.ts";
import { splitPathKey, templateParts } from "../spec/path-template.ts";
import { slotOf } from "../spec/read-parameters.ts";
import { encodeBody } from "./body.ts";
import { headerIn } from "./headers.ts";
import { formPairs, parameterPairs, parameterText } from "./styles.ts";
import { escapeCookie, joinPairs, type Pair, percentEncode, textOf } from "./text.ts";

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

const PLAIN = { style: "form", explode: true, allowReserved: false };

const parametersBySlot = memoize(
  (operation: Operation) => new Map(operation.parameters.map((parameter) => [slotOf(parameter), parameter])),
);

/** The one place where a case becomes a request. The operation says how its values are written. */
export function encodeRequest(testCase: TestCase, operation: Operation, baseUrl = ""): HttpRequest {
  const slots = parametersBySlot(operation);
  const declared: Declared = (location, name) => slots.get(slotOf({ in: location, name }));
  const headers = testCase.headers.map(({ key, value }): Pair => {
    const parameter = declared("header", key);
    return [key, parameter ? parameterText(parameter, value) : textOf(value)];
  });
  const cookies = testCase.cookie.flatMap(({ key, value }) => {
    const isCredential = testCase.securityValues.cookie.some((credential) => credential.key === key);
    const parameter = isCredential ? undefined : declared("cookie", key);
    return parameter ? parameterPairs(parameter, value) : formPairs(key, value, PLAIN, escapeCookie);
  });
  const escapeName = ([name, value]: Pair): Pair => [escapeCookie(name).replaceAll("=", "%3D"), value];
  if (cookies.length > 0) headers.push(["Cookie", joinPairs(cookies.map(escapeName), "; ")]);
  const { method, body, requestBodyMediaType } = testCase;
  const url = baseUrl.replace(/\/+$/, "") + encodeTarget(testCase, declared);
  if (body === null || body === undefined || method === "GET" || method === "HEAD")
    return { method, url, headers, body: null };
  const mediaType = requestBodyMediaType ?? "application/json";
  const { text, contentType } = encodeBody(
    body,
    mediaType,
    declarationOf(operation.requestBody?.content ?? [], mediaType),
  );
  if (headerIn(headers, "content-type") === undefined) headers.push(["Content-Type", contentType]);
  return { method, url, headers, body: text };
}

type Declared = (location: ParameterLocation, name: string) => Parameter | undefined;

/** Encodes what a URL cannot hold, and leaves the document's own escapes as they are. */
function escapeLiteral(text: string): string {
  return text.replace(/[^\w.~!$&'()*+,;=:@/%-]+|%(?![\da-f]{2})/gi, percentEncode);
}

function encodeTarget({ path, pathParams, queryParams }: TestCase, declared: Declared): string {
  const fill = (template: string): string =>
    templateParts(template)
      .map((part, i) => {
        if (i % 2 === 0) return escapeLiteral(part);
        const [parameter, value] = [declared("path", part), own(pathParams, part) ?? ""];
        return parameter ? parameterText(parameter, value) : percentEncode(textOf(value));
      })
      .join("");
  const { route, query } = splitPathKey(path);
  const isFixed = (pair: string): boolean => {
    const [name = "", value = ""] = pair.split("=");
    const isQueryParameter = (key: string): boolean => declared("query", key) !== undefined && !declared("path", key);
    const isReplaced =
      own(queryParams, percentDecode(name)) !== undefined || declared("query", percentDecode(name))?.required;
    return (
      pair !== "" &&
      !isReplaced &&
      !templateParts(`${name}=${value}`).some((part, i) => i % 2 === 1 && isQueryParameter(part))
    );
  };
  const pairs = query === "" ? [] : query.split("&").filter(isFixed).map(fill);
  for (const [name, value] of Object.entries(queryParams)) {
    const parameter = declared("query", name);
    const own = parameter ? parameterPairs(parameter, value) : formPairs(name, value, PLAIN, percentEncode);
    for (const [key, text] of own) pairs.push(`${percentEncode(key)}=${text}`);
  }
  return fill(route) + (pairs.length === 0 ? "" : `?${pairs.join("&")}`);
}
