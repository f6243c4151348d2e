import { getOrPut, memoize } from "../data/collections.ts";
import { type JsonObject, setOwn } from "../data/values.ts";
import { toText } from "../http/text.ts";
import {
  buildXmlDocument,
  buildXmlName,
  findNodeType,
  findXmlHints,
  findXmlProperties,
  type XmlElement,
  type XmlNode,
} from "../http/xml-nodes.ts";
import { itemSchema, merge } from "../schema/merge.ts";
import { collectKinds } from "../schema/types.ts";
import { WireText } from "../schema/validation/wire-text.ts";
import { ANY, type Schema } from "../spec/schema.ts";
import { readText } from "./read-back.ts";
import { NoCase } from "./wire.ts";

const NOT_XML = new NoCase("XML cannot carry a value that breaks it.");
/** The control characters that XML forbids, as JSON spells them. */
const FORBIDDEN_IN_JSON = /\\u00[01]|\\[bf]/;
const TEXT_LABEL = "#text";

/**
 * Builds the nodes that the encoder prints, and reads them as a server does: by their names, and
 * without types.
 */
export function roundTripXml(schema: Schema, value: unknown): unknown {
  if (FORBIDDEN_IN_JSON.test(toText([value]))) {
    return NOT_XML;
  }
  const nodes = buildXmlDocument(schema, value);
  const [root] = nodes;
  if (root === undefined) {
    return undefined;
  }
  if (root.kind !== "element" || nodes.length > 1 || !isWellFormed(root)) {
    return NOT_XML;
  }
  return findNodeType(schema) === "none" ? readObject(nodes, schema) : readElement(root, schema);
}

/** Two properties can come to one name, which an element may have for only one attribute. */
function isWellFormed({ children }: XmlElement): boolean {
  const names = children.flatMap((child) => (child.kind === "attribute" ? child.name : []));
  if (new Set(names).size < names.length) {
    return false;
  }
  return children.every((child) => child.kind !== "element" || isWellFormed(child));
}

function readNode(node: XmlNode, schema: Schema): WireText {
  return node.kind === "element" ? readElement(node, schema) : readScalar(node.text);
}

/** Many parsers trim a text. */
function readScalar(text: string): WireText {
  const trimmed = text.trim();
  return trimmed === text
    ? readText(text)
    : new WireText([...readText(text).readings, ...readText(trimmed).readings]);
}

/**
 * An element does not say whether it is a scalar, a list or an object, so it is each one that its
 * schema knows.
 */
function readElement(element: XmlElement, schema: Schema): WireText {
  const children = element.children.filter(({ kind }) => kind !== "namespace");
  const kinds = collectKinds(merge(schema).$whole);
  const isOnlyText = children.every(({ kind }) => kind === "text" || kind === "cdata");
  const readings: unknown[] = [];
  if (kinds.has("array")) {
    readings.push(readItems(children, schema));
  }
  if (kinds.has("object") || (!isOnlyText && !kinds.has("array"))) {
    readings.push(readObject(children, schema));
  }
  if (isOnlyText) {
    readings.push(...readScalar(joinTexts(children)).readings);
  }
  return new WireText(readings);
}

function joinTexts(nodes: readonly XmlNode[]): string {
  return nodes.map((node) => (node.kind === "element" ? "" : node.text)).join("");
}

function readItems(nodes: readonly XmlNode[], list: Schema): WireText[] {
  const items = nodes.filter(
    (node) => node.kind === "element" || (node.kind !== "attribute" && node.text !== ""),
  );
  return items.map((node, i) => readNode(node, itemSchema(list, i) || ANY));
}

function readObject(nodes: readonly XmlNode[], schema: Schema): JsonObject {
  const keysByLabel = listLabels(schema);
  const nodesByKey = new Map<string, XmlNode[]>();
  for (const node of nodes) {
    if (node.kind === "namespace") {
      continue;
    }
    // A server ignores text that no property asks for.
    const key = keysByLabel.get(labelNode(node)) ?? (isText(node) ? undefined : node.name);
    if (key !== undefined) {
      getOrPut(nodesByKey, key, (): XmlNode[] => []).push(node);
    }
  }
  const object: JsonObject = {};
  for (const [key, found] of nodesByKey) {
    setOwn(object, key, readProperty(found, findXmlProperties(schema).get(key) ?? ANY));
  }
  return object;
}

/** One node is also a list of one. Of several, a server that wants only one may take either end. */
function readProperty(nodes: readonly XmlNode[], schema: Schema): unknown {
  if (isInlineObject(schema)) {
    return readObject(nodes, schema);
  }
  if (nodes.every(isText)) {
    return readScalar(joinTexts(nodes));
  }
  const ends = [...new Set([nodes[0], nodes.at(-1)])].flatMap((node) =>
    node ? readNode(node, schema).readings : [],
  );
  if (findNodeType(schema) === "element") {
    return new WireText(ends);
  }
  const single = ends.filter((reading) => !Array.isArray(reading));
  const isList = nodes.length > 1 || collectKinds(merge(schema).$whole).has("array");
  if (isList) {
    return new WireText([readItems(nodes, schema), ...single]);
  }
  return new WireText([...single, [new WireText(single)]]);
}

function isText(node: XmlNode): node is Extract<XmlNode, { kind: "text" | "cdata" }> {
  return node.kind === "text" || node.kind === "cdata";
}

function isInlineObject(schema: Schema): boolean {
  return findNodeType(schema) === "none" && !collectKinds(merge(schema).$whole).has("array");
}

function labelNode(node: XmlNode): string {
  if (isText(node)) {
    return TEXT_LABEL;
  }
  return node.kind === "element" ? node.name : `@${node.name}`;
}

/**
 * Which property of an object each node belongs to. Where two have the same label, the first gets
 * the nodes.
 */
const listLabels = memoize((schema: Schema): ReadonlyMap<string, string> => {
  const keysByLabel = new Map<string, string>();
  for (const [key, property] of findXmlProperties(schema)) {
    for (const label of labelProperty(key, property, new Set([schema]))) {
      if (!keysByLabel.has(label)) {
        keysByLabel.set(label, key);
      }
    }
  }
  return keysByLabel;
});

function labelProperty(key: string, schema: Schema, passed: Set<Schema>): string[] {
  if (isInlineObject(schema)) {
    return labelInlineObject(schema, passed);
  }
  const nodeType = findNodeType(schema);
  const name = buildXmlName(key, findXmlHints(schema));
  if (nodeType === "text" || nodeType === "cdata") {
    return [TEXT_LABEL];
  }
  if (nodeType === "attribute") {
    return [`@${name}`, name];
  }
  if (nodeType === "element" || !collectKinds(merge(schema).$whole).has("array")) {
    return [name];
  }
  // The items of a list that is not wrapped stand for it, each under its own name.
  const positions = Array.from(
    { length: (merge(schema).prefixItems?.length ?? 0) + 1 },
    (_, i) => i,
  );
  return [...positions.map((i) => labelItem(key, itemSchema(schema, i) || ANY)), name];
}

function labelItem(key: string, item: Schema): string {
  const nodeType = findNodeType(item);
  return nodeType === "text" || nodeType === "cdata"
    ? TEXT_LABEL
    : buildXmlName(key, findXmlHints(item));
}

function labelInlineObject(schema: Schema, passed: Set<Schema>): string[] {
  if (passed.has(schema)) {
    return [];
  }
  passed.add(schema);
  return [...findXmlProperties(schema)].flatMap(([key, property]) =>
    labelProperty(key, property, passed),
  );
}
