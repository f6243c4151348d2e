import { stringifyJson } from "../data/json.ts";
import { isContainer, isObject } from "../data/values.ts";
import type { Parameter, Serialization } from "../spec/document.ts";
import { classifyMediaType } from "../spec/media-types.ts";
import { splitPathValue } from "./path-value.ts";
import {
  type Escape,
  escapeCookie,
  joinPairs,
  keepReserved,
  keepReservedInCookie,
  keepReservedInPath,
  type Pair,
  percentEncode,
  toText,
  verbatim,
} from "./text.ts";

const DELIMITERS = new Map([
  ["spaceDelimited", " "],
  ["pipeDelimited", "|"],
  ["tabDelimited", "\t"],
]);

/** What stands between the items of a list that is not exploded. */
export function chooseDelimiter({ style }: Serialization, quote: Escape): string {
  const delimiter = DELIMITERS.get(style);
  return delimiter === undefined ? "," : quote(delimiter);
}

/** Null has no text, so a null entry is left out. */
const listPresentEntries = (value: object): [string, unknown][] =>
  Object.entries(value).filter(([, item]) => item !== null && item !== undefined);

function joinEntries(value: unknown, delimiter: string, afterKey: string, quote: Escape): string {
  if (!isContainer(value)) {
    return quote(toText(value));
  }
  const key = (name: string): string => (isObject(value) ? quote(name) + afterKey : "");
  return listPresentEntries(value)
    .map(([name, item]) => key(name) + quote(toText(item)))
    .join(delimiter);
}

function buildBracketedPairs(name: string, value: unknown): Pair[] {
  if (!isContainer(value)) {
    return [[name, toText(value)]];
  }
  return listPresentEntries(value).flatMap(([key, item]) =>
    buildBracketedPairs(`${name}[${key}]`, item),
  );
}

/**
 * The pairs of a value in a query, a form or a cookie. The values are escaped, and the names are
 * not.
 */
export function formPairs(
  name: string,
  value: unknown,
  serialization: Serialization,
  quote: Escape,
): Pair[] {
  if (value === null || value === undefined) {
    return [];
  }
  if (serialization.style === "deepObject") {
    return buildBracketedPairs(name, value).map(([key, text]) => [key, quote(text)]);
  }
  if (isContainer(value) && serialization.explode) {
    if (Array.isArray(value)) {
      return listPresentEntries(value).map(([, item]) => [name, quote(toText(item))]);
    }
    return listPresentEntries(value).flatMap(([key, item]) =>
      formPairs(key, isObject(item) ? toText(item) : item, serialization, quote),
    );
  }
  const delimiter = chooseDelimiter(serialization, quote);
  return [[name, joinEntries(value, delimiter, delimiter, quote)]];
}

export function carriesJson({ mediaType }: Parameter): boolean {
  return (
    mediaType !== undefined && !mediaType.endsWith("/*") && classifyMediaType(mediaType) === "json"
  );
}

function contentText(parameter: Parameter, value: unknown): string {
  return carriesJson(parameter) ? stringifyJson(value) : toText(value);
}

const escapeDeclaredCookie: Escape = (text) => escapeCookie(text.replaceAll("%", "%25"));

export function chooseEscape(parameter: Parameter): Escape {
  const { allowReserved } = parameter;
  switch (parameter.in) {
    case "header":
      return verbatim;
    case "cookie":
      if (parameter.style === "cookie") {
        return escapeCookie;
      }
      return allowReserved ? keepReservedInCookie : escapeDeclaredCookie;
    case "path":
      return allowReserved ? keepReservedInPath : percentEncode;
    case "query":
      return allowReserved ? keepReserved : percentEncode;
  }
}

/** A query or cookie parameter. */
export function parameterPairs(parameter: Parameter, value: unknown): Pair[] {
  const { name, mediaType } = parameter;
  const quote = chooseEscape(parameter);
  return mediaType
    ? [[name, quote(contentText(parameter, value))]]
    : formPairs(name, value, parameter, quote);
}

/** A path or header parameter. */
export function parameterText(parameter: Parameter, value: unknown): string {
  const { name, style, explode, mediaType } = parameter;
  const quote = chooseEscape(parameter);
  if (mediaType) {
    return quote(contentText(parameter, value));
  }
  if ((parameter.resourceName ?? parameter.routePattern) !== undefined && !isContainer(value)) {
    return splitPathValue(parameter, toText(value)).map(quote).join("/");
  }
  if (style === "matrix") {
    const pairs = formPairs(name, value, parameter, quote).map(
      ([key, text]): Pair => [quote(key), text],
    );
    return `;${joinPairs(pairs, ";")}`;
  }
  const delimiter = style === "label" && explode ? "." : chooseDelimiter(parameter, quote);
  return (
    (style === "label" ? "." : "") + joinEntries(value, delimiter, explode ? "=" : delimiter, quote)
  );
}
