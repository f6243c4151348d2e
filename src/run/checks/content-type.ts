import { headerIn } from "../../http/headers.ts";
import { findDeclaredMedia, stripMediaParameters } from "../../spec/media-types.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { findBodyType } from "./support/body-type.ts";
import { findDocumentedAnswer } from "./support/documented-answer.ts";

/** Finds a body of a media type that its response does not list. */
export class ContentTypeCheck implements Check {
  readonly id = "content-type";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const answer = findDocumentedAnswer(exchange);
    if (answer === undefined || answer.response.body === "") {
      return;
    }
    const { response, documented } = answer;
    if (documented.content.length === 0 || documented.hasAssumedTypes) {
      return;
    }

    const type = stripMediaParameters(headerIn(response.headers, "content-type") ?? "");
    if (findDeclaredMedia(documented.content, type) !== undefined) {
      return;
    }
    const listed = documented.content.map(({ name }) => name).join(", ");
    const { pointer } = documented;
    const mediaType = findBodyType(response);
    yield {
      title:
        type === ""
          ? "The server sends a body without a Content-Type"
          : `The server sends ${type} where the document lists another media type`,
      rule: type || "none",
      part: `response ${response.status}`,
      pointer,
      detail: `The document lists ${listed} for ${response.status}.`,
      amendments: mediaType
        ? [
            {
              kind: "media-type",
              operation: exchange.operation.pointer,
              response: pointer,
              mediaType,
            },
          ]
        : [],
    };
  }
}
