import { isObject } from "../data/values.ts";
import { listCredentialKeys } from "../http/credentials.ts";
import { encodeQueryString } from "../http/query-string.ts";
import type { MediaType, Operation } from "../spec/document.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import { createBodyWire } from "./body-wire.ts";
import { NOT_THIS_PARAMETER, NoCase, TOO_LONG, type Wire } from "./wire.ts";

/**
 * A `querystring` parameter is encoded like a body of its media type, but it has to fit in a URL.
 */
export function createQueryStringWire(
  media: MediaType,
  isRequired: boolean,
  operation: Operation,
  maxLength: number,
): Wire {
  const content = createBodyWire(media, isRequired);
  const isCredential = (name: string): boolean =>
    listCredentialKeys(operation).has(parameterKey({ in: "query", name }));
  return {
    isText: content.isText,
    needsValue: isRequired,
    isJsonAt: (path) => content.isJsonAt?.(path) ?? false,
    roundTrip(value) {
      const read = content.roundTrip(value);
      if (read instanceof NoCase) {
        return read;
      }
      if (encodeQueryString(media, value).length > maxLength) {
        return TOO_LONG;
      }
      return content.isText && isObject(value) && Object.keys(value).some(isCredential)
        ? NOT_THIS_PARAMETER
        : read;
    },
  };
}
