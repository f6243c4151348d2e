import { getOrPut, memoize, memoizeText } from "../data/collections.ts";
import { percentDecode } from "../data/pointer.ts";
import { asList } from "../data/values.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { findRoute, splitPathKey, templateParts } from "../spec/path-template.ts";

/** One segment in the tree of a document's paths. */
interface Branch {
  /** The segments that lead to it, and its own. */
  readonly route: readonly string[];
  readonly literals: Map<string, Branch>;
  readonly templates: Map<string, Branch>;
  isRoute: boolean;
}

function createBranch(route: readonly string[]): Branch {
  return { route, literals: new Map(), templates: new Map(), isRoute: false };
}

/**
 * The segments of a path, with `{_}` for every placeholder, since their names mean nothing to a
 * router.
 */
const listSegmentShapes = memoizeText((path: string): readonly string[] =>
  splitPathKey(path)
    .route.replace(/\{[^{}]+\}/g, "{_}")
    .split("/")
    .slice(1),
);
const fixedLength = (shape: string): number => shape.replaceAll("{_}", "").length;

const buildRouteTree = memoize((document: ApiDocument): Branch => {
  const root = createBranch([]);
  for (const { path } of document.operations) {
    let branch = root;
    for (const shape of listSegmentShapes(path)) {
      const { route, literals, templates } = branch;
      const siblings = shape.includes("{_}") ? templates : literals;
      branch = getOrPut(siblings, shape, () => createBranch([...route, shape]));
    }
    branch.isRoute = true;
  }
  return root;
});

const MOST_SPLITS = 200;
const MOST_SPLIT_STEPS = 10_000;

/**
 * Every way in which a segment's text fills the placeholders of its template, none of them with
 * nothing.
 */
export function listSplits(template: string, text: string): string[][] {
  const [prefix = "", ...separators] = templateParts(template).filter((_, i) => i % 2 === 0);
  const found: string[][] = [];
  let stepsLeft = MOST_SPLIT_STEPS;
  const extend = (values: string[], start: number): void => {
    const separator = separators[values.length];
    if (separator === undefined) {
      if (start === text.length) {
        found.push(values);
      }
      return;
    }
    const isLast = values.length === separators.length - 1;
    const firstEnd = isLast ? text.length - separator.length : start + 1;
    if (firstEnd <= start) {
      return;
    }
    for (
      let end = firstEnd;
      end <= text.length && found.length < MOST_SPLITS && stepsLeft > 0;
      end++
    ) {
      stepsLeft--;
      if (text.startsWith(separator, end)) {
        extend([...values, text.slice(start, end)], end + separator.length);
      }
    }
  };
  if (text.startsWith(prefix)) {
    extend([], prefix.length);
  }
  return found;
}

/**
 * The other routes that a server may prefer to an operation's own, and that some values of its
 * parameters would fit.
 */
export function rivalRoutes(
  document: ApiDocument,
  operation: Operation,
): readonly (readonly string[])[] {
  const ownShapes = listSegmentShapes(findRoute(operation));
  const rivals: (readonly string[])[] = [];
  const search = (branch: Branch, isPreferred: boolean): void => {
    const ownShape = ownShapes[branch.route.length];
    if (ownShape !== undefined) {
      searchBelow(branch, ownShape, isPreferred);
    } else if (branch.isRoute && isPreferred) {
      rivals.push(branch.route);
    }
  };
  const searchBelow = (branch: Branch, ownShape: string, isPreferred: boolean): void => {
    const isTemplate = ownShape.includes("{_}");
    for (const literal of listFittingLiterals(branch, ownShape)) {
      search(literal, isPreferred || isTemplate);
    }
    // The first segment that differs decides which route a server prefers.
    for (const [shape, template] of branch.templates) {
      const advantage = compareTemplate(shape, ownShape);
      if (isPreferred || advantage >= 0) {
        search(template, isPreferred || advantage > 0);
      }
    }
  };
  search(buildRouteTree(document), false);
  return rivals;
}

function listFittingLiterals({ literals }: Branch, shape: string): Iterable<Branch> {
  return shape.includes("{_}") ? literals.values() : asList(literals.get(shape));
}

/**
 * Positive if a server prefers the template to the other segment, and negative if it prefers that
 * one. A literal segment beats a template, and a template with more fixed text beats one with less.
 */
function compareTemplate(template: string, other: string): number {
  if (template === other) {
    return 0;
  }
  return other.includes("{_}") ? fixedLength(template) - fixedLength(other) : -1;
}

export function fitsAnyRoute(path: string, routes: readonly (readonly string[])[]): boolean {
  const sent = path.split("/").slice(1).map(percentDecode);
  const fits = (shape: string, text = ""): boolean => {
    if (shape === "{_}") {
      return text !== "";
    }
    return shape.includes("{_}") ? listSplits(shape, text).length > 0 : shape === text;
  };
  return routes.some((route) => route.every((shape, i) => fits(shape, sent[i])));
}
