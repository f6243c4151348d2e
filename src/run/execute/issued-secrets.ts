import { memoize } from "../../data/collections.ts";
import { tryParseJson } from "../../data/json.ts";
import { percentDecode } from "../../data/pointer.ts";
import { headerIn } from "../../http/headers.ts";
import { SECRET_NOUNS } from "../../policy/words.ts";
import type { OperationProfile } from "../../resources/model.ts";
import { splitWords, toNoun } from "../../resources/words.ts";
import { merge } from "../../schema/merge.ts";
import { listFamily } from "../../schema/types.ts";
import type { Operation } from "../../spec/document.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import type { Schema } from "../../spec/schema.ts";
import type { HttpResponse } from "../client/http-messages.ts";
import type { RunContext } from "./context.ts";

const DEEPEST = 4;
const SHORTEST_TOKEN = 16;
const JWT = /\beyJ[\w-]{8,}\.[\w-]+\.[\w-]{16,}/g;

/** The names of the properties that an operation's answers have with `format: password`. */
const listPasswordNames = memoize((operation: Operation): ReadonlySet<string> => {
  const names = new Set<string>();
  const seen = new Set<Schema>();
  const visit = (schema: Schema, name: string, depth: number): void => {
    const family = listFamily(schema).map(merge);
    if (family.some(({ format }) => format === "password")) {
      names.add(name);
    }
    if (depth >= DEEPEST || seen.has(schema)) {
      return;
    }
    seen.add(schema);
    for (const { properties, items } of family) {
      for (const [key, member] of Object.entries({
        ...properties,
        ...(items && { [name]: items }),
      })) {
        visit(member, key, depth + 1);
      }
    }
  };
  unlessUnresolved(() => {
    const answers = operation.statuses.flatMap((status) => operation.responseContent(status));
    for (const { schema } of [...answers, ...(operation.requestBody?.content ?? [])]) {
      visit(schema, "", 0);
    }
  });
  return names;
});

const isAboutTokens = memoize(({ route }: OperationProfile): boolean => {
  const words = splitWords(
    toNoun(route?.tail.at(-1) ?? route?.steps.at(-1)?.literals.at(-1) ?? ""),
  );
  return [words.at(-1) ?? "", words.slice(-2).join("")].some((word) => SECRET_NOUNS.has(word));
});

/** Has the secrets in an answer hidden: any JWT, what the document calls a password, and a token's key. */
export function noteIssuedSecrets(
  { body, headers }: HttpResponse,
  profile: OperationProfile,
  { client, fresh }: RunContext,
): void {
  for (const [token] of `${headerIn(headers, "location")} `.concat(body).matchAll(JWT)) {
    client.secrets.addIssued(token);
  }
  const [names, hasTokens] = [listPasswordNames(profile.operation), isAboutTokens(profile)];
  if (!hasTokens && ![...names].some((name) => body.includes(`"${name}"`))) {
    return;
  }
  const isToken = (text: string): boolean =>
    hasTokens &&
    text.length >= SHORTEST_TOKEN &&
    /^[\w.~+/=:-]+$/.test(text) &&
    !/^\d{4}-|:\/\//.test(text);
  const note = (name: string, text: string): void => {
    if (names.has(name) || (isToken(text) && /\d/.test(text) && !fresh.isUnlikely(text))) {
      client.secrets.addIssued(text);
    }
  };
  // A body that was cut short is no JSON, and still holds secrets.
  for (const [, name = "", text = ""] of body.matchAll(/"([^"\\]*)"\s*:\s*"((?:[^"\\]|\\.)*)"/g)) {
    note(name, String(tryParseJson(`"${text}"`)));
  }
  note("Location", percentDecode(headerIn(headers, "location")?.split("/").at(-1) ?? ""));
}
