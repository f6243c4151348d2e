import {
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
  YAMLException,
} from "js-yaml";
import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  Parser,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import type { ParseLimits } from "./limits.ts";
import { GrammarError, ParseError } from "./parse-error.ts";
import { type Tree, TreeBuilder } from "./tree-builder.ts";

const TYPED_TAG = /^(!!|tag:yaml\.org,2002:)(int|float|bool|null)$/;
const SECOND_DOCUMENT = "A second YAML document starts here, but a file may hold only one";

/**
 * A parser's depth also counts the stream, the document and a scalar. Its limit only stops it
 * early.
 */
const PARSER_LEVELS = 3;

/** Past this length, `yaml` needs many seconds and gigabytes to confirm that a text is broken. */
const LONGEST_SECOND_OPINION = 4_000_000;

/**
 * `js-yaml` is several times faster, so it reads first. Where it finds a fault, `yaml`, the
 * reference, decides.
 */
export function parseYaml(text: string, limits: ParseLimits): Tree {
  try {
    return parseYamlQuickly(text, limits);
  } catch (thrown) {
    if (!(thrown instanceof GrammarError) || text.length > LONGEST_SECOND_OPINION) {
      throw thrown;
    }
    return parseYamlByReference(text, limits);
  }
}

export function parseYamlQuickly(text: string, limits: ParseLimits): Tree {
  const builder = new TreeBuilder(limits);
  // An empty value has no place of its own, and gets that of the value before it.
  let offset = 0;
  for (const event of readEvents(text, builder)) {
    switch (event.type) {
      case EVENT_ID.SCALAR:
        if (event.valueStart >= 0) {
          offset = findScalarStart(event);
        }
        addScalarEvent(builder, text, event, offset);
        break;
      case EVENT_ID.MAPPING:
      case EVENT_ID.SEQUENCE:
        offset = event.start;
        if (builder.value !== null) {
          throw new ParseError(SECOND_DOCUMENT, offset);
        }
        builder.openCollection(
          event.type === EVENT_ID.MAPPING ? {} : [],
          offset,
          readAnchor(text, event),
        );
        break;
      case EVENT_ID.ALIAS:
        builder.addAlias(readAnchor(text, event) ?? "", event.anchorStart - 1);
        break;
      case EVENT_ID.POP:
        builder.closeCollection();
        break;
    }
  }
  return builder;
}

/** The value of a quoted scalar starts after its quote. */
function findScalarStart({ style, valueStart }: ScalarEvent): number {
  return style === SCALAR_STYLE.PLAIN ? valueStart : valueStart - 1;
}

function addScalarEvent(
  builder: TreeBuilder,
  text: string,
  event: ScalarEvent,
  offset: number,
): void {
  const isAfterFirstDocument = builder.value !== null;
  if (isAfterFirstDocument) {
    if (event.valueStart >= 0) {
      throw new ParseError(SECOND_DOCUMENT, event.valueStart);
    }
    return;
  }
  const hasTag = event.tagStart >= 0;
  const isPlain = hasTag
    ? TYPED_TAG.test(text.slice(event.tagStart, event.tagEnd))
    : event.style === SCALAR_STYLE.PLAIN;
  builder.addScalar(getScalarValue(text, event), isPlain, offset, readAnchor(text, event));
}

function readAnchor(
  text: string,
  event: { anchorStart: number; anchorEnd: number },
): string | undefined {
  return event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
}

function readEvents(text: string, builder: TreeBuilder): Event[] {
  try {
    return parseEvents(text, { maxDepth: builder.limits.yamlNestingDepthLimit + PARSER_LEVELS });
  } catch (thrown) {
    if (!(thrown instanceof YAMLException)) {
      throw thrown;
    }
    const offset = thrown.mark?.position ?? 0;
    if (thrown.reason.includes("maxDepth")) {
      throw builder.buildLimitError("yamlNestingDepthLimit", offset);
    }
    throw new GrammarError(thrown.reason, offset);
  }
}

export function parseYamlByReference(text: string, limits: ParseLimits): Tree {
  const builder = new TreeBuilder(limits);
  const options = { schema: "failsafe", resolveKnownTags: false, uniqueKeys: false } as const;
  for (const { errors, contents } of new Composer(options).compose(
    readTokens(text, builder),
    true,
    text.length,
  )) {
    if (errors[0]) {
      throw new GrammarError(errors[0].message, errors[0].pos[0]);
    }
    if (contents === null || (isScalar(contents) && contents.source === "")) {
      continue;
    }
    if (builder.value !== null) {
      throw new ParseError(SECOND_DOCUMENT, contents.range[0]);
    }
    addNode(builder, contents, 0);
  }
  return builder;
}

function* readTokens(text: string, builder: TreeBuilder): Iterable<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > builder.limits.yamlNestingDepthLimit + PARSER_LEVELS) {
      throw builder.buildLimitError("yamlNestingDepthLimit", parser.offset);
    }
  }
  yield* parser.end();
}

function addNode(builder: TreeBuilder, node: unknown, outerOffset: number): void {
  const offset = (isNode(node) ? node.range?.[0] : undefined) ?? outerOffset;
  if (isAlias(node)) {
    builder.addAlias(node.source, offset);
  } else if (isScalar(node)) {
    const isPlain = node.tag === undefined ? node.type === "PLAIN" : TYPED_TAG.test(node.tag);
    builder.addScalar(node.source ?? "", isPlain, offset, node.anchor);
  } else if (isMap(node) || isSeq(node)) {
    addCollection(builder, node, offset);
  } else {
    builder.addScalar("", true, offset);
  }
}

function addCollection(builder: TreeBuilder, node: YAMLMap | YAMLSeq, offset: number): void {
  builder.openCollection(isMap(node) ? {} : [], offset, node.anchor);
  const children = isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : node.items;
  for (const child of children) {
    addNode(builder, child, offset);
  }
  builder.closeCollection();
}
