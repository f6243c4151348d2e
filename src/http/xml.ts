import { escapeXml } from "../data/escapes.ts";
import type { Schema } from "../spec/schema.ts";
import { buildXmlDocument, type XmlElement, type XmlNode } from "./xml-nodes.ts";

export function encodeXml(schema: Schema, value: unknown): string {
  return `<?xml version="1.0" encoding="UTF-8"?>${printContent(buildXmlDocument(schema, value))}`;
}

function printContent(nodes: readonly XmlNode[]): string {
  let printed = "";
  for (const node of nodes) {
    if (node.kind === "element") {
      printed += printElement(node);
    } else if (node.kind === "text") {
      printed += escapeXml(node.text);
    } else if (node.kind === "cdata") {
      printed += printCdata(node.text);
    }
  }
  return printed;
}

function printElement({ name, children }: XmlElement): string {
  // Several attributes may each declare the same namespace.
  const attributes = new Set<string>();
  for (const child of children) {
    if (child.kind === "attribute" || child.kind === "namespace") {
      attributes.add(` ${child.name}="${escapeXml(child.text)}"`);
    }
  }
  return `<${name}${[...attributes].join("")}>${printContent(children)}</${name}>`;
}

/**
 * A section cannot hold its own end, and a parser would turn a carriage return in it into a line
 * feed.
 */
function printCdata(text: string): string {
  return `<![CDATA[${text.replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", "]]>&#13;<![CDATA[")}]]>`;
}
