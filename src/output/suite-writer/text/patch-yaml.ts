import { isMap, isNode, isScalar, isSeq, Pair, parseDocument, visit } from "yaml";
import { sameValue } from "../../../data/values.ts";
import { partsToCompare } from "./parts.ts";
import { escapeUnprintable, printYaml } from "./print-yaml.ts";

/** In the failsafe schema each scalar is text, and so is written again as it was spelled. */
const READING = { schema: "failsafe", resolveKnownTags: false, uniqueKeys: false, logLevel: "error" } as const;
const WRITING = { lineWidth: 0, verifyAliasOrder: false, doubleQuotedAsJSON: true };

export interface PatchedYaml {
  readonly text: string;
  /** The anchors whose values were changed or removed. An alias of one would no longer mean what it did. */
  readonly touchedAnchors: readonly string[];
}

/** The text of `before`, changed so that it holds `after`. What is the same in both keeps its spelling and comments. */
export function patchYaml(text: string, before: unknown, after: unknown): PatchedYaml {
  const touchedAnchors: string[] = [];
  const buildNode = (value: unknown): unknown => parseDocument(printYaml(value), READING).contents;
  const drop = (node: unknown): void => {
    if (isNode(node)) visit(node, { Value: (_, { anchor }) => void (anchor && touchedAnchors.push(anchor)) });
  };

  function replace(node: unknown, value: unknown): unknown {
    drop(node);
    const fresh = buildNode(value);
    if (isNode(node) && isNode(fresh))
      Object.assign(fresh, { comment: node.comment, commentBefore: node.commentBefore });
    return fresh;
  }

  function patch(node: unknown, was: unknown, value: unknown): unknown {
    if (sameValue(was, value)) return node;
    const [old, now] = partsToCompare(was, value) ?? [];
    if (!old || !now || !(isMap(node) || isSeq(node))) return replace(node, value);
    if (node.anchor) touchedAnchors.push(node.anchor);
    if (isSeq(node)) {
      const items = new Map([...old.keys()].map((id, i) => [id, node.items[i]]));
      for (const [id, item] of items) if (!now.has(id)) drop(item);
      node.items = [...now].map(([id, part]) =>
        items.has(id) ? patch(items.get(id), old.get(id), part) : buildNode(part),
      );
      return node;
    }
    const pairs = new Map(node.items.map((pair) => [isScalar(pair.key) ? String(pair.key.value) : "", pair]));
    const gone = [...old.keys()].filter((key) => !now.has(key));
    // A key that came from `<<` cannot be taken away.
    if (gone.some((key) => pairs.has("<<") || !pairs.has(key))) return replace(node, value);
    for (const key of gone) drop(pairs.get(key)?.value);
    node.items = node.items.filter(({ key }) => !(isScalar(key) && gone.includes(String(key.value))));
    for (const [key, part] of now) {
      const pair = pairs.get(key);
      if (pair) pair.value = patch(pair.value, old.get(key), part);
      else if (!sameValue(old.get(key), part)) node.items.push(new Pair(buildNode(key), buildNode(part)));
    }
    return node;
  }

  const document = parseDocument(text, READING);
  document.contents = patch(document.contents, before, after) as typeof document.contents;
  const patched = document.toString({ ...WRITING, indentSeq: !/^( *)testCases:\n\1- /m.test(text) });
  return { text: escapeUnprintable(text) === text ? escapeUnprintable(patched) : patched, touchedAnchors };
}
