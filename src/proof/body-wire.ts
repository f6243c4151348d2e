import { tryParseJson } from "../data/json.ts";
import { isContainer, isObject, type JsonObject, own, setOwn } from "../data/values.ts";
import { fieldsOf, isBinary } from "../http/form.ts";
import { type Escape, type Pair, percentEncode, textOf, verbatim } from "../http/text.ts";
import { familyOf, kindsOf } from "../schema/types.ts";
import { WireText } from "../schema/validation/wire-text.ts";
import type { MediaType } from "../spec/document.ts";
import { concreteType, mediaKindOf } from "../spec/media-types.ts";
import { readRepeated, readText } from "./read-back.ts";
import { decoderOf, Refusal, readPairs, type Wire } from "./wire.ts";

const NOT_A_FORM = new Refusal("A form holds only named fields.");
const NOT_ITS_OWN = new Refusal("The name that breaks it would not be read as a part of its field.");
const NOT_XML = new Refusal("XML cannot carry a value that breaks it.");

/** Why the content of a body cannot be wrong in any way that a server could tell, if that is so. */
export function whyUntestable({ name, schema }: MediaType): string | undefined {
  const kind = mediaKindOf(concreteType(name));
  const [hasParts, isObjectLike] = [kindsOf(schema).has("array"), kindsOf(schema).has("object")];
  if (kind === "binary" || isBinary(schema))
    return "Any bytes are a valid file, so only the body's presence is tested.";
  if (kind === "text" && (hasParts || isObjectLike)) return `The document does not say how ${name} writes a structure.`;
  if (kind === "xml" && !hasParts && !isObjectLike) return "The schema does not describe the elements of the XML.";
  if ((kind === "form" || kind === "multipart") && !isObjectLike)
    return "The schema does not describe the fields of the form.";
  return undefined;
}

export function bodyWire(media: MediaType, needsValue: boolean): Wire {
  const kind = mediaKindOf(concreteType(media.name));
  const asText = (carry: (value: unknown) => unknown): Wire => ({ isText: true, needsValue, carry });
  if (kind === "form") return asText((value) => carryForm(media, value, percentEncode));
  if (kind === "multipart") return asText((value) => carryForm(media, value, verbatim));
  if (kind === "xml") return asText((value) => (/\\u00[01]|\\[bf]/.test(textOf([value])) ? NOT_XML : asMarkup(value)));
  if (kind === "yaml") return asText(asScalars);
  const isStructured = kindsOf(media.schema).has("object") || kindsOf(media.schema).has("array");
  // A server that takes any media type for a string may take the JSON, quotes and all, for that string.
  const isAnyText = media.name.endsWith("/*") && kindsOf(media.schema).has("string");
  if (isAnyText) return asText((value) => new WireText([value, JSON.stringify(textOf(value))]));
  if (kind === "json" || (kind === "jwt" && isStructured))
    return { isText: false, needsValue, carry: (value) => value };
  return asText((value) => (value === null || value === "" ? undefined : readText(textOf(value))));
}

function carryForm(media: MediaType, value: unknown, quote: Escape): unknown {
  if (!isObject(value)) return NOT_A_FORM;
  const read: JsonObject = {};
  for (const [name, item] of Object.entries(value)) {
    const field = carryField(media, name, item, quote);
    if (field instanceof Refusal) return field;
    if (field !== undefined) setOwn(read, name, field);
  }
  return Object.keys(read).length === 0 ? undefined : read;
}

function carryField(media: MediaType, name: string, value: unknown, quote: Escape): unknown {
  const fields = fieldsOf(media, name, value, quote);
  const { serialization, contentType } = own(media.encoding, name) ?? {};
  if (fields.length === 0) return undefined;
  if (serialization && !fields[0]?.isFile) {
    const isTaken = (key: string): boolean =>
      key !== name && familyOf(media.schema).some((member) => own(member.properties, key));
    if (fields.some((field) => isTaken(field.name))) return NOT_ITS_OWN;
    return readPairs(
      name,
      value,
      fields.map((field): Pair => [field.name, field.text]),
      serialization,
      quote,
    );
  }
  if (isContainer(value) && mediaKindOf(fields[0]?.contentType ?? "") === "xml") return asMarkup(value);
  const texts = fields.map(({ text }) => decoderOf(quote)(text));
  const [text = ""] = texts;
  const parsed = texts.length === 1 && mediaKindOf(contentType ?? "") === "json" ? tryParseJson(text) : undefined;
  if (parsed === undefined) return readRepeated(texts);
  // One field of JSON may still be taken for its text, or for a list of one.
  const readings = typeof parsed === "string" ? [parsed] : [parsed, text];
  return new WireText(Array.isArray(parsed) ? readings : [...readings, [new WireText(readings)]]);
}

/** XML has no types and no null, and an empty list may leave no trace. */
function asMarkup(value: unknown): unknown {
  if (value === null) return undefined;
  if (!isContainer(value)) return readRepeated([textOf(value)]);
  const entries = Object.entries(value).map(([key, item]) => [key, asMarkup(item)] as const);
  const shown = entries.filter(([, item]) => item !== undefined);
  if (isObject(value)) return Object.fromEntries(shown);
  return shown.length === 0 ? undefined : shown.map(([, item]) => item);
}

/** YAML readers turn scalars into whatever type the target has. */
function asScalars(value: unknown): unknown {
  if (!isContainer(value)) return value === null ? null : readText(textOf(value));
  const entries = Object.entries(value).map(([key, item]) => [key, asScalars(item)] as const);
  return isObject(value) ? Object.fromEntries(entries) : entries.map(([, item]) => item);
}
