import { memoize } from "../data/collections.ts";
import { isContainer, isObject, type JsonObject } from "../data/values.ts";
import { itemSchema, merge } from "../schema/merge.ts";
import { listFamily } from "../schema/types.ts";
import {
  ANY,
  findSchemaName,
  type Schema,
  type XmlHints,
  type XmlNodeType,
} from "../spec/schema.ts";
import { toText } from "./text.ts";

export interface XmlElement {
  readonly kind: "element";
  readonly name: string;
  /** Its attributes and its content. */
  readonly children: readonly XmlNode[];
}

export type XmlNode =
  | XmlElement
  | { readonly kind: "attribute" | "namespace"; readonly name: string; readonly text: string }
  | { readonly kind: "text" | "cdata"; readonly text: string };

export function findXmlHints(schema: Schema): XmlHints {
  return merge(schema).xml ?? {};
}

/** What the schema says that its value is in XML. Only a wrapped list says `element`. */
export function findNodeType(schema: Schema): XmlNodeType | undefined {
  const { nodeType, attribute, wrapped } = findXmlHints(schema);
  if (nodeType) {
    return nodeType;
  }
  if (attribute) {
    return "attribute";
  }
  return wrapped ? "element" : undefined;
}

/**
 * The schema that decides how each declared property is written: the first that any member or
 * branch has.
 */
export const findXmlProperties = memoize((schema: Schema): ReadonlyMap<string, Schema> => {
  const found = new Map<string, Schema>();
  for (const member of listFamily(merge(schema).$whole)) {
    for (const [key, property] of Object.entries(member.properties ?? {})) {
      if (!found.has(key)) {
        found.set(key, property);
      }
    }
  }
  return found;
});

/**
 * The name of an element or attribute, with `_` for each character that XML does not allow there.
 */
export function buildXmlName(fallback: string, { name, prefix }: XmlHints): string {
  const localName = repairName(name ?? fallback);
  return prefix ? `${repairName(prefix)}:${localName}` : localName;
}

function repairName(name: string): string {
  return name.replace(/[^\p{L}\p{N}_.:-]/gu, "_").replace(/^(?![\p{L}_])/u, "_");
}

/**
 * The nodes of a whole document. There is one element, unless the schema's `nodeType` is `none`.
 */
export function buildXmlDocument(schema: Schema, value: unknown): XmlNode[] {
  const name = findComponentName(schema) ?? "root";
  if (isObject(value) && findNodeType(schema) === "none") {
    return buildProperties(schema, value);
  }
  const itemName = Array.isArray(value)
    ? findComponentName(itemSchema(schema, 0) || ANY)
    : undefined;
  return value === null || value === undefined ? [] : [buildElement(name, schema, value, itemName)];
}

function findComponentName(schema: Schema): string | undefined {
  return merge(schema).$members.map(findSchemaName).find(Boolean);
}

/** An item that is itself a list always gets an element, or it would run into its neighbours. */
function buildNodes(
  name: string,
  schema: Schema,
  value: unknown,
  role: "property" | "item",
): XmlNode[] {
  if (value === null || value === undefined) {
    return [];
  }
  const nodeType = findNodeType(schema);
  if (Array.isArray(value) && role === "property" && nodeType !== "element") {
    return buildItems(name, schema, value);
  }
  if (isObject(value) && nodeType === "none") {
    return buildProperties(schema, value);
  }
  if (isContainer(value)) {
    return [buildElement(name, schema, value)];
  }

  const text = toText(value);
  if (nodeType === "text" || nodeType === "cdata") {
    return [{ kind: nodeType, text }];
  }
  if (nodeType !== "attribute" || role === "item") {
    return [buildElement(name, schema, value)];
  }
  const hints = findXmlHints(schema);
  // An attribute without a prefix is in no namespace.
  const namespaces = hints.prefix ? declareNamespace(hints) : [];
  return [...namespaces, { kind: "attribute", name: buildXmlName(name, hints), text }];
}

function buildElement(name: string, schema: Schema, value: unknown, itemName?: string): XmlElement {
  const hints = findXmlHints(schema);
  const content = buildContent(itemName ?? hints.name ?? name, schema, value);
  return {
    kind: "element",
    name: buildXmlName(name, hints),
    children: [...declareNamespace(hints), ...content],
  };
}

function buildContent(itemName: string, schema: Schema, value: unknown): XmlNode[] {
  if (Array.isArray(value)) {
    return buildItems(itemName, schema, value);
  }
  return isObject(value) ? buildProperties(schema, value) : [{ kind: "text", text: toText(value) }];
}

function buildItems(name: string, schema: Schema, items: readonly unknown[]): XmlNode[] {
  return items.flatMap((item, i) => buildNodes(name, itemSchema(schema, i) || ANY, item, "item"));
}

function buildProperties(schema: Schema, object: JsonObject): XmlNode[] {
  const declared = findXmlProperties(schema);
  return Object.entries(object).flatMap(([key, item]) =>
    buildNodes(key, declared.get(key) ?? ANY, item, "property"),
  );
}

function declareNamespace({ namespace, prefix }: XmlHints): XmlNode[] {
  if (!namespace) {
    return [];
  }
  return [
    { kind: "namespace", name: repairName(prefix ? `xmlns:${prefix}` : "xmlns"), text: namespace },
  ];
}
