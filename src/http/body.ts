import { stringifyJson } from "../data/json.ts";
import { isContainer } from "../data/values.ts";
import type { MediaType } from "../spec/document.ts";
import { classifyMediaType, concreteType } from "../spec/media-types.ts";
import { ANY } from "../spec/schema.ts";
import { encodeForm } from "./form.ts";
import { completeMultipartType, type EncodedBody, encodeMultipart } from "./multipart.ts";
import { toText } from "./text.ts";
import { encodeXml } from "./xml.ts";

/** A case's `body` as it is sent. A string is the exact text already. */
export function encodeBody(
  body: unknown,
  contentType: string,
  media: MediaType | undefined,
): EncodedBody {
  if (typeof body !== "string") {
    return encodeValue(body, contentType, media);
  }
  const lacksBoundary =
    classifyMediaType(contentType) === "parts" && !/;\s*boundary=/i.test(contentType);
  return {
    text: body,
    contentType: lacksBoundary ? completeMultipartType(contentType, body) : contentType,
  };
}

/** A value as a case's `body` holds it, where a string is exact text and null is no body. */
export function storedBody(value: unknown, media: MediaType): unknown {
  if (typeof value !== "string" && value !== null) {
    return value;
  }
  const contentType = concreteType(media.name);
  return value !== null && isEncodedAlready(value, contentType)
    ? value
    : encodeValue(value, contentType, media).text;
}

/** The example of an XML or multipart body is often its whole text. */
function isEncodedAlready(text: string, contentType: string): boolean {
  const kind = classifyMediaType(contentType);
  return (
    (kind === "xml" && text.trimStart().startsWith("<")) ||
    (kind === "parts" && /^--\S+\r\n/.test(text))
  );
}

export function encodeValue(
  value: unknown,
  contentType: string,
  media: MediaType | undefined,
): EncodedBody {
  switch (classifyMediaType(contentType)) {
    case "json":
      return { text: stringifyJson(value), contentType };
    case "yaml":
      return { text: `${blockYaml(value, "")}\n`, contentType };
    case "form":
      return { text: encodeForm(media, value), contentType };
    case "xml":
      return { text: encodeXml(media?.schema ?? ANY, value), contentType };
    case "jwt":
      return { text: isContainer(value) ? unsignedJwt(value) : toText(value), contentType };
    case "multipart":
    case "parts":
      return encodeMultipart(media, value, contentType);
    default:
      return { text: toText(value), contentType };
  }
}

/** Keys and values are written as JSON, which every version of YAML reads alike. */
function blockYaml(value: unknown, indent: string): string {
  const entries = isContainer(value) ? Object.entries(value) : [];
  if (entries.length === 0) {
    return stringifyJson(value);
  }
  const lines = entries.map(([key, item]) => {
    const gap = isContainer(item) && Object.keys(item).length > 0 ? `\n${indent}  ` : " ";
    return `${Array.isArray(value) ? "-" : `${stringifyJson(key)}:`}${gap}${blockYaml(item, `${indent}  `)}`;
  });
  return lines.join(`\n${indent}`);
}

function unsignedJwt(claims: unknown): string {
  const segment = (value: unknown): string =>
    Buffer.from(stringifyJson(value)).toString("base64url");
  return `${segment({ alg: "none", typ: "JWT" })}.${segment(claims)}.`;
}
