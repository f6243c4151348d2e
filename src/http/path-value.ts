import { compilePattern } from "../schema/pattern/pattern.ts";
import type { Parameter } from "../spec/document.ts";
import { fillWildcards } from "../spec/placeholder.ts";

/** A server would resolve these, and so leave the operation's route. */
const isUnsafeSegment = (segment: string): boolean => /^(\.|%2e){0,2}$/i.test(segment);

/**
 * The segments that a path parameter's text is sent as. Only a resource name, or an expression that
 * takes slashes, has several. A text that is no whole name, such as a bare id, stands for each
 * wildcard, so that no value leads to another route.
 */
export function splitPathValue({ resourceName, routePattern }: Parameter, text: string): string[] {
  const segments = text.split("/");
  if (resourceName === undefined) {
    const takesSlashes = routePattern !== undefined && fitsRoutePattern(routePattern, text);
    return takesSlashes && !segments.some(isUnsafeSegment) ? segments : [text];
  }
  if (segments.some(isUnsafeSegment)) {
    return fillWildcards(resourceName, text);
  }
  return fitsResourceName(resourceName, segments) ? segments : fillWildcards(resourceName, text);
}

/** The value as the server reads it: `kilns/k7` for the bare id `k7`. */
export function completePathValue(parameter: Parameter, value: unknown): unknown {
  return parameter.resourceName === undefined || typeof value !== "string"
    ? value
    : splitPathValue(parameter, value).join("/");
}

export function fitsRoutePattern(routePattern: string, text: string): boolean {
  return compilePattern(routePattern).match(text) !== "no";
}

function fitsResourceName(resourceName: string, segments: readonly string[]): boolean {
  const wanted = resourceName.split("/");
  const hasLength =
    wanted.at(-1) === "**" ? segments.length >= wanted.length : segments.length === wanted.length;
  return hasLength && wanted.every((word, i) => word.startsWith("*") || word === segments[i]);
}
