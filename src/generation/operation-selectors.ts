import picomatch from "picomatch";
import { didYouMean } from "../data/suggest.ts";
import { UsageError } from "../model/errors.ts";
import type { Operation } from "../spec/document.ts";

/** Braces and brackets are part of paths, and no syntax. */
const GLOB_OPTIONS = { dot: true, nobrace: true, nobracket: true, noextglob: true, nonegate: true };

/**
 * The operations that the selectors of `include` or `exclude` name. One that names none is an
 * error, since a slip in `exclude` would send the very requests that the user wanted to prevent.
 */
export function selectOperations(
  selectors: readonly string[],
  operations: readonly Operation[],
  setting: string,
): Set<Operation> {
  const selected = new Set<Operation>();
  for (const selector of selectors) {
    const matches = operations.filter(toMatcher(selector));
    if (matches.length === 0 && !isMethod(selector)) {
      const known = operations.flatMap(({ name, path, tags = [] }) => [name, path, ...tags]);
      throw new UsageError(
        `${setting}: "${selector}" names no operation of the document.${didYouMean(selector, known)}`,
      );
    }
    for (const operation of matches) {
      selected.add(operation);
    }
  }
  return selected;
}

const isMethod = (text: string): boolean =>
  /^(GET|PUT|POST|DELETE|OPTIONS|HEAD|PATCH|TRACE|QUERY)$/i.test(text);

function toMatcher(selector: string): (operation: Operation) => boolean {
  const [, method, glob] = /^(?:([A-Za-z]+) +)?([/*].*)$/.exec(selector) ?? [];
  if (glob !== undefined) {
    const fitsGlob = picomatch(glob.replace(/[()|+]/g, "\\$&"), GLOB_OPTIONS);
    const fitsPath = (path: string): boolean => path === glob || fitsGlob(path);
    return (operation) =>
      fitsPath(operation.path) &&
      (method === undefined || method.toUpperCase() === operation.method);
  }
  if (selector.startsWith("tag:")) {
    return ({ tags = [] }) => tags.includes(selector.slice("tag:".length));
  }
  return ({ method: own, name, tags = [] }) =>
    own === selector.toUpperCase() || name === selector || tags.includes(selector);
}
