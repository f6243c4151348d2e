import { memoizeText } from "../data/collections.ts";
import type { Operation } from "./document.ts";
import { fillWildcards, type Placeholder, readPlaceholder } from "./placeholder.ts";

/** A router's expression may have braces of its own, as in `{id:[0-9]{1,12}}`. */
const PLACEHOLDER = /\{([^{}:]+:(?:\\.|[^\\{}]|\{[^{}]*\})+|[^{}]+)\}/g;
const ROUTE_AND_QUERY = new RegExp(`^((?:${PLACEHOLDER.source}|[^?#])*)(?:\\?([^#]*))?`);

interface PathKey {
  /** The path with plain names, where each stands for its parameter's whole value. */
  readonly template: string;
  /**
   * The path as a router sees it. It differs only by the fixed words of resource names:
   * `/v1/{name=kilns/*}` has the template `/v1/{name}`, and the route `/v1/kilns/{name}`.
   */
  readonly route: string;
  readonly query: string;
  /** Whether the key goes on after its path. */
  readonly hasSuffix: boolean;
}

/**
 * The parts of a key of `paths`. Some documents put a query or a fragment there to tell operations
 * apart.
 */
export const splitPathKey = memoizeText((key: string): PathKey => {
  const [, path = "", , query = ""] = ROUTE_AND_QUERY.exec(key) ?? [];
  const rewrite = (write: (placeholder: Placeholder) => string): string =>
    path
      .replace(/^\/?/, "/")
      .replace(PLACEHOLDER, (_, written: string) => write(readPlaceholder(written)));
  return {
    template: rewrite(({ name }) => `{${name}}`),
    route: rewrite(({ name, resourceName = "*" }) =>
      fillWildcards(resourceName, `{${name}}`).join("/"),
    ),
    query,
    hasSuffix: path !== key,
  };
});

/** Literal text at the even indexes, and the plain names of the placeholders at the odd ones. */
export const templateParts = memoizeText((template: string): readonly string[] =>
  template.split(PLACEHOLDER).map((part, i) => (i % 2 === 0 ? part : readPlaceholder(part).name)),
);

export function placeholderNames(template: string): string[] {
  return templateParts(template).filter((_, i) => i % 2 === 1);
}

/** The placeholders in the path and the query of a key of `paths`. */
export const listPlaceholders = memoizeText((key: string): readonly Placeholder[] => {
  const [sent = ""] = ROUTE_AND_QUERY.exec(key) ?? [];
  return [...sent.matchAll(PLACEHOLDER)].map(([, written = ""]) => readPlaceholder(written));
});

/** The route of an operation, also where only a parameter's pattern gives a resource name. */
export function findRoute({ path, parameters }: Operation): string {
  const expand = (name: string): string => {
    const parameter = parameters.find((one) => one.in === "path" && one.name === name);
    return fillWildcards(parameter?.resourceName ?? "*", `{${name}}`).join("/");
  };
  return templateParts(splitPathKey(path).template)
    .map((part, i) => (i % 2 === 0 ? part : expand(part)))
    .join("");
}
