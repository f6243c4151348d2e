import type { ParserSettings } from "../config/parser-settings.ts";
import { parseText } from "../data/parse-text.ts";
import { readText } from "../data/read-text.ts";
import type { Warn } from "../model/report.ts";
import type { ApiDocument } from "./document.ts";
import { readDocument } from "./read-document.ts";

/** A document: where it is, its text, or its parsed content. */
export type DocumentInput = { readonly path: string } | { readonly text: string } | { readonly content: object };

export async function loadDocument(input: DocumentInput, _settings: ParserSettings, warn: Warn): Promise<ApiDocument> {
  if ("path" in input) return readDocument(parseText(readText(input.path), input.path), input.path, warn);
  return readDocument("text" in input ? parseText(input.text, "document") : input.content, "document", warn);
}
