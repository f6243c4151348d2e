import type { FreshFormat } from "../../config/resource-settings.ts";
import { toMemberSchema, toPlainSchema } from "../plain-schema.ts";
import { splitWords, toNoun } from "../words.ts";
import type { Input } from "./inputs.ts";

const BY_SCHEMA_FORMAT = new Map<string, FreshFormat>([
  ["email", "email"],
  ["uri", "url"],
  ["url", "url"],
  ["password", "password"],
  ["uuid", "uuid"],
  ["byte", "base64"],
]);

const BY_LAST_WORD = new Map<string, FreshFormat>([
  ["email", "email"],
  ["mail", "email"],
  ["url", "url"],
  ["uri", "url"],
  ["website", "url"],
  ["password", "password"],
  ["passphrase", "password"],
  ["uuid", "uuid"],
  ["base64", "base64"],
]);

/** The words for what tells one thing from another, and so often has to be unique. */
const IDENTITY_WORDS =
  /^(\w*name|title|slug|login|e?mail|key|code|id|uuid|label|sku|identifier|handle|tag|path)$/;

export function isIdentityInput({ name }: Input): boolean {
  return IDENTITY_WORDS.test(splitWords(toNoun(name)).at(-1) ?? "");
}

/**
 * The format of a fresh value for an input, from its schema, its name and its description. Some
 * inputs take none.
 */
export function guessFreshFormat(input: Input): FreshFormat | undefined {
  const plain = toPlainSchema(toMemberSchema(input.schema));
  if (plain.enum !== undefined || plain.const !== undefined) {
    return undefined;
  }
  if (plain.type === "integer") {
    return splitWords(input.name).join() === "id" ? "integer" : undefined;
  }
  if (plain.type !== "string") {
    return undefined;
  }
  if (plain.format !== undefined && BY_SCHEMA_FORMAT.has(plain.format)) {
    return BY_SCHEMA_FORMAT.get(plain.format);
  }
  if (plain.format === "binary") {
    return undefined;
  }
  if (/base[ -]?64/i.test(input.description)) {
    return "base64";
  }
  return BY_LAST_WORD.get(splitWords(toNoun(input.name)).at(-1) ?? "") ?? "text";
}
