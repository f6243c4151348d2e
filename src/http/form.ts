import { getOrPut, memoize } from "../data/collections.ts";
import { stringifyJson } from "../data/json.ts";
import { isContainer, isObject, type JsonObject, own } from "../data/values.ts";
import { itemSchema, merge, propertySchema } from "../schema/merge.ts";
import { familyOf, kindsOf } from "../schema/types.ts";
import type { MediaType } from "../spec/document.ts";
import { concreteType, mediaKindOf } from "../spec/media-types.ts";
import { ANY, type Schema } from "../spec/schema.ts";
import { formPairs } from "./styles.ts";
import { type Escape, joinPairs, percentEncode, textOf, verbatim } from "./text.ts";
import { encodeXml } from "./xml.ts";

/** One field of a form on the wire. */
export interface Field {
  readonly name: string;
  readonly text: string;
  readonly contentType?: string;
  readonly isFile?: boolean;
}

/** Whether a schema stands for raw bytes, of which any are valid. */
export function isBinary(schema: Schema | false): boolean {
  return (
    schema !== false && familyOf(merge(schema).$whole).some(({ format }) => format === "binary" || format === "file")
  );
}

const fileFieldsOf = memoize((_: MediaType) => new Map<string, boolean>());

function declarationsOf(media: MediaType, name: string): Schema[] {
  return familyOf(media.schema).flatMap((member) => own(member.properties, name) ?? []);
}

function holdsFiles(media: MediaType, name: string): boolean {
  const declared = declarationsOf(media, name);
  const type = own(media.encoding, name)?.contentType?.split(",")[0];
  if (type !== undefined && mediaKindOf(type) === "binary" && declared.every((schema) => kindsOf(schema).size === 0))
    return true;
  const schemas = declared.length > 0 ? declared : [propertySchema(media.schema, name)];
  return schemas.some(
    (schema) => isBinary(schema) || (schema && merge(schema).items && isBinary(itemSchema(schema, 0))),
  );
}

/** The fields that one property becomes. Without a style, a list repeats its name and an object is JSON. */
export function fieldsOf(media: MediaType | undefined, name: string, value: unknown, quote: Escape): Field[] {
  const { serialization, contentType: listed } = own(media?.encoding, name) ?? {};
  const isFile = media !== undefined && getOrPut(fileFieldsOf(media), name, () => holdsFiles(media, name));
  if (serialization && !isFile)
    return formPairs(name, value, serialization, quote).map(([key, text]) => ({ name: key, text }));
  const declared = listed === undefined ? undefined : concreteType((listed.split(",")[0] ?? "").trim());
  const isJson = declared !== undefined && !isFile && mediaKindOf(declared) === "json";
  // As repeated fields, a list of one list would read as the inner one.
  if (isJson || (Array.isArray(value) && value.some(Array.isArray))) {
    return [{ name, text: quote(stringifyJson(value)), contentType: isJson ? declared : "application/json" }];
  }
  if (media && declared !== undefined && mediaKindOf(declared) === "xml" && isContainer(value)) {
    return [{ name, text: quote(encodeXml(declarationsOf(media, name)[0] ?? ANY, value)), contentType: declared }];
  }
  const items = (Array.isArray(value) ? value : [value]).filter((item) => item !== null && item !== undefined);
  return items.map((item) => {
    const implied = isContainer(item) ? "application/json" : isFile ? "application/octet-stream" : undefined;
    const isUsable = declared !== undefined && mediaKindOf(declared) !== "json" && !isContainer(item);
    return { name, text: quote(textOf(item)), contentType: isUsable ? declared : implied, isFile };
  });
}

function allFields(media: MediaType | undefined, body: JsonObject, quote: Escape): Field[] {
  return Object.entries(body).flatMap(([name, value]) => fieldsOf(media, name, value, quote));
}

export function encodeForm(media: MediaType | undefined, body: unknown): string {
  if (!isObject(body)) return textOf(body);
  return joinPairs(
    allFields(media, body, percentEncode).map(({ name, text }) => [percentEncode(name), text]),
    "&",
  );
}

export function encodeMultipart(media: MediaType | undefined, body: unknown): { text: string; boundary: string } {
  const parts = allFields(media, isObject(body) ? body : { file: body }, verbatim).map(partOf);
  let boundary = "openapi-testgen-boundary";
  while (parts.some((part) => part.includes(boundary))) boundary += "0";
  return { text: `${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join("")}--${boundary}--\r\n`, boundary };
}

function partOf({ name, text, contentType, isFile }: Field): string {
  const fileName = isFile ? `; filename="${name.replace(/[^\w-]/g, "_")}.bin"` : "";
  const type = contentType === undefined ? "" : `Content-Type: ${contentType.replace(/[\r\n]/g, "")}\r\n`;
  return `Content-Disposition: form-data; name="${name.replace(/["\r\n]/g, percentEncode)}"${fileName}\r\n${type}\r\n${text}`;
}
