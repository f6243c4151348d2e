import { percentDecode } from "../data/pointer.ts";
import { own } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Parameter, ParameterLocation, Serialization } from "../spec/document.ts";
import { listPlaceholders, splitPathKey, templateParts } from "../spec/path-template.ts";
import { encodeQueryString } from "./query-string.ts";
import { formPairs, parameterPairs, parameterText } from "./styles.ts";
import { percentEncode, toText } from "./text.ts";

/** Finds the operation's parameter of that location and name. */
export type FindParameter = (location: ParameterLocation, name: string) => Parameter | undefined;

/** How a value is written that the operation does not declare, such as a credential. */
export const UNDECLARED_STYLE: Serialization = {
  style: "form",
  explode: true,
  allowReserved: false,
};

/** The path and the query of a case, percent-encoded. */
export function encodeTarget(testCase: TestCase, findParameter: FindParameter): string {
  const { template: path, query } = splitPathKey(testCase.path);
  const fill = (template: string): string => fillTemplate(template, testCase, findParameter);
  const writtenInPath = query === "" ? [] : query.split("&");
  const pieces = writtenInPath
    .filter((pair) => staysInQuery(pair, testCase, findParameter))
    .map(fill);
  for (const [name, value] of Object.entries(testCase.queryParams)) {
    for (const piece of encodeQueryValue(name, value, findParameter("query", name))) {
      pieces.push(piece);
    }
  }
  return pieces.length === 0 ? fill(path) : `${fill(path)}?${pieces.join("&")}`;
}

function encodeQueryValue(
  name: string,
  value: unknown,
  parameter: Parameter | undefined,
): string[] {
  if (parameter?.wholeQuery) {
    const query = encodeQueryString(parameter.wholeQuery, value);
    return query === "" ? [] : [query];
  }
  const pairs = parameter
    ? parameterPairs(parameter, value)
    : formPairs(name, value, UNDECLARED_STYLE, percentEncode);
  return pairs.map(([key, text]) => `${percentEncode(key)}=${text}`);
}

function fillTemplate(template: string, testCase: TestCase, findParameter: FindParameter): string {
  const fillPlaceholder = (name: string): string => {
    const parameter = findParameter("path", name);
    const value = own(testCase.pathParams, name) ?? findUnderWrittenName(testCase, name) ?? "";
    return parameter ? parameterText(parameter, value) : percentEncode(toText(value));
  };
  return templateParts(template)
    .map((part, i) => (i % 2 === 0 ? escapeLiteral(part) : fillPlaceholder(part)))
    .join("");
}

/** Suites that 1.1.0 saved have a router's expression in the name of the parameter. */
function findUnderWrittenName({ path, pathParams }: TestCase, name: string): unknown {
  const placeholder = listPlaceholders(path).find((one) => one.name === name);
  return placeholder && own(pathParams, placeholder.written);
}

/** Encodes what a URL cannot hold, and leaves the document's own escapes as they are. */
function escapeLiteral(text: string): string {
  return text.replace(/[^\w.~!$&'()*+,;=:@/%-]+|%(?![\da-f]{2})/gi, percentEncode);
}

/**
 * Some documents write a query into the path. Such a pair is sent, unless a query parameter takes
 * its place.
 */
function staysInQuery(
  pair: string,
  { queryParams }: TestCase,
  findParameter: FindParameter,
): boolean {
  if (pair === "") {
    return false;
  }
  const [writtenName = "", value = ""] = pair.split("=");
  const name = percentDecode(writtenName);
  if (own(queryParams, name) !== undefined || findParameter("query", name)?.required) {
    return false;
  }
  const placeholders = templateParts(`${writtenName}=${value}`).filter((_, i) => i % 2 === 1);
  return !placeholders.some((key) => findParameter("query", key) && !findParameter("path", key));
}
