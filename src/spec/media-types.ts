import { memoize, memoizeText } from "../data/collections.ts";
import type { MediaType } from "./document.ts";

/** The kinds of body, in the order in which they are preferred. `parts` is any multipart body but a form. */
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

const FOR_RANGE: Record<string, string> = {
  "*/*": "application/json",
  "application/*": "application/json",
  "multipart/*": "multipart/form-data",
  "text/*": "text/plain",
  "image/*": "image/png",
  "audio/*": "audio/mpeg",
  "video/*": "video/mp4",
};

/** The type without its parameters, in lower case. */
export function essenceOf(mediaType: string): string {
  return (mediaType.split(";", 1)[0] ?? "").trim().toLowerCase();
}

const kindIndex = memoizeText((mediaType: string): number => {
  const essence = essenceOf(mediaType);
  return KINDS.findIndex(([, shape]) => shape.test(essence));
});

export function mediaKindOf(mediaType: string): MediaKind {
  return KINDS[kindIndex(mediaType)]?.[0] ?? "binary";
}

export function isMultipart(mediaType: string): boolean {
  const kind = mediaKindOf(mediaType);
  return kind === "multipart" || kind === "parts";
}

/** A type that a request can have, for one that may be a range such as `image/*`. */
export function concreteType(mediaType: string): string {
  return mediaType.includes("*")
    ? (FOR_RANGE[essenceOf(mediaType)] ?? mediaType.replaceAll("*", "example"))
    : mediaType;
}

function isInRange(mediaType: string, range: string): boolean {
  const [type, declared] = [essenceOf(mediaType), essenceOf(range)];
  if (!declared.includes("*")) return type === declared;
  const parts = declared.split("*");
  return type.startsWith(parts[0] ?? "") && type.endsWith(parts.at(-1) ?? "");
}

/** The declaration that a server would hold a body of this type against: the most specific one. */
export function declarationOf(content: readonly MediaType[], mediaType: string): MediaType | undefined {
  const exact = content.find(({ name }) => name === mediaType);
  if (exact) return exact;
  const vagueness = ({ name }: MediaType): number => (name.includes("*") ? 1000 - essenceOf(name).length : 0);
  return content.filter(({ name }) => isInRange(mediaType, name)).sort((a, b) => vagueness(a) - vagueness(b))[0];
}

/** The media types that a request can reach, best first. */
export const rankMediaTypes = memoize((content: readonly MediaType[]): readonly MediaType[] => {
  const rank = ({ name }: MediaType): number =>
    kindIndex(name) * 3 + (name.includes("*") ? 2 : Number(essenceOf(name) !== "application/json"));
  return content
    .filter((media) => declarationOf(content, concreteType(media.name)) === media)
    .sort((a, b) => rank(a) - rank(b));
});
