import { getOrPut, memoize } from "../data/collections.ts";
import { own } from "../data/values.ts";
import { itemSchema, merge, propertySchema } from "../schema/merge.ts";
import { collectKinds, listFamily } from "../schema/types.ts";
import type { FieldEncoding, MediaType, Serialization } from "../spec/document.ts";
import {
  classifyMediaType,
  concreteType,
  isMultipart,
  type MediaKind,
} from "../spec/media-types.ts";
import { ANY, type Schema } from "../spec/schema.ts";

/** How the document wants one field of a form, or one part of a multipart body, to be written. */
export interface FieldFormat {
  readonly schema: Schema;
  readonly isFile: boolean;
  /** The first type that its `encoding` lists. */
  readonly contentType: string | undefined;
  readonly contentKind: MediaKind | undefined;
  /** Its style, which a file never has. */
  readonly serialization: Serialization | undefined;
}

const UNDECLARED = buildFormat(ANY, false, {});
const formatsByName = memoize((_: MediaType) => new Map<string, FieldFormat>());

export function findFieldFormat(media: MediaType | undefined, name: string): FieldFormat {
  if (media === undefined) {
    return UNDECLARED;
  }
  return getOrPut(formatsByName(media), name, () => {
    const declared = listFamily(media.schema).flatMap(
      (member) => own(member.properties, name) ?? [],
    );
    const encoding = own(media.encoding, name) ?? {};
    const schemas = declared.length > 0 ? declared : [propertySchema(media.schema, name) || ANY];
    const isFile =
      schemas.some(holdsBinary) ||
      (isBinaryType(encoding) && declared.every((schema) => collectKinds(schema).size === 0)) ||
      (declared.length > 0 && declared.every((schema) => isFileByDefault(schema, encoding, media)));
    return buildFormat(declared[0] ?? ANY, isFile, encoding);
  });
}

/** The format of the part at an index, where a multipart body is a list. */
export function findItemFormat(media: MediaType | undefined, index: number): FieldFormat {
  if (media === undefined) {
    return UNDECLARED;
  }
  const schema = itemSchema(media.schema, index) || ANY;
  const encoding = media.prefixEncoding?.[index] ?? media.itemEncoding ?? {};
  const isFile = isBinary(schema) || (saysNothingOfType(schema) && takesBytes(encoding));
  return buildFormat(schema, isFile, { contentType: encoding.contentType });
}

/** Whether a schema stands for raw bytes, of which any are valid. */
export function isBinary(schema: Schema | false): boolean {
  if (schema === false) {
    return false;
  }
  return listFamily(merge(schema).$whole).some(
    ({ format }) => format === "binary" || format === "file",
  );
}

function buildFormat(schema: Schema, isFile: boolean, encoding: FieldEncoding): FieldFormat {
  const contentType = findFirstType(encoding);
  const contentKind = contentType === undefined ? undefined : classifyMediaType(contentType);
  return {
    schema,
    isFile,
    contentType,
    contentKind,
    serialization: isFile ? undefined : encoding.serialization,
  };
}

function findFirstType({ contentType }: FieldEncoding): string | undefined {
  return contentType === undefined
    ? undefined
    : concreteType((contentType.split(",")[0] ?? "").trim());
}

function isBinaryType(encoding: FieldEncoding): boolean {
  const contentType = findFirstType(encoding);
  return contentType !== undefined && classifyMediaType(contentType) === "binary";
}

function takesBytes(encoding: FieldEncoding): boolean {
  return (
    encoding.serialization === undefined &&
    (encoding.contentType === undefined || isBinaryType(encoding))
  );
}

function holdsBinary(schema: Schema): boolean {
  return isBinary(schema) || (merge(schema).items !== undefined && isBinary(itemSchema(schema, 0)));
}

/**
 * From OpenAPI 3.1 on, a part without a type is raw bytes. Before that, only `items: {}` is taken
 * to mean files.
 */
function isFileByDefault(schema: Schema, encoding: FieldEncoding, media: MediaType): boolean {
  if (!isMultipart(media.name) || !takesBytes(encoding)) {
    return false;
  }
  if (!collectKinds(schema).has("array")) {
    return media.hasRawParts === true && saysNothingOfType(schema);
  }
  const family = listFamily(schema);
  if (family.some(({ prefixItems, contains }) => prefixItems ?? contains)) {
    return false;
  }
  const items = family.flatMap((member) => member.items || []);
  return items.length === 0 ? media.hasRawParts === true : items.every(saysNothingOfType);
}

/** An example, a default or a format shows that a value was meant, and no file. */
function saysNothingOfType(schema: Schema): boolean {
  const { $whole, format, example, examples, default: fallback } = merge(schema);
  return (
    collectKinds($whole).size === 0 && (format ?? example ?? examples ?? fallback) === undefined
  );
}
