import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  Pair,
  parseDocument,
  visit,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { sameValue } from "../../../data/values.ts";
import { type ComparedParts, splitForComparison } from "./parts.ts";
import { escapeUnprintable, printYaml } from "./print-yaml.ts";

/** In the failsafe schema each scalar is text, and so is written again as it was spelled. */
const PARSE_OPTIONS = {
  schema: "failsafe",
  resolveKnownTags: false,
  uniqueKeys: false,
  logLevel: "error",
} as const;
const PRINT_OPTIONS = { lineWidth: 0, verifyAliasOrder: false, doubleQuotedAsJSON: true };
const UNINDENTED_CASE_LIST = /^( *)testCases:\n\1- /m;

export interface PatchedYaml {
  readonly text: string;
  /**
   * The anchors whose values were changed or removed. An alias of one would no longer mean what it
   * did.
   */
  readonly touchedAnchors: readonly string[];
}

/**
 * Edits the YAML text of `before` so that it holds `after`. What did not change keeps its spelling
 * and comments.
 */
export function patchYaml(text: string, before: unknown, after: unknown): PatchedYaml {
  const patcher = new YamlPatcher();
  const document = parseDocument(text, PARSE_OPTIONS);
  document.contents = patcher.patch(document.contents, before, after) as typeof document.contents;
  const patched = document.toString({
    ...PRINT_OPTIONS,
    indentSeq: !UNINDENTED_CASE_LIST.test(text),
  });
  // A user's own unprintable characters may stand outside quotes, where an escape would change
  // them.
  const mayEscape = escapeUnprintable(text) === text;
  return {
    text: mayEscape ? escapeUnprintable(patched) : patched,
    touchedAnchors: patcher.touchedAnchors,
  };
}

class YamlPatcher {
  readonly touchedAnchors: string[] = [];

  patch(node: unknown, before: unknown, after: unknown): unknown {
    if (sameValue(before, after)) {
      return node;
    }
    const parts = splitForComparison(before, after);
    if (parts === undefined || !(isMap(node) || isSeq(node))) {
      return this.replace(node, after);
    }
    if (node.anchor) {
      this.touchedAnchors.push(node.anchor);
    }
    return isSeq(node)
      ? this.patchList(node, parts)
      : (this.patchMap(node, parts) ?? this.replace(node, after));
  }

  private patchList(list: YAMLSeq, { before, after }: ComparedParts): YAMLSeq {
    const items = new Map([...before.keys()].map((id, index) => [id, list.items[index]]));
    for (const [id, item] of items) {
      if (!after.has(id)) {
        this.noteRemoved(item);
      }
    }
    list.items = [...after].map(([id, value]) =>
      items.has(id) ? this.patch(items.get(id), before.get(id), value) : buildNode(value),
    );
    return list;
  }

  /**
   * Gives nothing if a key has to go that may come from a merge key, `<<`, which would bring it
   * back.
   */
  private patchMap(map: YAMLMap, { before, after }: ComparedParts): YAMLMap | undefined {
    const pairs = new Map(
      map.items.map((pair) => [isScalar(pair.key) ? String(pair.key.value) : "", pair]),
    );
    const removedKeys = [...before.keys()].filter((key) => !after.has(key));
    if (removedKeys.some((key) => pairs.has("<<") || !pairs.has(key))) {
      return undefined;
    }

    for (const key of removedKeys) {
      this.noteRemoved(pairs.get(key)?.value);
    }
    map.items = map.items.filter(
      ({ key }) => !(isScalar(key) && removedKeys.includes(String(key.value))),
    );
    for (const [key, value] of after) {
      const pair = pairs.get(key);
      if (pair !== undefined) {
        pair.value = this.patch(pair.value, before.get(key), value);
      } else if (!sameValue(before.get(key), value)) {
        map.items.push(new Pair(buildNode(key), buildNode(value)));
      }
    }
    return map;
  }

  private replace(node: unknown, value: unknown): unknown {
    this.noteRemoved(node);
    const replacement = buildNode(value);
    if (isNode(node) && isNode(replacement)) {
      replacement.comment = node.comment;
      replacement.commentBefore = node.commentBefore;
    }
    return replacement;
  }

  private noteRemoved(node: unknown): void {
    if (!isNode(node)) {
      return;
    }
    visit(node, {
      Value: (_key, { anchor }) => {
        if (anchor) {
          this.touchedAnchors.push(anchor);
        }
      },
    });
  }
}

function buildNode(value: unknown): unknown {
  return parseDocument(printYaml(value), PARSE_OPTIONS).contents;
}
