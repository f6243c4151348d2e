import type { Parameter } from "./document.ts";
import { classifyMediaType } from "./media-types.ts";
import type { Node } from "./node.ts";
import { readContent, readExamples } from "./read-content.ts";
import { type ReadContext, readFlag } from "./read-context.ts";

/**
 * A `querystring` parameter that cannot be taken apart, as one query parameter that is sent without
 * its name.
 */
export function readQueryString(node: Node, context: ReadContext): Parameter {
  const [media] = readContent(node, context);
  if (media === undefined) {
    throw new Error(
      `A querystring parameter has no "content" (${context.files.describePlace(node.pointer)})`,
    );
  }
  return {
    name: node.text("name") || "querystring",
    in: "query",
    required: readFlag(node, "required", context.warn) === true,
    allowEmptyValue: false,
    style: "form",
    explode: true,
    allowReserved: false,
    schema: media.schema,
    mediaType: classifyMediaType(media.name) === "form" ? undefined : media.name,
    wholeQuery: media,
    ...readExamples([node, context.references.part(node.child("content"), media.name)], context),
    pointer: node.pointer,
  };
}
