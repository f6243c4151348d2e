import { memoize } from "../../data/collections.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import { headerIn, isHeaderValue } from "../../http/headers.ts";
import { USER_AGENT } from "../../model/product.ts";
import type { Operation } from "../../spec/document.ts";
import { stripMediaParameters } from "../../spec/media-types.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import { unmasked } from "./credentials/secrets.ts";
import type { DefaultHeader } from "./default-headers.ts";

export const ANY_TYPE = "*/*";
const ONE_MEDIA_TYPE = /^[\w.+-]+\/[^\s,][^,]*$/;

/** `Accept` and `User-Agent`, where the request has none of its own. */
export function listStandardHeaders(request: HttpRequest, operation: Operation): DefaultHeader[] {
  return buildStandardHeaders(operation).filter(
    ({ name }) => headerIn(request.headers, name.toLowerCase()) === undefined,
  );
}

const buildStandardHeaders = memoize((operation: Operation): DefaultHeader[] => [
  { in: "header", name: "Accept", content: unmasked(buildAccept(operation)) },
  { in: "header", name: "User-Agent", content: unmasked(USER_AGENT) },
]);

/**
 * Prefers JSON among the types of a success, since ids are read from it. Any type is taken as a
 * last resort: a document may list a type that its server does not give, and that must not turn
 * every answer into a 406.
 */
function buildAccept(operation: Operation): string {
  const ofSuccess = listMediaTypes(operation, (status) => status.startsWith("2"));
  const successes =
    ofSuccess.length > 0 ? ofSuccess : listMediaTypes(operation, (status) => status === "default");
  if (successes.length === 0) {
    return ANY_TYPE;
  }
  const json = successes.filter((type) => /[/+]json$/.test(stripMediaParameters(type)));
  const preferred = json.length > 0 ? json : successes;
  const others = listMediaTypes(operation, () => true).filter((type) => !preferred.includes(type));
  return [...preferred, ...others.map((type) => `${type};q=0.5`), `${ANY_TYPE};q=0.1`].join(", ");
}

/** A broken response is no reason to leave the requests untested. */
function listMediaTypes(operation: Operation, isWanted: (status: string) => boolean): string[] {
  const readContent = () =>
    operation.statuses.filter(isWanted).flatMap((status) => operation.responseContent(status));
  const names = (unlessUnresolved(readContent) ?? []).map(({ name }) => name);
  return [...new Set(names)].filter((name) => ONE_MEDIA_TYPE.test(name) && isHeaderValue(name));
}
