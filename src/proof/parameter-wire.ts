import { tryParseJson } from "../data/json.ts";
import { percentDecode } from "../data/pointer.ts";
import { isObject, own } from "../data/values.ts";
import { listCredentialKeys } from "../http/credentials.ts";
import { isHeaderName, isHeaderValue } from "../http/headers.ts";
import {
  carriesJson,
  chooseDelimiter,
  chooseEscape,
  formPairs,
  parameterPairs,
  parameterText,
} from "../http/styles.ts";
import { type Pair, verbatim } from "../http/text.ts";
import { collectKinds, listFamily } from "../schema/types.ts";
import { WireText } from "../schema/validation/wire-text.ts";
import type { Operation, Parameter } from "../spec/document.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import { createQueryStringWire } from "./query-string-wire.ts";
import { readDelimited, readText } from "./read-back.ts";
import {
  chooseDecoder,
  NOT_THIS_PARAMETER,
  NoCase,
  OTHER_ROUTE,
  readPairs,
  TOO_LONG,
  type Wire,
} from "./wire.ts";

const NOT_A_HEADER = new NoCase("A header cannot carry a value that breaks it.");
const NOT_A_COOKIE = new NoCase(
  "A cookie that is not percent-encoded cannot carry a value that breaks it.",
);

/** Whether the parameter's properties stand among its neighbours, without its name. */
export function isSpread({ in: location, style, explode, mediaType, schema }: Parameter): boolean {
  const isPaired = location === "query" || location === "cookie";
  return (
    isPaired &&
    explode &&
    style !== "deepObject" &&
    !mediaType &&
    collectKinds(schema).has("object")
  );
}

export function createParameterWire(
  parameter: Parameter,
  operation: Operation,
  maxLength: number,
): Wire {
  const { wholeQuery, required } = parameter;
  if (wholeQuery) {
    return createQueryStringWire(wholeQuery, required, operation, maxLength);
  }
  return new ParameterWire(parameter, operation, maxLength);
}

class ParameterWire implements Wire {
  readonly isText: boolean;
  readonly needsValue: boolean;

  constructor(
    private readonly parameter: Parameter,
    private readonly operation: Operation,
    private readonly maxLength: number,
  ) {
    this.isText = !carriesJson(parameter);
    this.needsValue = parameter.required && !parameter.allowEmptyValue;
  }

  roundTrip(value: unknown): unknown {
    if (value === null && this.isText) {
      return undefined;
    }
    const { in: location } = this.parameter;
    return location === "query" || location === "cookie"
      ? this.roundTripPairs(value)
      : this.roundTripText(value);
  }

  private roundTripPairs(value: unknown): unknown {
    const { parameter } = this;
    const pairs = parameterPairs(parameter, value);
    if (
      pairs.reduce((sum, [name, text]) => sum + name.length + text.length + 2, 0) > this.maxLength
    ) {
      return TOO_LONG;
    }
    if (parameter.mediaType) {
      return this.readContent(pairs[0]?.[1] ?? "");
    }
    if (
      isObject(value) &&
      pairs.some(([name]) => name !== parameter.name && !this.ownsName(name))
    ) {
      return NOT_THIS_PARAMETER;
    }
    const read = readPairs(parameter.name, value, pairs, parameter, chooseEscape(parameter));
    return parameter.in === "cookie" ? this.readCookie(value, pairs, read) : read;
  }

  /**
   * Many servers do not decode cookies, and with `style: cookie` none should. Either reading
   * counts.
   */
  private readCookie(value: unknown, pairs: readonly Pair[], decoded: unknown): unknown {
    const { parameter } = this;
    if (parameter.style !== "cookie") {
      const raw = pairs[0]?.[1];
      const isEscaped = typeof value === "string" && raw !== value && decoded instanceof WireText;
      return isEscaped ? new WireText([...decoded.readings, raw]) : decoded;
    }
    const unescaped = formPairs(parameter.name, value, parameter, verbatim);
    if (unescaped.some(([, text], i) => text !== pairs[i]?.[1])) {
      return NOT_A_COOKIE;
    }
    if (!pairs.some(([, text]) => text.includes("%"))) {
      return decoded;
    }
    const readings = [readPairs(parameter.name, value, pairs, parameter, verbatim), decoded];
    return new WireText(
      readings.flatMap((read) => (read instanceof WireText ? read.readings : [read])),
    );
  }

  /** A server ignores a name that it does not know, unless the parameter is a map. */
  private ownsName(name: string): boolean {
    const { parameter, operation } = this;
    const key = parameterKey({ in: parameter.in, name });
    if (
      operation.parameters.some((other) => parameterKey(other) === key) ||
      listCredentialKeys(operation).has(key)
    ) {
      return false;
    }
    if (!isSpread(parameter)) {
      return true;
    }
    const declares = ({ schema }: Parameter): boolean =>
      listFamily(schema).some((member) => own(member.properties, name));
    const rivals = operation.parameters.filter(
      (other) => other !== parameter && other.in === parameter.in && isSpread(other),
    );
    if (declares(parameter)) {
      return !rivals.some(declares);
    }
    return (
      rivals.length === 0 &&
      listFamily(parameter.schema).every((member) => member.additionalProperties !== false)
    );
  }

  private roundTripText(value: unknown): unknown {
    const { parameter } = this;
    const { name, style, explode } = parameter;
    const quote = chooseEscape(parameter);
    const raw = parameterText(parameter, value);
    if (raw.length > this.maxLength) {
      return TOO_LONG;
    }
    if (parameter.in === "header" && !(isHeaderName(name) && isHeaderValue(raw))) {
      return NOT_A_HEADER;
    }
    if (parameter.in === "path" && /^(\.|%2E){0,2}$|%[01][\dA-F]/i.test(raw)) {
      return OTHER_ROUTE;
    }
    if (parameter.mediaType) {
      return this.readContent(raw);
    }
    if (style === "matrix") {
      return readPairs(name, value, formPairs(name, value, parameter, quote), parameter, quote);
    }
    if (style === "label") {
      return readDelimited(raw.slice(1), explode ? "." : ",", explode, percentDecode);
    }
    return readDelimited(raw, chooseDelimiter(parameter, quote), explode, chooseDecoder(quote));
  }

  private readContent(raw: string): unknown {
    const text = chooseDecoder(chooseEscape(this.parameter))(raw);
    return this.isText ? readText(text) : tryParseJson(text);
  }
}
