import { stringifyJson } from "../../data/json.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import { headerIn } from "../../http/headers.ts";
import type { TestCase } from "../../model/test-case.ts";
import { classifyMediaType } from "../../spec/media-types.ts";
import type { OpenRequest, Part, Slot } from "./model.ts";

/** How a part of a request holds a value. */
type Surrounding = "url" | "text" | "json";

/**
 * Carries slots through the encoder. Each slot gets a mark in the case, made of characters that no
 * encoding changes, and the encoded request is then cut at the marks.
 */
export class Marks {
  private readonly slots: Slot[] = [];

  private constructor(
    private readonly delimiter: string,
    private readonly isInBodyToo: boolean,
  ) {}

  static forCase(testCase: TestCase, isInBodyToo: boolean): Marks {
    const { path, pathParams, queryParams, headers, cookie } = testCase;
    const text = stringifyJson([
      path,
      pathParams,
      queryParams,
      headers,
      cookie,
      isInBodyToo ? testCase.body : null,
    ]);
    let delimiter = "Variable_";
    while (text.includes(delimiter)) {
      delimiter += "_";
    }
    return new Marks(delimiter, isInBodyToo);
  }

  mark(slot: Slot): string {
    return `${this.delimiter}${this.slots.push(slot) - 1}${this.delimiter}`;
  }

  /**
   * `bodyType` is the media type by which the body was encoded, where its header says otherwise.
   */
  open(
    { method, url, headers, body }: HttpRequest,
    bodyType = headerIn(headers, "content-type"),
  ): OpenRequest {
    const openBody = (text: string): Part[] =>
      this.isInBodyToo ? this.split(text, findSurrounding(bodyType)) : [text];
    return {
      method,
      url: this.split(url, "url"),
      headers: headers.map(([name, value]) => [
        name,
        this.split(value, name === "Cookie" ? "url" : "text"),
      ]),
      body: body === null ? null : openBody(body),
    };
  }

  private split(text: string, surrounding: Surrounding): Part[] {
    const pieces = text.split(this.delimiter);
    const parts: Part[] = [...pieces];
    for (let index = 1; index < pieces.length; index += 2) {
      const slot = this.slots[Number(pieces[index])];
      if (slot === undefined) {
        continue;
      }
      parts[index] =
        slot.kind === "field" && surrounding !== "json" ? { ...slot, encoding: surrounding } : slot;
      // The mark was written as a JSON string, but these slots give a whole JSON value.
      if (
        surrounding === "json" &&
        (slot.kind === "field" || (slot.kind === "fresh" && slot.isNumber))
      ) {
        parts[index - 1] = String(parts[index - 1]).slice(0, -1);
        parts[index + 1] = String(parts[index + 1]).slice(1);
      }
    }
    return parts;
  }
}

function findSurrounding(mediaType = ""): Surrounding {
  const kind = classifyMediaType(mediaType);
  if (kind === "json" || kind === "yaml") {
    return "json";
  }
  return kind === "form" ? "url" : "text";
}

export function listSlots({ url, headers, body }: OpenRequest): Slot[] {
  const parts = [...url, ...headers.flatMap(([, value]) => value), ...(body ?? [])];
  return parts.filter((part) => typeof part !== "string");
}
