import { listVariables, requireEnvironment } from "../../config/environment.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import { isHeaderName, isHeaderValue } from "../../http/headers.ts";
import { joinPairs, type Pair } from "../../http/text.ts";
import { UsageError } from "../../model/errors.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import { parameterKey } from "../../spec/read-parameters.ts";
import { type Masked, type Secrets, unmasked } from "./credentials/secrets.ts";
import type { SuiteToSend } from "./suite-to-send.ts";

const OF_THE_BODY = /^(content-type|content-length|transfer-encoding)$/i;
/** Any other header may hold a secret. */
const HARMLESS =
  /^(accept(-\w+)?|cache-control|connection|host|origin|prefer|user-agent|(.*-)?version)$/i;

/** One header, or one cookie of the `Cookie` header. */
export interface HeaderField<T> {
  readonly in: "header" | "cookie";
  readonly name: string;
  readonly content: T;
}

/**
 * A header or cookie that is wanted in every request. What a case removes or changes, it keeps so.
 */
export interface DefaultHeader extends HeaderField<Masked> {
  /** The `Path` of a cookie that a login has set. */
  readonly path?: string;
}

/** Which of a masked value's two texts is meant: what is sent, or what reports show. */
export type Side = "value" | "shown";

/** `flag` names the setting in errors, and `label` starts the names of its secrets. */
export function readDefaultHeaders(
  given: Readonly<Record<string, string>>,
  secrets: Secrets,
  { flag, label }: { readonly flag: string; readonly label: string },
): DefaultHeader[] {
  return Object.entries(given).flatMap(([name, written]) => {
    if (!isHeaderName(name)) {
      throw new UsageError(`${flag}: a name has a character that HTTP does not allow.`);
    }
    if (OF_THE_BODY.test(name)) {
      throw new UsageError(`${flag} cannot set ${name}: each case has its own.`);
    }
    const isWholeCookie = name.toLowerCase() === "cookie" && !written.includes("=");
    const text = isWholeCookie ? requireEnvironment(written, `${flag} ${name}`) : written;
    const isOpen = HARMLESS.test(name) && listVariables(written).length === 0;

    return splitFields([[name, text]]).map((field) => {
      const value = requireEnvironment(field.content, `${flag} ${name}`);
      if (!isHeaderValue(value)) {
        throw new UsageError(`${flag} ${name}: the value is not printable ASCII.`);
      }
      return {
        ...field,
        content: isOpen ? unmasked(value) : secrets.mask(value, label + field.name, field.content),
      };
    });
  });
}

/** Those that the case leaves as the valid request has them. */
export function selectUntouched(
  defaults: readonly DefaultHeader[],
  request: HttpRequest,
  suite: SuiteToSend,
): DefaultHeader[] {
  if (defaults.length === 0) {
    return [];
  }
  const { required, valid } = readSuiteFacts(suite);
  const sent = indexFields(request);
  const isUntouched = (key: string): boolean =>
    valid ? sent.get(key) === valid.get(key) : !sent.has(key) && !required.has(key);
  return defaults.filter((field) => isUntouched(parameterKey(field)));
}

export function withDefaults(
  request: HttpRequest,
  defaults: readonly DefaultHeader[],
  side: Side,
): HttpRequest {
  if (defaults.length === 0) {
    return request;
  }
  const replaced = new Set(defaults.map(parameterKey));
  const kept = splitFields(request.headers).filter((field) => !replaced.has(parameterKey(field)));
  return { ...request, headers: joinFields(defaults, side, kept) };
}

/**
 * Writes fields as headers, after those of `before`. Of two defaults for one header or cookie, the
 * later one counts.
 */
export function joinFields(
  defaults: readonly DefaultHeader[],
  side: Side,
  before: HeaderField<string>[] = [],
): Pair[] {
  const byKey = new Map(
    defaults.map((field) => [parameterKey(field), { ...field, content: field.content[side] }]),
  );
  const fields = [...before, ...byKey.values()];
  const listPairs = (location: string): Pair[] =>
    fields.filter((field) => field.in === location).map(({ name, content }) => [name, content]);
  const [headers, cookies] = [listPairs("header"), listPairs("cookie")];
  return cookies.length === 0 ? headers : [...headers, ["Cookie", joinPairs(cookies, "; ")]];
}

export function splitFields(headers: readonly Pair[]): HeaderField<string>[] {
  return headers.flatMap(([name, content]): HeaderField<string>[] => {
    if (name.toLowerCase() !== "cookie") {
      return [{ in: "header", name, content }];
    }
    return (content.match(/[^;\s][^;]*/g) ?? []).map((pair) => {
      const [key = "", value = ""] = pair.split(/=(.*)/s);
      return { in: "cookie", name: key, content: value };
    });
  });
}

interface SuiteFacts {
  readonly validCase: TestCase | undefined;
  readonly required: ReadonlySet<string>;
  readonly valid: ReadonlyMap<string, string> | undefined;
}

const latestFacts = new WeakMap<Operation, SuiteFacts>();

/**
 * Each case has a valid request of its own, with fresh values, but its headers are seldom among
 * them.
 */
function readSuiteFacts({ operation, validCase, encode }: SuiteToSend): SuiteFacts {
  const known = latestFacts.get(operation);
  const hasSameFields =
    known?.validCase?.headers === validCase?.headers &&
    known?.validCase?.cookie === validCase?.cookie;
  if (known !== undefined && hasSameFields) {
    return known;
  }
  const required = new Set(
    operation.parameters.filter((parameter) => parameter.required).map(parameterKey),
  );
  const facts = { validCase, required, valid: validCase && indexFields(encode(validCase)) };
  latestFacts.set(operation, facts);
  return facts;
}

function indexFields({ headers }: HttpRequest): Map<string, string> {
  const values = new Map<string, string>();
  for (const field of splitFields(headers)) {
    values.set(parameterKey(field), `${values.get(parameterKey(field))} ${field.content}`);
  }
  return values;
}
