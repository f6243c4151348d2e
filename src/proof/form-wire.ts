import { tryParseJson } from "../data/json.ts";
import { pointerSteps } from "../data/pointer.ts";
import { isContainer, isObject, type JsonObject, own, setOwn } from "../data/values.ts";
import { type FieldFormat, findFieldFormat, findItemFormat } from "../http/field-format.ts";
import { buildFields, type FormField, isDeclaredJson } from "../http/form.ts";
import { buildPositionalParts } from "../http/multipart.ts";
import { type Escape, type Pair, percentEncode, verbatim } from "../http/text.ts";
import { itemSchema, merge } from "../schema/merge.ts";
import { collectKinds, listFamily } from "../schema/types.ts";
import { WireText } from "../schema/validation/wire-text.ts";
import type { MediaType } from "../spec/document.ts";
import { classifyMediaType, concreteType, isMultipart } from "../spec/media-types.ts";
import type { Schema } from "../spec/schema.ts";
import { readRepeated, readText } from "./read-back.ts";
import { chooseDecoder, NoCase, readPairs, type Wire } from "./wire.ts";
import { roundTripXml } from "./xml-wire.ts";

const NOT_A_FORM = new NoCase("A form holds only named fields.");
const NOT_ITS_OWN = new NoCase("The name that breaks it would not be read as a part of its field.");
const READS_AS_PROPERTY = new NoCase(
  "A text in place of the object may be read as its property of the same name.",
);
const NOT_A_PART_NAME = new NoCase("The header of a part cannot carry a name that breaks it.");

/** The wire of a URL-encoded or multipart body. */
export class FormWire implements Wire {
  readonly isText = true;

  constructor(
    private readonly media: MediaType,
    readonly needsValue: boolean,
  ) {}

  roundTrip(value: unknown): unknown {
    if (Array.isArray(value) && isPositional(this.media)) {
      return this.roundTripItems(value);
    }
    if (!isObject(value) || !collectKinds(this.media.schema).has("object")) {
      return NOT_A_FORM;
    }
    const read: JsonObject = {};
    for (const [name, item] of Object.entries(value)) {
      const field = this.roundTripField(name, item);
      if (field instanceof NoCase) {
        return field;
      }
      if (field !== undefined) {
        setOwn(read, name, field);
      }
    }
    return Object.keys(read).length === 0 ? undefined : read;
  }

  isJsonAt(path: string): boolean {
    const [key, ...below] = pointerSteps(path);
    if (key === undefined) {
      return false;
    }
    const isItem = isPositional(this.media) && /^\d+$/.test(key);
    const format = isItem
      ? findItemFormat(this.media, Number(key))
      : findFieldFormat(this.media, key);
    const json = findJsonContent(format, this.media);
    return json !== undefined && (json === format.schema || below.length > 0);
  }

  private roundTripItems(items: readonly unknown[]): unknown {
    const read = buildPositionalParts(this.media, items).map(({ text }, i) => {
      const format = findItemFormat(this.media, i);
      if (isContainer(items[i]) && format.contentKind === "xml") {
        return roundTripXml(format.schema, items[i]);
      }
      return isDeclaredJson(format) ? new WireText(readJson(text)) : readText(text);
    });
    return read.length === 0 ? undefined : (read.find((part) => part instanceof NoCase) ?? read);
  }

  private roundTripField(name: string, value: unknown): unknown {
    const quote = isMultipart(this.media.name) ? verbatim : percentEncode;
    const fields = buildFields(this.media, name, value, quote);
    if (fields.length === 0) {
      return undefined;
    }
    // The encoder escapes these in the name of a part, and not every server undoes that.
    if (quote === verbatim && /["\r\n]/.test(name)) {
      return NOT_A_PART_NAME;
    }
    const format = findFieldFormat(this.media, name);
    if (format.serialization) {
      if (fields.some((field) => field.name !== name && this.declares(field.name))) {
        return NOT_ITS_OWN;
      }
      const pairs = fields.map((field): Pair => [field.name, field.text]);
      return readPairs(name, value, pairs, format.serialization, quote);
    }
    if (isContainer(value) && format.contentKind === "xml") {
      return roundTripXml(format.schema, value);
    }
    if (!isContainer(value) && mayBeTakenForProperty(name, format)) {
      return READS_AS_PROPERTY;
    }
    return readFields(fields, format, quote);
  }

  private declares(name: string): boolean {
    return listFamily(this.media.schema).some((member) => own(member.properties, name));
  }
}

/** The schemas of all that a form carries as JSON, where types show. */
export function listJsonContent(media: MediaType): Schema[] {
  if (!isMultipart(media.name) && classifyMediaType(concreteType(media.name)) !== "form") {
    return [];
  }
  const names = listFamily(media.schema).flatMap((member) => Object.keys(member.properties ?? {}));
  const formats = names.map((name) => findFieldFormat(media, name));
  if (isPositional(media)) {
    const prefixLength = merge(media.schema).prefixItems?.length ?? 0;
    for (let i = 0; i <= prefixLength; i++) {
      formats.push(findItemFormat(media, i));
    }
  }
  return formats.flatMap((format) => findJsonContent(format, media) ?? []);
}

/** Whether the body is a list of parts without names. */
function isPositional({ name, schema }: MediaType): boolean {
  return classifyMediaType(concreteType(name)) === "parts" && collectKinds(schema).has("array");
}

/**
 * The schema of the field, or of its items, if that is JSON. In a multipart body an object is JSON
 * by default. OpenAPI says the same of a URL-encoded one, but there many servers expect brackets
 * and ignore the field.
 */
function findJsonContent(format: FieldFormat, media: MediaType): Schema | undefined {
  if (format.serialization || format.isFile) {
    return undefined;
  }
  if (isDeclaredJson(format)) {
    return format.schema;
  }
  if (format.contentType !== undefined || !isMultipart(media.name)) {
    return undefined;
  }
  if (isOnly("object", format.schema)) {
    return format.schema;
  }
  const item =
    isOnly("array", format.schema) &&
    !merge(format.schema).prefixItems &&
    itemSchema(format.schema, 0);
  return item && isOnly("object", item) ? item : undefined;
}

/**
 * Some servers expect the properties of an object as fields of their own, and one of them may share
 * its name.
 */
export function mayBeTakenForProperty(name: string, format: FieldFormat): boolean {
  const { schema } = format;
  if (isDeclaredJson(format) || !isOnly("object", schema)) {
    return false;
  }
  return listFamily(schema).some((member) => own(member.properties, name));
}

function isOnly(wanted: "object" | "array", schema: Schema): boolean {
  const kinds = collectKinds(schema);
  return kinds.has(wanted) && [...kinds].every((kind) => kind === wanted || kind === "null");
}

function readFields(fields: readonly FormField[], format: FieldFormat, quote: Escape): WireText {
  const texts = fields.map(({ text }) => chooseDecoder(quote)(text));
  if (!isDeclaredJson(format)) {
    return readRepeated(texts);
  }
  const readings = readJson(texts[0] ?? "");
  // One field of JSON may still be taken for a list of one.
  return new WireText(
    Array.isArray(readings[0]) ? readings : [...readings, [new WireText(readings)]],
  );
}

/** A server that wants a string may take the JSON text for it. */
function readJson(text: string): unknown[] {
  const parsed = tryParseJson(text);
  return typeof parsed === "string" ? [parsed] : [parsed, text];
}
