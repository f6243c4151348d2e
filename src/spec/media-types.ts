import { memoize, memoizeText } from "../data/collections.ts";
import type { MediaType } from "./document.ts";

/**
 * The kinds of body, in the order in which they are preferred. `parts` is any multipart body but a
 * form.
 */
const KINDS = [
  ["json", /[/+]json$|^(\*|application)\/\*$/],
  ["form", /^application\/x-www-form-urlencoded$/],
  ["multipart", /^multipart\/(form-data|\*)$/],
  ["xml", /[/+]xml$/],
  ["yaml", /[/+](x-)?ya?ml$/],
  ["jwt", /[/+]jwt$/],
  ["text", /^text\//],
  ["parts", /^multipart\//],
  ["binary", /^/],
] as const;

export type MediaKind = (typeof KINDS)[number][0];

const TYPE_FOR_RANGE: Record<string, string> = {
  "*/*": "application/json",
  "application/*": "application/json",
  "multipart/*": "multipart/form-data",
  "text/*": "text/plain",
  "image/*": "image/png",
  "audio/*": "audio/mpeg",
  "video/*": "video/mp4",
};

/** The type without its parameters, in lower case. */
export function stripMediaParameters(mediaType: string): string {
  return (mediaType.split(";", 1)[0] ?? "").trim().toLowerCase();
}

const findKindIndex = memoizeText((mediaType: string): number => {
  const essence = stripMediaParameters(mediaType);
  return KINDS.findIndex(([, shape]) => shape.test(essence));
});

export function classifyMediaType(mediaType: string): MediaKind {
  return KINDS[findKindIndex(mediaType)]?.[0] ?? "binary";
}

export function isMultipart(mediaType: string): boolean {
  const kind = classifyMediaType(mediaType);
  return kind === "multipart" || kind === "parts";
}

/** A request cannot have a range such as `image/*` as its type, so this picks a member of it. */
export function concreteType(mediaType: string): string {
  return mediaType.includes("*")
    ? (TYPE_FOR_RANGE[stripMediaParameters(mediaType)] ?? mediaType.replaceAll("*", "example"))
    : mediaType;
}

function isInRange(mediaType: string, range: string): boolean {
  const [type, declared] = [stripMediaParameters(mediaType), stripMediaParameters(range)];
  if (!declared.includes("*")) {
    return type === declared;
  }
  const parts = declared.split("*");
  return type.startsWith(parts[0] ?? "") && type.endsWith(parts.at(-1) ?? "");
}

/**
 * The declared media type by which a server validates a body of this type: the most specific one
 * that matches.
 */
export function findDeclaredMedia(
  content: readonly MediaType[],
  mediaType: string,
): MediaType | undefined {
  const exact = content.find(({ name }) => name === mediaType);
  if (exact) {
    return exact;
  }
  const matching = content.filter(({ name }) => isInRange(mediaType, name));
  return matching.sort(
    (a, b) =>
      measureVagueness(a) - measureVagueness(b) ||
      measureFit(b.name, mediaType) - measureFit(a.name, mediaType),
  )[0];
}

const MEDIA_PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

/** The parameters that tell one kind of content from another, as `name=value` in lower case. */
function listMediaParameters(mediaType: string): string[] {
  return [...mediaType.toLowerCase().matchAll(MEDIA_PARAMETER)]
    .filter(([, name]) => name !== "charset" && name !== "boundary")
    .map(([, name, quoted, plain]) => `${name}=${quoted ?? plain}`);
}

/** How many parameters the declared type has, or -1 if the other lacks one of them. */
function measureFit(declared: string, mediaType: string): number {
  const [wanted, given] = [listMediaParameters(declared), listMediaParameters(mediaType)];
  return wanted.every((parameter) => given.includes(parameter)) ? wanted.length : -1;
}

/**
 * The declared media type that surely describes a body of this type. One for `version=1` does not
 * describe `version=2`, nor a body that names no version while there are several.
 */
export function findDescribingMedia(
  content: readonly MediaType[],
  mediaType: string,
): MediaType | undefined {
  const media = findDeclaredMedia(content, mediaType);
  if (media === undefined || measureFit(media.name, mediaType) >= 0) {
    return media;
  }
  const listNames = (type: string) => listMediaParameters(type).map((one) => one.split("=")[0]);
  const isContradicted = listNames(media.name).some((name) => listNames(mediaType).includes(name));
  const hasRival = content.some((other) => other !== media && isInRange(other.name, media.name));
  return isContradicted || hasRival ? undefined : media;
}

/** A whole type is the most specific. Among ranges, a longer one is more specific. */
function measureVagueness({ name }: MediaType): number {
  return name.includes("*") ? Number.MAX_SAFE_INTEGER - stripMediaParameters(name).length : 0;
}

/** The media types that a request can reach, best first. */
export const rankMediaTypes = memoize((content: readonly MediaType[]): readonly MediaType[] => {
  const reachable = content.filter(
    (media) => findDeclaredMedia(content, concreteType(media.name)) === media,
  );
  return reachable.sort(
    (a, b) =>
      findKindIndex(a.name) - findKindIndex(b.name) || rankWithinKind(a) - rankWithinKind(b),
  );
});

function rankWithinKind({ name }: MediaType): number {
  if (name.includes("*")) {
    return 2;
  }
  return stripMediaParameters(name) === "application/json" ? 0 : 1;
}
