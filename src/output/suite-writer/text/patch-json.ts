import { type ArrayNode, type ObjectNode, parse, type ValueNode } from "@humanwhocodes/momoa";
import { stringifyJson } from "../../../data/json.ts";
import { sameValue } from "../../../data/values.ts";
import { splitForComparison } from "./parts.ts";

const COMMENT_OR_COMMA = /\/\/[^\n]*|\/\*.*?\*\/|,/gs;

/** A member of an object or an item of a list, as the text has it. */
interface Child {
  /** The space, the comments and the key that stand before the value. */
  readonly prefix: string;
  readonly node: ValueNode;
}

interface Children {
  readonly byId: ReadonlyMap<string, Child>;
  /** The space, the comments and the closing bracket after the last child. */
  readonly suffix: string;
}

/**
 * Edits the JSON text of `before` so that it holds `after`. What did not change keeps its spelling
 * and comments.
 */
export function patchJson(text: string, before: unknown, after: unknown, indent: string): string {
  // The parser refuses a byte-order mark, and a space in its place keeps the offsets.
  const { body } = parse(text.replace(/^\uFEFF/, " "), {
    mode: "jsonc",
    allowTrailingCommas: true,
  });
  const margin = indent === "" ? "" : "\n";
  const patched = new JsonPatcher(text, indent).patch(body, before, after, margin);
  return text.slice(0, body.loc.start.offset) + patched + text.slice(body.loc.end.offset);
}

class JsonPatcher {
  constructor(
    private readonly text: string,
    private readonly indent: string,
  ) {}

  /**
   * `margin` is the line break and the indentation with which a further line of this value starts.
   */
  patch(node: ValueNode, before: unknown, after: unknown, margin: string): string {
    if (sameValue(before, after)) {
      return this.text.slice(node.loc.start.offset, node.loc.end.offset);
    }
    const parts = splitForComparison(before, after);
    if (parts === undefined || (node.type !== "Object" && node.type !== "Array")) {
      return this.print(after, margin);
    }

    const children = this.readChildren(node, [...parts.before.keys()]);
    const innerMargin = margin + this.indent;
    const texts = [...parts.after].map(([id, value]) => {
      const child = children.byId.get(id);
      if (child !== undefined) {
        return child.prefix + this.patch(child.node, parts.before.get(id), value, innerMargin);
      }
      const key = node.type === "Object" ? this.printKey(id) : "";
      return innerMargin + key + this.print(value, innerMargin);
    });
    const openingBracket = this.text.charAt(node.loc.start.offset);
    return openingBracket + texts.join(",") + children.suffix;
  }

  private readChildren(node: ObjectNode | ArrayNode, itemIds: readonly string[]): Children {
    const byId = new Map<string, Child>();
    const parts = node.type === "Object" ? node.members : node.elements;
    let previousEnd = node.loc.start.offset + 1;
    for (const [index, part] of parts.entries()) {
      const key = part.type === "Member" ? part.name : undefined;
      const start = (key ?? part.value).loc.start.offset;
      const id = key?.type === "String" ? key.value : (itemIds[index] ?? "");
      const prefix =
        this.readWithoutCommas(previousEnd, start) +
        this.text.slice(start, part.value.loc.start.offset);
      byId.set(id, { prefix, node: part.value });
      previousEnd = part.value.loc.end.offset;
    }
    return { byId, suffix: this.readWithoutCommas(previousEnd, node.loc.end.offset) };
  }

  /** The commas are written anew, since children come and go. Those inside comments stay. */
  private readWithoutCommas(start: number, end: number): string {
    return this.text
      .slice(start, end)
      .replace(COMMENT_OR_COMMA, (found) => (found === "," ? "" : found));
  }

  private printKey(key: string): string {
    return JSON.stringify(key) + (this.indent === "" ? ":" : ": ");
  }

  private print(value: unknown, margin: string): string {
    return stringifyJson(value, this.indent).replaceAll("\n", margin);
  }
}
