import { isObject } from "../data/values.ts";
import type { MediaType } from "../spec/document.ts";
import { classifyMediaType, concreteType } from "../spec/media-types.ts";
import { encodeValue } from "./body.ts";
import { encodeForm } from "./form.ts";
import { percentEncode } from "./text.ts";

/**
 * The whole query for a `querystring` parameter. A form is fit for a URL as it is, and anything
 * else is escaped.
 */
export function encodeQueryString(media: MediaType, value: unknown): string {
  const contentType = concreteType(media.name);
  if (classifyMediaType(contentType) === "form" && isObject(value)) {
    return encodeForm(media, value);
  }
  return percentEncode(encodeValue(value, contentType, media).text);
}
