import type { Parameter } from "./document.ts";
import { mediaKindOf } from "./media-types.ts";
import type { Node } from "./node.ts";
import { readContent, readExamples } from "./read-content.ts";
import { type Reading, readFlag } from "./reading.ts";

/** A `querystring` parameter that cannot be taken apart, as one query parameter that is sent without its name. */
export function readQueryString(node: Node, reading: Reading): Parameter {
  const [media] = readContent(node, reading);
  if (media === undefined) {
    throw new Error(`A querystring parameter has no "content" (${reading.files.describePlace(node.pointer)})`);
  }
  return {
    name: node.text("name") || "querystring",
    in: "query",
    required: readFlag(node, "required", reading.warn) === true,
    allowEmptyValue: false,
    style: "form",
    explode: true,
    allowReserved: false,
    schema: media.schema,
    mediaType: mediaKindOf(media.name) === "form" ? undefined : media.name,
    wholeQuery: media,
    ...readExamples([node, reading.references.part(node.child("content"), media.name)], reading),
    pointer: node.pointer,
  };
}
