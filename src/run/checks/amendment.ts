import type { SchemaType } from "../../spec/schema.ts";

/**
 * What the document would have to say for an answer to be right. Places are pointers into the
 * document as it is written.
 */
export type Amendment =
  | {
      readonly kind: "status";
      readonly operation: string;
      readonly status: number;
      /** That of the answer's body, if it has one. */
      readonly mediaType?: string;
    }
  | {
      readonly kind: "media-type";
      readonly operation: string;
      readonly response: string;
      readonly mediaType: string;
    }
  | { readonly kind: "optional-header"; readonly header: string }
  | SchemaAmendment;

/** A value breaks its schema, which may be shared with values that do not. */
export type SchemaAmendment = {
  /** Where the schema of the whole body is written, or referred to. */
  readonly root: string;
  /** The JSON pointer from there to the value, or to the object that lacks it. */
  readonly path: string;
  /** The schema that refuses the value. */
  readonly schema: string;
} & (
  | { readonly kind: "type"; readonly type: SchemaType }
  | {
      readonly kind: "keyword";
      readonly keyword: string;
      /** The name that `required` must lose, or the value that `enum` must gain. */
      readonly member?: unknown;
    }
);

/** A finding has its amendments under this key, which the JSON report leaves out. */
export const AMENDMENTS = Symbol("amendments");

/** An answer with many keys must not fill the memory. */
const MOST_AMENDMENTS = 200;

/** Adds those that say something new. The items of one list say the same. */
export function collectAmendments(
  known: Map<string, Amendment>,
  amendments: readonly Amendment[] = [],
): void {
  for (const amendment of amendments) {
    const key = Object.values(amendment)
      .map(String)
      .map((part) => (part.startsWith("/") ? part.replace(/\/\d+(?=\/|$)/g, "/0") : part))
      .join("\n");
    if (!known.has(key) && known.size < MOST_AMENDMENTS) {
      known.set(key, amendment);
    }
  }
}
