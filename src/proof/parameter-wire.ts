import { tryParseJson } from "../data/json.ts";
import { percentDecode } from "../data/pointer.ts";
import { isObject, own } from "../data/values.ts";
import { credentialSlots } from "../http/credentials.ts";
import { isHeaderName, isHeaderValue } from "../http/headers.ts";
import { carriesJson, delimiterOf, escapeOf, formPairs, parameterPairs, parameterText } from "../http/styles.ts";
import { familyOf, kindsOf } from "../schema/types.ts";
import { WireText } from "../schema/validation/wire-text.ts";
import type { Operation, Parameter } from "../spec/document.ts";

import { slotOf } from "../spec/read-parameters.ts";
import { readDelimited, readText } from "./read-back.ts";
import { decoderOf, OTHER_ROUTE, Refusal, readPairs, type Wire } from "./wire.ts";

const TOO_LONG = new Refusal(
  "A request with such a value is too long for common servers (valueLimits.maxParameterLength).",
);
const NOT_A_HEADER = new Refusal("A header cannot carry a value that breaks it.");
const NOT_ITS_OWN = new Refusal("The name that breaks it would not be read as a part of this parameter.");

/** Whether the parameter's properties stand among its neighbours, without its name. */
export function isSpread({ in: location, style, explode, mediaType, schema }: Parameter): boolean {
  const isPaired = location === "query" || location === "cookie";
  return isPaired && explode && style !== "deepObject" && !mediaType && kindsOf(schema).has("object");
}

export class ParameterWire implements Wire {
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

  carry(value: unknown): unknown {
    if (value === null && this.isText) return undefined;
    const { in: location } = this.parameter;
    return location === "query" || location === "cookie" ? this.carryPairs(value) : this.carryText(value);
  }

  private carryPairs(value: unknown): unknown {
    const { parameter } = this;
    const pairs = parameterPairs(parameter, value);
    if (pairs.reduce((sum, [name, text]) => sum + name.length + text.length + 2, 0) > this.maxLength) return TOO_LONG;
    if (parameter.mediaType) return this.readContent(pairs[0]?.[1] ?? "");
    if (isObject(value) && pairs.some(([name]) => name !== parameter.name && !this.owns(name))) return NOT_ITS_OWN;
    const read = readPairs(parameter.name, value, pairs, parameter, escapeOf(parameter));
    const raw = pairs[0]?.[1];
    // Many servers do not decode cookies.
    const isEscapedCookie =
      parameter.in === "cookie" && typeof value === "string" && raw !== value && read instanceof WireText;
    return isEscapedCookie ? new WireText([...read.readings, raw]) : read;
  }

  /** A server ignores a name that it does not know, unless the parameter is a map. */
  private owns(name: string): boolean {
    const { parameter, operation } = this;
    const slot = slotOf({ in: parameter.in, name });
    if (operation.parameters.some((other) => slotOf(other) === slot) || credentialSlots(operation).has(slot))
      return false;
    if (!isSpread(parameter)) return true;
    const declares = ({ schema }: Parameter): boolean =>
      familyOf(schema).some((member) => own(member.properties, name));
    const rivals = operation.parameters.filter(
      (other) => other !== parameter && other.in === parameter.in && isSpread(other),
    );
    if (declares(parameter)) return !rivals.some(declares);
    return rivals.length === 0 && familyOf(parameter.schema).every((member) => member.additionalProperties !== false);
  }

  private carryText(value: unknown): unknown {
    const { parameter } = this;
    const { name, style, explode } = parameter;
    const quote = escapeOf(parameter);
    const raw = parameterText(parameter, value);
    if (raw.length > this.maxLength) return TOO_LONG;
    if (parameter.in === "header" && !(isHeaderName(name) && isHeaderValue(raw))) return NOT_A_HEADER;
    if (parameter.in === "path" && /^\.{0,2}$|%[01][\dA-F]/.test(raw)) return OTHER_ROUTE;
    if (parameter.mediaType) return this.readContent(raw);
    if (style === "matrix") return readPairs(name, value, formPairs(name, value, parameter, quote), parameter, quote);
    if (style === "label") return readDelimited(raw.slice(1), explode ? "." : ",", explode, percentDecode);
    return readDelimited(raw, delimiterOf(parameter, quote), explode, decoderOf(quote));
  }

  private readContent(raw: string): unknown {
    const text = decoderOf(escapeOf(this.parameter))(raw);
    return this.isText ? readText(text) : tryParseJson(text);
  }
}
