import { stringifyJson } from "../../data/json.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import { headerIn } from "../../http/headers.ts";
import { fitsRoutePattern } from "../../http/path-value.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Parameter } from "../../spec/document.ts";
import { classifyMediaType } from "../../spec/media-types.ts";
import { fillWildcards } from "../../spec/placeholder.ts";
import type { OpenRequest, Part, Slot } from "./model.ts";

/** How a part of a request holds a value. */
type Surrounding = "url" | "text" | "json";

/**
 * Carries slots through the encoder. Each slot gets a mark in the case, made of characters that no
 * encoding changes, and the encoded request is then cut at the marks.
 */
export class Marks {
  private readonly slots: Slot[] = [];
  private readonly wholeNames = new Map<string, string>();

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

  /** The encoder puts a mark into each wildcard of a resource name. The real value may be whole. */
  markInPath(parts: readonly Part[], { resourceName, routePattern }: Parameter): string {
    const [slot, ...more] = parts;
    const takesSlashes = routePattern !== undefined && fitsRoutePattern(routePattern, "a/b");
    const segments = resourceName ?? (takesSlashes ? "**" : undefined);
    if (
      segments === undefined ||
      typeof slot !== "object" ||
      slot.kind !== "field" ||
      more.length > 0
    ) {
      return this.markParts(parts);
    }
    const mark = this.mark({ ...slot, segments });
    this.wholeNames.set(fillWildcards(segments, mark).join("/"), mark);
    return mark;
  }

  markParts(parts: readonly Part[]): string {
    return parts.map((part) => (typeof part === "string" ? part : this.mark(part))).join("");
  }

  /** Has a text with marks in it written without quotes in JSON. */
  markAsNumber(text: string): string {
    return `${this.delimiter}Number${text}${this.delimiter}Number`;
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
    const target = [...this.wholeNames].reduce(
      (text, [name, mark]) => text.replace(name, mark),
      url,
    );
    return {
      method,
      url: this.split(target, "url"),
      headers: headers.map(([name, value]) => [
        name,
        this.split(value, name === "Cookie" ? "url" : "text"),
      ]),
      body: body === null ? null : openBody(body),
    };
  }

  private split(text: string, surrounding: Surrounding): Part[] {
    const numberEdge = new RegExp(`"?${this.delimiter}Number"?`, "g");
    const pieces = text.replace(numberEdge, "").split(this.delimiter);
    const parts: Part[] = [...pieces];
    for (let index = 1; index < pieces.length; index += 2) {
      const slot = this.slots[Number(pieces[index])];
      if (slot === undefined) {
        continue;
      }
      parts[index] =
        slot.kind === "field" && surrounding !== "json" ? { ...slot, encoding: surrounding } : slot;
      // The mark was written as a JSON string, but these slots give a whole JSON value.
      if (surrounding === "json" && isWholeValue(slot)) {
        parts[index - 1] = String(parts[index - 1]).slice(0, -1);
        parts[index + 1] = String(parts[index + 1]).slice(1);
      }
    }
    return parts;
  }
}

function isWholeValue(slot: Slot): boolean {
  return slot.kind === "field" ? slot.encoding !== "text" : slot.kind === "fresh" && slot.isNumber;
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
