import { PUBLIC_WORDS } from "../../../policy/words.ts";
import { splitWords } from "../../../resources/words.ts";
import type { Operation } from "../../../spec/document.ts";

/** A health check, a description of the API, or its root. */
export function seemsPublic({ path }: Operation): boolean {
  const words = splitWords(path.split("/").findLast(Boolean) ?? "").filter(
    (word) => !/^(json|ya?ml|txt)$/.test(word),
  );
  return (
    !path.includes("{") &&
    (words.length === 0 ||
      /\/(\.well-known|health)\b/.test(path) ||
      PUBLIC_WORDS.has(words.at(-1) ?? ""))
  );
}
