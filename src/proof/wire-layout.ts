import { lazy } from "../data/collections.ts";
import { childPointer } from "../data/pointer.ts";
import { isObject, own } from "../data/values.ts";
import { findFieldFormat } from "../http/field-format.ts";
import { admits, collectKinds, listFamily } from "../schema/types.ts";
import type { MediaType, Parameter } from "../spec/document.ts";
import { classifyMediaType, concreteType } from "../spec/media-types.ts";
import type { Schema } from "../spec/schema.ts";
import { mayBeTakenForProperty } from "./form-wire.ts";
import type { Wire } from "./wire.ts";

/**
 * Says what the round trip of a value depends on, so that a proof can look at one part only, or be
 * used again.
 */
export interface WireLayout {
  readonly wire: Wire;
  /**
   * Wires with the same key read every value alike. It is absent where the reading depends on the
   * operation.
   */
  readonly key: string | undefined;
  /**
   * The layout of the part under a key of `base`, if the part is read back the same whatever stands
   * beside it.
   */
  findPart?(key: string | number, base: unknown, baseSchema: Schema): WireLayout | undefined;
}

/** In brackets, a name of digits reads as an index, and one with a bracket as several names. */
const UNSAFE_IN_BRACKETS = /^\d*$|[[\]]/;

export function describeBodyWire(media: MediaType, wire: Wire): WireLayout {
  if (!wire.isText) {
    const json: WireLayout = { wire, key: "json", findPart: () => json };
    return json;
  }
  const kind = classifyMediaType(concreteType(media.name));
  if (kind !== "form" && kind !== "multipart") {
    return { wire, key: undefined };
  }
  const namesMayClash = lazy(() => hasBracketInName(media.schema));
  return {
    wire,
    key: undefined,
    findPart: (name, base) =>
      isObject(base) && !namesMayClash() ? describeFieldWire(media, wire, String(name)) : undefined,
  };
}

/**
 * A path parameter must miss the document's other routes, and an object's names must miss the other
 * parameters.
 */
export function describeParameterWire(parameter: Parameter, wire: Wire): WireLayout {
  const { in: location, name, style, explode, allowReserved, mediaType, schema } = parameter;
  if (location === "path" || parameter.wholeQuery || admits(schema, "object")) {
    return { wire, key: undefined };
  }
  return {
    wire,
    key: `${location} ${style} ${explode} ${allowReserved} ${wire.needsValue} ${mediaType} ${name}`,
  };
}

function hasBracketInName(form: Schema): boolean {
  return listFamily(form).some(({ properties = {} }) =>
    Object.keys(properties).some((name) => name.includes("[")),
  );
}

/** Each field of a form is read back on its own. */
function describeFieldWire(media: MediaType, formWire: Wire, name: string): WireLayout {
  const roundTrip = (value: unknown): unknown => {
    const read = formWire.roundTrip({ [name]: value });
    const isForm = isObject(read) && Object.getPrototypeOf(read) === Object.prototype;
    return isForm ? own(read, name) : read;
  };
  const isJsonAt = (path: string): boolean =>
    formWire.isJsonAt?.(childPointer("", name) + path) ?? false;
  const wire = { isText: true, needsValue: true, roundTrip, isJsonAt };
  const format = findFieldFormat(media, name);
  const { serialization, contentType, isFile } = format;
  // A name that a part's header cannot carry refuses every value of the field.
  if (/["\r\n]/.test(name)) {
    return { wire, key: undefined };
  }
  const sharesName = mayBeTakenForProperty(name, format);
  const key = `${media.name} ${isFile} ${contentType} ${serialization?.allowReserved} ${sharesName}`;
  if (serialization === undefined) {
    return { wire, key };
  }
  // The other styles spread an object's names among the fields of the form.
  if (serialization.style !== "deepObject") {
    return { wire, key: undefined };
  }

  const bracketed: WireLayout = {
    wire,
    key: `${key} deepObject`,
    findPart: (partKey, base, baseSchema) =>
      isSafeInBrackets(partKey, base, baseSchema) ? bracketed : undefined,
  };
  return bracketed;
}

/**
 * A part such as `a[b][0]` is read back as a field of its own would be, unless the names around it
 * are ambiguous.
 */
function isSafeInBrackets(key: string | number, base: unknown, baseSchema: Schema): boolean {
  if (Array.isArray(base)) {
    // An item that is left out renumbers the later ones, and indexes may be read as the names of an
    // object.
    const kinds = collectKinds(baseSchema);
    return base.length === 1 && kinds.has("array") && !kinds.has("object");
  }
  return (
    isObject(base) &&
    ![String(key), ...Object.keys(base)].some((name) => UNSAFE_IN_BRACKETS.test(name))
  );
}
