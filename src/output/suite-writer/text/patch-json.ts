import { type ArrayNode, type ObjectNode, parse, type ValueNode } from "@humanwhocodes/momoa";
import { stringifyJson } from "../../../data/json.ts";
import { sameValue } from "../../../data/values.ts";
import { partsToCompare } from "./parts.ts";

const COMMENT_OR_COMMA = /\/\/[^\n]*|\/\*.*?\*\/|,/gs;

interface Child {
  /** All between the part before and this one's value, but for the comma: space, comments and the key. */
  readonly lead: string;
  readonly node: ValueNode;
}

/** The text of `before`, changed so that it holds `after`. What is the same in both keeps its spelling and comments. */
export function patchJson(text: string, before: unknown, after: unknown, indent: string): string {
  const gap = (start: number, end: number): string =>
    text.slice(start, end).replace(COMMENT_OR_COMMA, (found) => (found === "," ? "" : found));
  const print = (value: unknown, margin: string): string => stringifyJson(value, indent).replaceAll("\n", margin);

  function readChildren(node: ObjectNode | ArrayNode, ids: string[]): { children: Map<string, Child>; rest: string } {
    const children = new Map<string, Child>();
    let end = node.loc.start.offset + 1;
    for (const [i, part] of (node.type === "Object" ? node.members : node.elements).entries()) {
      const { start } = (part.type === "Member" ? part.name : part.value).loc;
      const id = part.type === "Member" && part.name.type === "String" ? part.name.value : (ids[i] ?? "");
      const lead = gap(end, start.offset) + text.slice(start.offset, part.value.loc.start.offset);
      children.set(id, { lead, node: part.value });
      end = part.value.loc.end.offset;
    }
    return { children, rest: gap(end, node.loc.end.offset) };
  }

  function patch(node: ValueNode, was: unknown, value: unknown, margin: string): string {
    if (sameValue(was, value)) return text.slice(node.loc.start.offset, node.loc.end.offset);
    const [old, now] = partsToCompare(was, value) ?? [];
    if (!old || !now || (node.type !== "Object" && node.type !== "Array")) return print(value, margin);
    const { children, rest } = readChildren(node, [...old.keys()]);
    const inner = margin + indent;
    const parts = [...now].map(([id, part]) => {
      const child = children.get(id);
      if (child) return child.lead + patch(child.node, old.get(id), part, inner);
      const key = node.type === "Object" ? `${JSON.stringify(id)}:${indent && " "}` : "";
      return inner + key + print(part, inner);
    });
    return text[node.loc.start.offset] + parts.join(",") + rest;
  }

  const { body } = parse(text.replace(/^\uFEFF/, " "), { mode: "jsonc", allowTrailingCommas: true });
  const { start, end } = body.loc;
  return text.slice(0, start.offset) + patch(body, before, after, indent && "\n") + text.slice(end.offset);
}
