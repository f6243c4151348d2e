import { booleanIn, numberIn, spellingOf } from "../data/scalars.ts";
import { asList, isNumeric, isObject } from "../data/values.ts";
import type { Warn } from "../model/report.ts";
import type { Node } from "./node.ts";
import type { SchemaType } from "./schema.ts";
import type { SchemaDraft } from "./schema-keywords.ts";

/** Each type, with what people call it. */
const TYPE_NAMES: Record<SchemaType, string> = {
  string: "string str text file date date-time datetime uuid",
  number: "number float double decimal",
  integer: "integer int long int32 int64",
  boolean: "boolean bool",
  array: "array list",
  object: "object dict map",
  null: "null",
};

const TYPES = new Map(
  Object.entries(TYPE_NAMES).flatMap(([type, names]) => names.split(" ").map((name) => [name, type as SchemaType])),
);

const FORMATS_OF_TYPES = new Map([
  ["file", "binary"],
  ["date", "date"],
  ["date-time", "date-time"],
  ["datetime", "date-time"],
  ["uuid", "uuid"],
]);

const nameIn = (written: unknown): string =>
  typeof written === "string" || written === null ? String(written).trim().toLowerCase() : "";

export function isType(written: unknown): boolean {
  return typeof written === "string" && TYPES.get(written) === written;
}

/** The type or list of types that was meant, if that is plain. */
export function typeMeantBy(written: unknown): SchemaType | SchemaType[] | undefined {
  if (!Array.isArray(written)) return written === null ? undefined : TYPES.get(nameIn(written));
  const types = written.flatMap((one) => TYPES.get(nameIn(one)) ?? []);
  return types.length === written.length ? types : undefined;
}

/** Mends what takes more than one keyword to understand. `wantsItems`: the document's version demands `items`. */
export function mendSchema(draft: SchemaDraft, node: Node, wantsItems: boolean, warn: Warn): void {
  const writtenType = node.get("type");
  if (draft.type === "string" && writtenType !== "string") {
    const format = FORMATS_OF_TYPES.get(nameIn(writtenType));
    if (format !== undefined) draft.format ??= format;
  }
  if (draft.enum && draft.type === "array") lowerEnum(draft, draft.enum, node, warn);
  if (draft.enum) mendEnum(draft, draft.enum, node, warn);
  if (draft.properties) liftRequired(draft, node, warn);
  if (wantsItems && draft.type === "array" && node.get("items") === undefined) {
    warn('An array without "items" is taken to allow any item.', node.pointer);
  }
}

/** In JSON Schema draft 3 a property said of itself that it was required, and many people still write that. */
function liftRequired(draft: SchemaDraft, node: Node, warn: Warn): void {
  const properties = node.child("properties");
  let required: Set<string> | undefined;
  for (const name of properties.keys()) {
    const property = properties.get(name);
    const written = isObject(property) ? property.required : undefined;
    if (written !== true && (typeof written !== "string" || !booleanIn(written))) continue;
    required ??= new Set(draft.required);
    required.add(name);
    const { pointer } = properties.child(name).child("required");
    warn(`"required: true" on a property is read as if its object listed "${name}" under "required".`, pointer);
  }
  if (required) draft.required = [...required];
}

function lowerEnum(draft: SchemaDraft, members: readonly unknown[], node: Node, warn: Warn): void {
  if (members.some(Array.isArray) || draft.items === false) return;
  draft.items = { $pointer: node.pointer, enum: members, ...(draft.items && { allOf: [draft.items] }) };
  delete draft.enum;
  warn(
    'No member of this array\'s "enum" is an array, so it is read as that of the items.',
    node.child("enum").pointer,
  );
}

/** A member of another type than the schema's could never be sent; quotes too many or too few are the usual cause. */
function mendEnum(draft: SchemaDraft, members: readonly unknown[], node: Node, warn: Warn): void {
  const [type, ...others] = asList(draft.type);
  if (others.length > 0) return;
  const mended = members.map((member, index) => {
    if (typeof member !== "string") {
      const isScalar = isNumeric(member) || typeof member === "boolean";
      return type === "string" && isScalar ? spellingOf(members, index) : member;
    }
    if (type === "integer" || type === "number") return numberIn(member) ?? member;
    return type === "boolean" ? (booleanIn(member) ?? member) : member;
  });
  if (mended.every((member, index) => Object.is(member, members[index]))) return;
  draft.enum = mended;
  warn(`The members of "enum" are read as the schema's type, ${type}.`, node.child("enum").pointer);
}
