import { isObject } from "../data/values.ts";
import type { MediaType } from "../spec/document.ts";
import { classifyMediaType, stripMediaParameters } from "../spec/media-types.ts";
import { findItemFormat } from "./field-format.ts";
import { buildFields, encodeContent, type FieldContent } from "./form.ts";
import { percentEncode, verbatim } from "./text.ts";

/** One part of a multipart body. Only the parts of an object have names. */
interface MultipartPart extends FieldContent {
  readonly name?: string;
}

export interface EncodedBody {
  readonly text: string;
  readonly contentType: string;
}

export function encodeMultipart(
  media: MediaType | undefined,
  value: unknown,
  contentType: string,
): EncodedBody {
  const parts = buildParts(media, value, contentType).map(printPart);
  let boundary = "openapi-testgen-boundary";
  while (parts.some((part) => part.includes(boundary))) {
    boundary += "0";
  }
  const text = `${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join("")}--${boundary}--\r\n`;
  return { text, contentType: completeMultipartType(contentType, text) };
}

/**
 * Adds the parameters that describe a multipart text: its boundary, and for `multipart/related` its
 * root's type.
 */
export function completeMultipartType(contentType: string, text: string): string {
  const [, boundary, firstHeaders = ""] =
    /^--(\S+)\r\n((?:.+\r\n)*)/.exec(text) ?? /^--(\S+)--\r\n$/.exec(text) ?? [];
  if (boundary === undefined) {
    return contentType;
  }
  const essence = stripMediaParameters(contentType);
  const declared =
    classifyMediaType(contentType) === "multipart"
      ? essence
      : contentType.replace(/;\s*boundary=[^;]*/i, "");
  const needsRootType = essence === "multipart/related" && !/;\s*type=/i.test(declared);
  const rootType = /^content-type:\s*([^;\s]+)/im.exec(firstHeaders)?.[1] ?? "text/plain";
  const quoted = /^[\w.+'-]+$/.test(boundary) ? boundary : `"${boundary}"`;
  return `${declared}${needsRootType ? `; type="${rootType}"` : ""}; boundary=${quoted}`;
}

/** The parts of a list, in its order. */
export function buildPositionalParts(
  media: MediaType | undefined,
  items: readonly unknown[],
): FieldContent[] {
  return items.map((item, i) => encodeContent(findItemFormat(media, i), item));
}

function buildParts(
  media: MediaType | undefined,
  value: unknown,
  contentType: string,
): MultipartPart[] {
  if (!isObject(value) && classifyMediaType(contentType) !== "multipart") {
    return buildPositionalParts(media, Array.isArray(value) ? value : [value]);
  }
  const fields = Object.entries(isObject(value) ? value : { file: value });
  return fields.flatMap(([name, item]) => buildFields(media, name, item, verbatim));
}

function printPart({ name, text, contentType, isFile }: MultipartPart): string {
  const disposition =
    name === undefined ? "" : `Content-Disposition: ${describeField(name, isFile)}\r\n`;
  const type = contentType ?? (name === undefined ? "text/plain" : undefined);
  const typeHeader = type === undefined ? "" : `Content-Type: ${type.replace(/[\r\n]/g, "")}\r\n`;
  return `${disposition}${typeHeader}\r\n${text}`;
}

function describeField(name: string, isFile = false): string {
  const fileName = isFile ? `; filename="${name.replace(/[^\w-]/g, "_")}.bin"` : "";
  return `form-data; name="${name.replace(/["\r\n]/g, percentEncode)}"${fileName}`;
}
