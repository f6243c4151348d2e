import { getOrPut, memoize, memoizeText } from "../data/collections.ts";
import { percentDecode } from "../data/pointer.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { splitPathKey, templateParts } from "../spec/path-template.ts";

interface Branch {
  readonly literals: Map<string, Branch>;
  readonly templates: Map<string, Branch>;
  isRoute: boolean;
}

const newBranch = (): Branch => ({ literals: new Map(), templates: new Map(), isRoute: false });

/** The segments of a path, with `{_}` for every placeholder, since their names mean nothing to a router. */
const shapesOf = memoizeText((path: string): readonly string[] =>
  splitPathKey(path)
    .route.replace(/\{[^{}]+\}/g, "{_}")
    .split("/")
    .slice(1),
);
const fixedLength = (shape: string): number => shape.replaceAll("{_}", "").length;

const treeOf = memoize((document: ApiDocument): Branch => {
  const root = newBranch();
  for (const { path } of document.operations) {
    let branch = root;
    for (const shape of shapesOf(path)) {
      branch = getOrPut(shape.includes("{_}") ? branch.templates : branch.literals, shape, newBranch);
    }
    branch.isRoute = true;
  }
  return root;
});

const MOST_SPLITS = 200;

/** Every way in which a segment's text fills the placeholders of its template, none of them with nothing. */
export function splitsOf(template: string, text: string): string[][] {
  const [first = "", ...literals] = templateParts(template).filter((_, i) => i % 2 === 0);
  const found: string[][] = [];
  let steps = MOST_SPLITS * 50;
  const extend = (values: string[], start: number): void => {
    const literal = literals[values.length];
    if (literal === undefined) return void (start === text.length && found.push(values));
    const isLast = values.length === literals.length - 1;
    let end = isLast ? text.length - literal.length : start + 1;
    for (; end > start && end <= text.length && found.length < MOST_SPLITS && steps-- > 0; end++) {
      if (text.startsWith(literal, end)) extend([...values, text.slice(start, end)], end + literal.length);
    }
  };
  if (text.startsWith(first)) extend([], first.length);
  return found;
}

/** The other routes that a server may prefer to an operation's own, and that some values of its parameters would fit. */
export function rivalRoutes(document: ApiDocument, operation: Operation): readonly (readonly string[])[] {
  const own = shapesOf(operation.path);
  const rivals: string[][] = [];
  const search = (branch: Branch, way: string[], isPreferred: boolean): void => {
    const shape = own[way.length];
    if (shape === undefined) return void (branch.isRoute && isPreferred && rivals.push(way));
    const isFixed = !shape.includes("{_}");
    const literals = isFixed ? [shape] : branch.literals.keys();
    for (const literal of literals) {
      const below = branch.literals.get(literal);
      if (below) search(below, [...way, literal], isPreferred || !isFixed);
    }
    for (const [other, below] of branch.templates) {
      const gain = isFixed ? -1 : fixedLength(other) - fixedLength(shape);
      if (isPreferred || gain >= 0) search(below, [...way, other], isPreferred || gain > 0);
    }
  };
  search(treeOf(document), [], false);
  return rivals;
}

export function fitsRoute(path: string, route: readonly string[]): boolean {
  const sent = path.split("/").slice(1).map(percentDecode);
  return route.every((shape, i) =>
    shape.includes("{_}") ? splitsOf(shape, sent[i] ?? "").length > 0 : shape === sent[i],
  );
}
