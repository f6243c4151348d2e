import { sep } from "node:path";
import { percentDecode } from "../../data/pointer.ts";

export function isRemote(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/**
 * The URL of a file that is named in a reference. A `%` that starts no escape stands for itself.
 */
export function resolveAddress(address: string, base: URL | undefined): URL | undefined {
  try {
    const url = new URL(address.replace(/%(?![\da-f]{2})/gi, "%25"), base);
    url.hash = "";
    return url;
  } catch {
    return undefined;
  }
}

export function withoutUser(address: string): string {
  return address.replace(/^((?:https?:)?\/\/)[^/?#]*@/i, "$1");
}

/** A URL for messages and reports: its user and its query may hold secrets. */
export function publicUrl(url: URL): string {
  return url.origin + url.pathname;
}

/** A relative path as the part of a pointer before its `#`. */
export function toLabel(path: string): string {
  return path.replaceAll(sep, "/").replace(/[%#?]/g, encodeURIComponent);
}

/** A pointer's two halves: the label of its file, and the rest from `#` on. */
export function splitPointer(pointer: string): [label: string, local: string] {
  const hash = Math.max(0, pointer.indexOf("#"));
  return [pointer.slice(0, hash), pointer.slice(hash)];
}

/** The name of a file without its folder and extension. */
export function stripFolderAndExtension(label: string): string {
  return percentDecode(label.replace(/\?.*/, "").replace(/.*\//, "")).replace(/\.\w+$/, "");
}
