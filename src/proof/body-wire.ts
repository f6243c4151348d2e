import { isContainer, isObject, mapValues } from "../data/values.ts";
import { isBinary } from "../http/field-format.ts";
import { toText } from "../http/text.ts";
import { collectKinds } from "../schema/types.ts";
import { WireText } from "../schema/validation/wire-text.ts";
import type { MediaType } from "../spec/document.ts";
import { classifyMediaType, concreteType } from "../spec/media-types.ts";
import { FormWire } from "./form-wire.ts";
import { readText } from "./read-back.ts";
import type { Wire } from "./wire.ts";
import { roundTripXml } from "./xml-wire.ts";

export const ONLY_A_FILE = "Any bytes are a valid file, so only the body's presence is tested.";

const FILE_TYPES = /^(application\/octet-stream|image\/|audio\/|video\/|font\/)/i;

/**
 * Whether a body is just bytes. A structure in an encoding that we do not know, such as
 * MessagePack, is not.
 */
export function isFileContent(media: MediaType): boolean {
  if (isBinary(media.schema)) {
    return true;
  }
  const isUnknownKind = classifyMediaType(concreteType(media.name)) === "binary";
  return isUnknownKind && (FILE_TYPES.test(media.name) || !isStructured(media));
}

/** Why the content of a body gets no cases, if that is so. */
export function whyUntestable(media: MediaType): string | undefined {
  if (isFileContent(media)) {
    return ONLY_A_FILE;
  }
  switch (classifyMediaType(concreteType(media.name))) {
    case "binary":
    case "text":
      return isStructured(media)
        ? `The document does not say how ${media.name} writes a structure.`
        : undefined;
    case "xml":
      return isStructured(media)
        ? undefined
        : "The schema does not describe the elements of the XML.";
    case "parts":
      return isStructured(media)
        ? undefined
        : "The schema does not describe the parts of the body.";
    case "form":
    case "multipart":
      return collectKinds(media.schema).has("object")
        ? undefined
        : "The schema does not describe the fields of the form.";
    default:
      return undefined;
  }
}

export function createBodyWire(media: MediaType, needsValue: boolean): Wire {
  const kind = classifyMediaType(concreteType(media.name));
  const asText = (roundTrip: (value: unknown) => unknown): Wire => ({
    isText: true,
    needsValue,
    roundTrip,
  });
  if (kind === "form" || kind === "multipart" || kind === "parts") {
    return new FormWire(media, needsValue);
  }
  if (kind === "xml") {
    return asText((value) => roundTripXml(media.schema, value));
  }
  if (kind === "yaml") {
    return asText(roundTripYaml);
  }
  // A server that takes any media type for a string may take the JSON, quotes and all, for that
  // string.
  const isAnyText = media.name.endsWith("/*") && collectKinds(media.schema).has("string");
  if (isAnyText) {
    return asText((value) => new WireText([value, JSON.stringify(toText(value))]));
  }
  const isJson = kind === "json" || (kind === "jwt" && isStructured(media));
  return isJson
    ? { isText: false, needsValue, roundTrip: (value) => value }
    : asText(roundTripPlainText);
}

function isStructured({ schema }: MediaType): boolean {
  return collectKinds(schema).has("object") || collectKinds(schema).has("array");
}

function roundTripPlainText(value: unknown): unknown {
  return value === null || value === "" ? undefined : readText(toText(value));
}

/** YAML readers turn scalars into whatever type the target has. */
function roundTripYaml(value: unknown): unknown {
  if (!isContainer(value)) {
    return value === null ? null : readText(toText(value));
  }
  return isObject(value) ? mapValues(value, roundTripYaml) : value.map(roundTripYaml);
}
