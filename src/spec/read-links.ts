import type { Link } from "./document.ts";
import type { Node } from "./node.ts";
import { type References, unlessUnresolved } from "./references.ts";

/**
 * The links of an operation's successful responses. One that leads nowhere is passed over, since it
 * is only a hint.
 */
export function readLinks(responses: Node, references: References): Link[] {
  const follow = (node: Node): Node | undefined => unlessUnresolved(() => references.follow(node));
  const links: Link[] = [];
  for (const [status, response] of responses.entries()) {
    if (!status.startsWith("2")) {
      continue;
    }
    for (const [, written] of follow(response)?.child("links").entries() ?? []) {
      const link = follow(written);
      if (link !== undefined) {
        links.push(readLink(link));
      }
    }
  }
  return links;
}

function readLink(link: Node): Link {
  const parameters = link.child("parameters");
  return {
    operationId: link.text("operationId"),
    operationRef: link.text("operationRef"),
    parameters: Object.fromEntries(
      parameters.keys().map((name) => [name, parameters.child(name).value]),
    ),
    requestBody: link.child("requestBody").value,
  };
}
