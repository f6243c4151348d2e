import { memoizeText } from "../data/collections.ts";

const PLACEHOLDER = /\{([^{}]+)\}/g;

/**
 * The parts of a key of `paths`. Some documents put a query or a fragment there to tell operations
 * apart.
 */
export const splitPathKey = memoizeText(
  (key: string): { readonly route: string; readonly query: string } => {
    const [, route = "", query = ""] = /^([^?#]*)(?:\?([^#]*))?/.exec(key) ?? [];
    return { route: route.startsWith("/") ? route : `/${route}`, query };
  },
);

/** Literal text at the even indexes, and the names between braces at the odd ones. */
export const templateParts = memoizeText((template: string): readonly string[] =>
  template.split(PLACEHOLDER),
);

export function placeholderNames(template: string): string[] {
  return templateParts(template).filter((_, i) => i % 2 === 1);
}
