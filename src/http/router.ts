import { getOrPut, memoize } from "../data/collections.ts";
import { percentDecode } from "../data/pointer.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { splitPathKey, templateParts } from "../spec/path-template.ts";

interface Branch {
  readonly literals: Map<string, Branch>;
  readonly templates: Map<string, Branch>;
  isRoute: boolean;
}

const newBranch = (): Branch => ({ literals: new Map(), templates: new Map(), isRoute: false });

/** Stands for every placeholder, since their names mean nothing to a router. */
const shapeOf = (segment: string): string => segment.replace(/\{[^}]+\}/g, "{_}");
const segmentsOf = (path: string): string[] => splitPathKey(path).route.split("/").slice(1);
const fixedLength = (shape: string): number => shape.replaceAll("{_}", "").length;

const treeOf = memoize((document: ApiDocument): Branch => {
  const root = newBranch();
  for (const { path } of document.operations) {
    let branch = root;
    for (const shape of segmentsOf(path).map(shapeOf)) {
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

/** Whether a path that was made for the operation also fits another route that a server may prefer. */
export function reachesOtherRoute(document: ApiDocument, operation: Operation, path: string): boolean {
  const own = segmentsOf(operation.path).map(shapeOf);
  const sent = path.split("/").slice(1).map(percentDecode);
  const search = (branch: Branch, depth: number, isPreferred: boolean): boolean => {
    const [text, shape] = [sent[depth], own[depth] ?? ""];
    if (text === undefined) return branch.isRoute && isPreferred;
    const isOwnFixed = !shape.includes("{_}");
    const literal = branch.literals.get(text);
    if (literal && search(literal, depth + 1, isPreferred || !isOwnFixed)) return true;
    return [...branch.templates].some(([other, below]) => {
      const isVaguer = isOwnFixed || fixedLength(other) < fixedLength(shape);
      if ((isVaguer && !isPreferred) || splitsOf(other, text).length === 0) return false;
      return search(below, depth + 1, isPreferred || fixedLength(other) > fixedLength(shape));
    });
  };
  return search(treeOf(document), 0, false);
}
