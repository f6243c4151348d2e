import { lazy } from "../data/collections.ts";
import type { FieldEncoding, MediaType, Serialization } from "./document.ts";
import { classifyMediaType, isMultipart } from "./media-types.ts";
import { Node } from "./node.ts";
import type { ReadContext } from "./read-context.ts";
import { UnresolvedReferenceError } from "./references.ts";

export function readContent(holder: Node, context: ReadContext): MediaType[] {
  return context.references
    .part(holder, "content")
    .entries()
    .map(([name, written]) => readMediaType(name, context.references.follow(written), context));
}

function readMediaType(name: string, node: Node, context: ReadContext): MediaType {
  const schema = lazy(() => context.schemas.read(findSchema(name, node)));
  const fields = node.child("encoding").entries();
  return {
    name,
    get schema() {
      return schema();
    },
    readItemSchema: () =>
      node.child("itemSchema").exists ? context.schemas.read(node.child("itemSchema")) : undefined,
    ...readExamples([node], context),
    encoding: Object.fromEntries(
      fields.map(([field, encoding]) => [field, readEncoding(encoding)]),
    ),
    ...(isMultipart(name) && readPartEncodings(node, context)),
    pointer: node.pointer,
  };
}

/** The `itemSchema` of a multipart body says what `items` would say in its schema. */
function findSchema(name: string, media: Node): Node {
  const schema = media.child("schema");
  const items = media.child("itemSchema");
  const isListOfParts = items.exists && !schema.exists && classifyMediaType(name) === "parts";
  return isListOfParts ? new Node({ items }, media.pointer) : schema;
}

function readPartEncodings(media: Node, { version }: ReadContext): Partial<MediaType> {
  return {
    prefixEncoding: media.child("prefixEncoding").items().map(readEncoding),
    itemEncoding: readEncoding(media.child("itemEncoding")),
    hasRawParts: version >= "3.1",
  };
}

function readEncoding(node: Node): FieldEncoding {
  const isStyled = ["style", "explode", "allowReserved"].some((key) => node.get(key) !== undefined);
  return {
    contentType: node.text("contentType"),
    serialization: isStyled ? readSerialization(node, "form") : undefined,
  };
}

export function readSerialization(node: Node, defaultStyle: string): Serialization {
  const style = node.text("style") ?? defaultStyle;
  return {
    style,
    explode: node.flag("explode") ?? (style === "form" || style === "cookie"),
    allowReserved: node.flag("allowReserved") ?? false,
  };
}

export function readExamples(
  holders: Node[],
  context: ReadContext,
): Pick<MediaType, "examples" | "examplePointers"> {
  const nodes: Node[] = [];
  for (const holder of holders) {
    if (holder.get("example") !== undefined) {
      nodes.push(holder.child("example"));
    }
    if (holder.get("examples") === undefined) {
      continue;
    }
    const named = holder.child("examples");
    for (const key of named.keys().sort()) {
      const node = findExampleValue(named.child(key), context);
      if (node?.value !== undefined) {
        nodes.push(node);
      }
    }
  }
  return {
    examples: nodes.map(({ value }) => value),
    examplePointers: nodes.map(({ pointer }) => pointer),
  };
}

function findExampleValue(written: Node, context: ReadContext): Node | undefined {
  try {
    const example = context.references.follow(written);
    return example.child(example.get("dataValue") === undefined ? "value" : "dataValue");
  } catch (thrown) {
    if (!(thrown instanceof UnresolvedReferenceError)) {
      throw thrown;
    }
    context.warn(`${thrown.message}, so the example is passed over.`);
    return undefined;
  }
}
