import { EVENT_ID, type Event, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from "js-yaml";
import { Composer, type CST, isAlias, isMap, isNode, isScalar, isSeq, Lexer, Parser } from "yaml";
import type { ParseLimits } from "./limits.ts";
import { SyntaxFault, TextFault } from "./text-fault.ts";
import { type Tree, TreeBuilder } from "./tree-builder.ts";

const TYPED_TAG = /^(!!|tag:yaml\.org,2002:)(int|float|bool|null)$/;
const SECOND_DOCUMENT = "A second YAML document starts here, but a file may hold only one";

/** What a parser counts besides maps and lists. It only has to stop early; the builder counts exactly. */
const PARSER_LEVELS = 3;

/** Past this length, `yaml` needs many seconds and gigabytes to confirm that a text is broken. */
const LONGEST_SECOND_OPINION = 4_000_000;

/** `js-yaml` is several times faster, so it reads first. Where it finds a fault, `yaml`, the reference, decides. */
export function parseYaml(text: string, limits: ParseLimits): Tree {
  try {
    return parseYamlQuickly(text, limits);
  } catch (thrown) {
    if (!(thrown instanceof SyntaxFault) || text.length > LONGEST_SECOND_OPINION) throw thrown;
    return parseYamlByReference(text, limits);
  }
}

export function parseYamlQuickly(text: string, limits: ParseLimits): Tree {
  const builder = new TreeBuilder(limits);
  let offset = 0;
  for (const event of eventsOf(text, builder)) {
    if (event.type === EVENT_ID.POP) builder.close();
    if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) continue;
    const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      builder.alias(anchor ?? "", event.anchorStart - 1);
    } else if (event.type !== EVENT_ID.SCALAR) {
      offset = event.start;
      if (builder.value !== null) throw new TextFault(SECOND_DOCUMENT, offset);
      builder.open(event.type === EVENT_ID.MAPPING ? {} : [], offset, anchor);
    } else if (builder.value === null) {
      const isUnquoted = event.style === SCALAR_STYLE.PLAIN;
      const isPlain = event.tagStart < 0 ? isUnquoted : TYPED_TAG.test(text.slice(event.tagStart, event.tagEnd));
      // An empty value has no place of its own, and a quoted one starts after its quote.
      if (event.valueStart >= 0) offset = event.valueStart - (isUnquoted ? 0 : 1);
      builder.scalar(getScalarValue(text, event), isPlain, offset, anchor);
    } else if (event.valueStart >= 0) throw new TextFault(SECOND_DOCUMENT, event.valueStart);
  }
  return builder;
}

function eventsOf(text: string, builder: TreeBuilder): Event[] {
  try {
    return parseEvents(text, { maxDepth: builder.limits.yamlNestingDepthLimit + PARSER_LEVELS });
  } catch (thrown) {
    if (!(thrown instanceof YAMLException)) throw thrown;
    const offset = thrown.mark?.position ?? 0;
    if (thrown.reason.includes("maxDepth")) throw builder.excess("yamlNestingDepthLimit", offset);
    throw new SyntaxFault(thrown.reason, offset);
  }
}

export function parseYamlByReference(text: string, limits: ParseLimits): Tree {
  const builder = new TreeBuilder(limits);
  const options = { schema: "failsafe", resolveKnownTags: false, uniqueKeys: false } as const;
  for (const { errors, contents } of new Composer(options).compose(tokensOf(text, builder), true, text.length)) {
    if (errors[0]) throw new SyntaxFault(errors[0].message, errors[0].pos[0]);
    if (contents === null || (isScalar(contents) && contents.source === "")) continue;
    if (builder.value !== null) throw new TextFault(SECOND_DOCUMENT, contents.range[0]);
    feed(builder, contents, 0);
  }
  return builder;
}

function* tokensOf(text: string, builder: TreeBuilder): Iterable<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > builder.limits.yamlNestingDepthLimit + PARSER_LEVELS) {
      throw builder.excess("yamlNestingDepthLimit", parser.offset);
    }
  }
  yield* parser.end();
}

function feed(builder: TreeBuilder, node: unknown, outerOffset: number): void {
  const offset = (isNode(node) ? node.range?.[0] : undefined) ?? outerOffset;
  if (isAlias(node)) builder.alias(node.source, offset);
  else if (isScalar(node)) {
    const isPlain = node.tag === undefined ? node.type === "PLAIN" : TYPED_TAG.test(node.tag);
    builder.scalar(node.source ?? "", isPlain, offset, node.anchor);
  } else if (isMap(node) || isSeq(node)) {
    builder.open(isMap(node) ? {} : [], offset, node.anchor);
    const parts = isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : node.items;
    for (const part of parts) feed(builder, part, offset);
    builder.close();
  } else builder.scalar("", true, offset);
}
