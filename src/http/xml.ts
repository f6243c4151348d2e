import { escapeXml } from "../data/escapes.ts";
import { isContainer, isObject, own } from "../data/values.ts";
import { itemSchema, merge } from "../schema/merge.ts";
import { familyOf } from "../schema/types.ts";
import { ANY, nameOf, type Schema, type XmlHints } from "../spec/schema.ts";
import { textOf } from "./text.ts";

const hintsOf = (schema: Schema): XmlHints => merge(schema).xml ?? {};

function qualifiedName(fallback: string, { name, prefix }: XmlHints): string {
  const legal = (text: string): string =>
    String(text)
      .replace(/[^\p{L}\p{N}_.:-]/gu, "_")
      .replace(/^(?![\p{L}_])/u, "_");
  return (prefix ? `${legal(prefix)}:` : "") + legal(name ?? fallback);
}

function namespaceOf({ namespace, prefix }: XmlHints): string {
  return namespace
    ? ` ${qualifiedName(prefix ? `xmlns:${prefix}` : "xmlns", {})}="${escapeXml(String(namespace))}"`
    : "";
}

export function encodeXml(schema: Schema, value: unknown): string {
  const nameIn = (node: Schema): string | undefined => merge(node).$members.map(nameOf).find(Boolean);
  const itemName = Array.isArray(value) ? nameIn(itemSchema(schema, 0) || ANY) : undefined;
  return `<?xml version="1.0" encoding="UTF-8"?>${element(nameIn(schema) ?? "root", schema, value, true, itemName)}`;
}

function element(fallbackName: string, schema: Schema, value: unknown, mustWrap = false, nameOfItems?: string): string {
  if (value === null || value === undefined) return "";
  const hints = hintsOf(schema);
  const name = qualifiedName(fallbackName, hints);
  const attributes = new Set([namespaceOf(hints)]);
  let content = isContainer(value) ? "" : escapeXml(textOf(value));
  if (Array.isArray(value)) {
    const isWrapped = mustWrap || hints.wrapped === true;
    const itemName = nameOfItems ?? (isWrapped ? (hints.name ?? fallbackName) : fallbackName);
    content = value.map((item, i) => element(itemName, itemSchema(schema, i) || ANY, item, true)).join("");
    if (!isWrapped) return content;
  }
  for (const [key, item] of isObject(value) ? Object.entries(value) : []) {
    const property = familyOf(merge(schema).$whole).flatMap((member) => own(member.properties, key) ?? [])[0] ?? ANY;
    const inner = hintsOf(property);
    if (!inner.attribute || isContainer(item)) content += element(key, property, item);
    else if (item !== null) {
      attributes
        .add(inner.prefix ? namespaceOf(inner) : "")
        .add(` ${qualifiedName(key, inner)}="${escapeXml(textOf(item))}"`);
    }
  }
  return `<${name}${[...attributes].join("")}>${content}</${name}>`;
}
