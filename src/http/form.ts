import { stringifyJson } from "../data/json.ts";
import { isContainer, isObject } from "../data/values.ts";
import type { MediaType } from "../spec/document.ts";
import { type FieldFormat, findFieldFormat } from "./field-format.ts";
import { formPairs } from "./styles.ts";
import { type Escape, joinPairs, keepReserved, type Pair, percentEncode, toText } from "./text.ts";
import { encodeXml } from "./xml.ts";

/** What one value becomes as a field or a part. */
export interface FieldContent {
  readonly text: string;
  readonly contentType?: string;
  readonly isFile?: boolean;
}

/** One field of a form on the wire. */
export interface FormField extends FieldContent {
  readonly name: string;
}

/**
 * The fields that one property becomes. Without a style, a list repeats its name and an object is
 * JSON.
 */
export function buildFields(
  media: MediaType | undefined,
  name: string,
  value: unknown,
  quote: Escape,
): FormField[] {
  const format = findFieldFormat(media, name);
  const { serialization } = format;
  if (serialization) {
    const escapeValue =
      serialization.allowReserved && quote === percentEncode ? keepReserved : quote;
    return formPairs(name, value, serialization, escapeValue).map(([key, text]) => ({
      name: key,
      text,
    }));
  }
  return splitIntoFields(format, value).map((item) => {
    const { text, contentType, isFile } = encodeContent(format, item);
    return { name, text: quote(text), contentType, isFile };
  });
}

function splitIntoFields(format: FieldFormat, value: unknown): unknown[] {
  if (isDeclaredJson(format)) {
    return [value];
  }
  // As repeated fields, a list of one list would read as the inner one.
  const staysWhole =
    !Array.isArray(value) || format.contentKind === "xml" || value.some(Array.isArray);
  const items = staysWhole ? [value] : value;
  return items.filter((item) => item !== null && item !== undefined);
}

export function isDeclaredJson({ contentKind, isFile }: FieldFormat): boolean {
  return contentKind === "json" && !isFile;
}

export function encodeContent(format: FieldFormat, value: unknown): FieldContent {
  const { schema, contentType, contentKind, isFile } = format;
  if (isDeclaredJson(format)) {
    return { text: stringifyJson(value), contentType };
  }
  if (isContainer(value) && contentKind === "xml") {
    return { text: encodeXml(schema, value), contentType };
  }
  if (isContainer(value)) {
    return { text: stringifyJson(value), contentType: "application/json" };
  }
  // The bytes that we make up for a file are not JSON, so they are not labelled as such.
  const declared = contentKind === "json" ? undefined : contentType;
  return {
    text: toText(value),
    contentType: declared ?? (isFile ? "application/octet-stream" : undefined),
    isFile,
  };
}

export function encodeForm(media: MediaType | undefined, body: unknown): string {
  if (!isObject(body)) {
    return toText(body);
  }
  const fields = Object.entries(body).flatMap(([name, value]) =>
    buildFields(media, name, value, percentEncode),
  );
  const pairs = fields.map(({ name, text }): Pair => [percentEncode(name), text]);
  return joinPairs(pairs, "&");
}
