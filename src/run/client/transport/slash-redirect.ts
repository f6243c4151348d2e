import { percentDecode } from "../../../data/pointer.ts";
import { headerIn } from "../../../http/headers.ts";
import type { HttpResponse } from "../../report/run-report.ts";

const readPath = (url: string): string => url.replace(/\?.*/s, "");

/** The URL with a trailing slash added to its path, or taken from it. The query keeps its bytes. */
export function toggleTrailingSlash(url: string): string {
  const path = readPath(url);
  return (path.endsWith("/") ? path.slice(0, -1) : `${path}/`) + url.slice(path.length);
}

/** Whether the answer asks for the same request again, with a trailing slash added or dropped. */
export function isSlashRedirect(
  url: string,
  pathTemplate: string,
  { status, headers }: HttpResponse,
): boolean {
  const location = headerIn(headers, "location");
  if (
    (status !== 307 && status !== 308) ||
    location === undefined ||
    !URL.canParse(location, url)
  ) {
    return false;
  }
  // Where an empty value left the slash, the path without it is another operation's: the whole
  // collection, for one.
  if (readPath(url).endsWith("/") !== pathTemplate.endsWith("/") || readPath(url).endsWith("//")) {
    return false;
  }
  const [asked, toggled] = [new URL(location, url), new URL(toggleTrailingSlash(url))];
  const isSamePath = percentDecode(asked.pathname) === percentDecode(toggled.pathname);
  const isSameQuery =
    asked.search === "" || String(asked.searchParams) === String(toggled.searchParams);
  // Behind a gateway, a server often names its own scheme and port. The request goes to the base
  // URL in any case.
  return (
    asked.hostname === toggled.hostname &&
    isSamePath &&
    isSameQuery &&
    toggled.href !== new URL(url).href
  );
}
