import { memoize } from "../data/collections.ts";
import { type Carrier, credentialSlots } from "../http/credentials.ts";
import type { HttpRequest } from "../http/encoder.ts";
import { isHeaderName, isHeaderValue } from "../http/headers.ts";
import { joinPairs, type Pair } from "../http/text.ts";
import { UsageError } from "../model/errors.ts";
import { slotOf } from "../spec/read-parameters.ts";
import { requireEnvironment, variablesIn } from "./credentials/environment.ts";
import { type Masked, type Secrets, unmasked } from "./credentials/secrets.ts";
import type { SuiteToSend } from "./suite-to-send.ts";

const OF_THE_BODY = /^(content-type|content-length|transfer-encoding)$/i;
/** Any other header may hold a secret. */
const HARMLESS = /^(accept(-\w+)?|cache-control|connection|host|origin|prefer|user-agent|(.*-)?version)$/i;

/** One header, or one cookie of the `Cookie` header. */
type Field<T> = { readonly in: "header" | "cookie"; readonly name: string; readonly content: T };

export type DefaultHeader = Field<Masked>;

/** The headers and cookies that the user wants in every request. What a case removes or changes, it keeps so. */
export class DefaultHeaders {
  private readonly bySlot = new Map<string, DefaultHeader>();

  constructor(given: Readonly<Record<string, string>>, secrets: Secrets) {
    for (const [name, written] of Object.entries(given)) {
      if (!isHeaderName(name)) throw new UsageError("--header: a name has a character that HTTP does not allow.");
      if (OF_THE_BODY.test(name)) throw new UsageError(`--header cannot set ${name}: each case has its own.`);
      const isWholeCookie = name.toLowerCase() === "cookie" && !written.includes("=");
      const text = isWholeCookie ? requireEnvironment(written, `--header ${name}`) : written;
      for (const field of fieldsOf([[name, text]])) {
        const value = requireEnvironment(field.content, `--header ${name}`);
        if (!isHeaderValue(value)) throw new UsageError(`--header ${name}: the value is not printable ASCII.`);
        const isOpen = field.in === "header" && HARMLESS.test(name) && variablesIn(written).length === 0;
        const content = isOpen ? unmasked(value) : secrets.mask(value, field.name, field.content);
        this.bySlot.set(slotOf(field), { ...field, content });
      }
    }
  }

  at(carrier: Carrier): Masked | undefined {
    return this.bySlot.get(slotOf(carrier))?.content;
  }

  /** Those that a request gets. A credential comes only by way of its placeholder, and so is never put back. */
  for(request: HttpRequest, suite: SuiteToSend): DefaultHeader[] {
    if (this.bySlot.size === 0) return [];
    const { credentials, required, valid } = factsOf(suite);
    const sent = valuesBySlot(request);
    const isUntouched = (slot: string): boolean =>
      valid ? sent.get(slot) === valid.get(slot) : !sent.has(slot) && !required.has(slot);
    return [...this.bySlot].filter(([slot]) => !credentials.has(slot) && isUntouched(slot)).map(([, field]) => field);
  }
}

export function withDefaults(
  request: HttpRequest,
  defaults: readonly DefaultHeader[],
  side: "value" | "shown",
): HttpRequest {
  if (defaults.length === 0) return request;
  const replaced = new Set(defaults.map(slotOf));
  const fields = [
    ...fieldsOf(request.headers).filter((field) => !replaced.has(slotOf(field))),
    ...defaults.map((field) => ({ ...field, content: field.content[side] })),
  ];
  const pairsIn = (location: string): Pair[] =>
    fields.filter((field) => field.in === location).map(({ name, content }) => [name, content]);
  const [headers, cookies] = [pairsIn("header"), pairsIn("cookie")];
  if (cookies.length > 0) headers.push(["Cookie", joinPairs(cookies, "; ")]);
  return { ...request, headers };
}

const factsOf = memoize(({ operation, validCase, encode }: SuiteToSend) => ({
  credentials: credentialSlots(operation),
  required: new Set(operation.parameters.filter(({ required }) => required).map(slotOf)),
  valid: validCase && valuesBySlot(encode(validCase)),
}));

function valuesBySlot({ headers }: HttpRequest): Map<string, string> {
  const values = new Map<string, string>();
  for (const field of fieldsOf(headers)) values.set(slotOf(field), `${values.get(slotOf(field))} ${field.content}`);
  return values;
}

function fieldsOf(headers: readonly Pair[]): Field<string>[] {
  return headers.flatMap(([name, content]): Field<string>[] => {
    if (name.toLowerCase() !== "cookie") return [{ in: "header", name, content }];
    return (content.match(/[^;\s][^;]*/g) ?? []).map((pair) => {
      const [key = "", value = ""] = pair.split(/=(.*)/s);
      return { in: "cookie", name: key, content: value };
    });
  });
}
