import { isNumeric, isObject } from "../data/values.ts";
import type { Warn } from "../model/report.ts";
import { booleanIn } from "../parsing/scalars.ts";
import type { Node } from "./node.ts";
import type { SchemaDraft, SchemaType } from "./schema.ts";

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
  Object.entries(TYPE_NAMES).flatMap(([type, names]) =>
    names.split(" ").map((name) => [name, type as SchemaType]),
  ),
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
  if (!Array.isArray(written)) {
    return written === null ? undefined : TYPES.get(nameIn(written));
  }
  const types = written.flatMap((one) => TYPES.get(nameIn(one)) ?? []);
  return types.length === written.length ? types : undefined;
}

/**
 * Mends what takes more than one keyword to understand. Only versions before 3.1 demand `items` of
 * an array.
 */
export function mendSchema(draft: SchemaDraft, node: Node, wantsItems: boolean, warn: Warn): void {
  const writtenType = node.get("type");
  if (draft.type === "string" && writtenType !== "string") {
    const format = FORMATS_OF_TYPES.get(nameIn(writtenType));
    if (format !== undefined) {
      draft.format ??= format;
    }
  }
  if (draft.format === "duration" && isProtobufDuration(draft)) {
    draft.format = "google-duration";
  }
  checkEnum(draft, node, warn);
  if (draft.properties) {
    liftRequired(draft, node, warn);
  }
  if (wantsItems && draft.type === "array" && node.get("items") === undefined) {
    warn('An array without "items" is taken to allow any item.', node.pointer);
  }
}

/** Generators for protobuf write `duration` for a text such as `3.5s`, which is not ISO 8601. */
function isProtobufDuration(draft: SchemaDraft): boolean {
  const written = [draft.example, draft.default, ...(draft.examples ?? [])];
  return (
    /protobuf.?duration$/i.test(draft.$pointer ?? "") ||
    (draft.pattern ?? "").endsWith("s$") ||
    written.some((value) => typeof value === "string" && /^-?\d+(\.\d+)?s$/.test(value))
  );
}

/**
 * In JSON Schema draft 3 a property said of itself that it was required, and many people still
 * write that.
 */
function liftRequired(draft: SchemaDraft, node: Node, warn: Warn): void {
  const properties = node.child("properties");
  let required: Set<string> | undefined;
  for (const name of properties.keys()) {
    const property = properties.get(name);
    const written = isObject(property) ? property.required : undefined;
    if (written !== true && (typeof written !== "string" || !booleanIn(written))) {
      continue;
    }
    required ??= new Set(draft.required);
    required.add(name);
    const { pointer } = properties.child(name).child("required");
    warn(
      `"required: true" on a property is read as if its object listed "${name}" under "required".`,
      pointer,
    );
  }
  if (required) {
    draft.required = [...required];
  }
}

/**
 * Where `type` and `enum` contradict each other, servers differ on which wins, so neither is
 * guessed.
 */
function checkEnum({ type, enum: members }: SchemaDraft, node: Node, warn: Warn): void {
  if (typeof type !== "string" || members === undefined || members.length === 0) {
    return;
  }
  const fitsType = (member: unknown): boolean =>
    findJsonType(member) === (type === "integer" ? "number" : type);
  if (members.some((member) => member === null || fitsType(member))) {
    return;
  }
  warn(
    `No member of "enum" has the schema's type, ${type}, so no value is valid.`,
    node.child("enum").pointer,
  );
}

function findJsonType(value: unknown): string {
  if (isNumeric(value)) {
    return "number";
  }
  return Array.isArray(value) ? "array" : typeof value;
}
