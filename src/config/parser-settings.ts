import * as v from "valibot";
import { flag, integer, section } from "./fields.ts";

export const parserSettings = section({
  yamlCodePointLimit: v.optional(integer(1)),
  yamlMaxAliasesForCollections: v.optional(integer(0)),
  yamlNestingDepthLimit: v.optional(integer(1)),
  yamlAllowRecursiveKeys: v.optional(flag),
});

/** How documents are read. */
export type ParserSettings = v.InferOutput<typeof parserSettings>;
