import * as v from "valibot";
import { DEFAULT_LIMITS } from "../parsing/limits.ts";
import { flag, integer, map, section, text, textList } from "./fields.ts";

export const parserSettings = section({
  yamlCodePointLimit: v.optional(integer(1), DEFAULT_LIMITS.yamlCodePointLimit),
  yamlMaxAliasesForCollections: v.optional(integer(0), DEFAULT_LIMITS.yamlMaxAliasesForCollections),
  yamlNestingDepthLimit: v.optional(integer(1), DEFAULT_LIMITS.yamlNestingDepthLimit),
  yamlAllowRecursiveKeys: v.optional(flag),
  maxAliasExpansion: v.optional(integer(0), DEFAULT_LIMITS.maxAliasExpansion),
  allowRemoteReferences: v.optional(flag, false),
  referenceRoots: v.optional(textList, []),
  headers: v.optional(map(text), {}),
  maxDownloads: v.optional(integer(1), 1_000),
  downloadTimeoutSeconds: v.optional(integer(1, 86_400), 60),
});

/** How documents are read. */
export interface ParserSettings {
  yamlCodePointLimit: number;
  yamlMaxAliasesForCollections: number;
  yamlNestingDepthLimit: number;
  yamlAllowRecursiveKeys?: boolean;
  maxAliasExpansion: number;
  allowRemoteReferences: boolean;
  referenceRoots: string[];
  headers: Record<string, string>;
  maxDownloads: number;
  downloadTimeoutSeconds: number;
}
