import { stringifyJson } from "../data/json.ts";
import { isContainer } from "../data/values.ts";
import type { MediaType } from "../spec/document.ts";
import { concreteType, essenceOf, mediaKindOf } from "../spec/media-types.ts";
import { ANY } from "../spec/schema.ts";
import { encodeForm, encodeMultipart } from "./form.ts";
import { textOf } from "./text.ts";
import { encodeXml } from "./xml.ts";

export interface EncodedBody {
  readonly text: string;
  readonly contentType: string;
}

/** A case's `body` as it is sent. A string is the exact text already. */
export function encodeBody(body: unknown, contentType: string, media: MediaType | undefined): EncodedBody {
  return typeof body === "string" ? { text: body, contentType } : encodeValue(body, contentType, media);
}

/** A value as a case's `body` holds it, where a string is exact text and null is no body. */
export function storedBody(value: unknown, media: MediaType): unknown {
  const contentType = concreteType(media.name);

  const isMarkup = typeof value === "string" && mediaKindOf(contentType) === "xml" && value.trimStart().startsWith("<");
  if (isMarkup || (typeof value !== "string" && value !== null)) return value;
  return encodeValue(value, contentType, media).text;
}

function encodeValue(value: unknown, contentType: string, media: MediaType | undefined): EncodedBody {
  switch (mediaKindOf(contentType)) {
    case "json":
      return { text: stringifyJson(value), contentType };
    case "yaml":
      return { text: `${blockYaml(value, "")}\n`, contentType };
    case "form":
      return { text: encodeForm(media, value), contentType };
    case "xml":
      return { text: encodeXml(media?.schema ?? ANY, value), contentType };
    case "jwt":
      return { text: isContainer(value) ? unsignedJwt(value) : textOf(value), contentType };
    case "multipart": {
      const { text, boundary } = encodeMultipart(media, value);
      return { text, contentType: `${essenceOf(contentType)}; boundary=${boundary}` };
    }
    default:
      return { text: textOf(value), contentType };
  }
}

/** Keys and values are written as JSON, which every version of YAML reads alike. */
function blockYaml(value: unknown, indent: string): string {
  const entries = isContainer(value) ? Object.entries(value) : [];
  if (entries.length === 0) return stringifyJson(value);
  const lines = entries.map(([key, item]) => {
    const gap = isContainer(item) && Object.keys(item).length > 0 ? `\n${indent}  ` : " ";
    return `${Array.isArray(value) ? "-" : `${stringifyJson(key)}:`}${gap}${blockYaml(item, `${indent}  `)}`;
  });
  return lines.join(`\n${indent}`);
}

function unsignedJwt(claims: unknown): string {
  const segment = (value: unknown): string => Buffer.from(stringifyJson(value)).toString("base64url");
  return `${segment({ alg: "none", typ: "JWT" })}.${segment(claims)}.`;
}
