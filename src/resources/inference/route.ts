import { merge } from "../../schema/merge.ts";
import type { Operation, Parameter } from "../../spec/document.ts";
import { findRoute, splitPathKey, templateParts } from "../../spec/path-template.ts";

/** The keys that stand side by side in a path, with the words before them. */
export interface RouteStep {
  /** The path up to here, with `{}` for each key, since operations give one key different names. */
  readonly shape: string;
  /** The path up to here, as the operation spells it. */
  readonly template: string;
  readonly literals: readonly string[];
  readonly parameters: readonly Parameter[];
}

/** An operation's path, cut into the items that it names. */
export interface Route {
  readonly operation: Operation;
  readonly shape: string;
  readonly steps: readonly RouteStep[];
  /** The words after the last step. */
  readonly tail: readonly string[];
}

type PathToken =
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "key"; readonly parameter: Parameter };

const FORMAT_SUFFIX = /\.(json|xml)$/i;

/** The routes of the operations that can be read. Generation reports the others. */
export function readRoutes(operations: readonly Operation[]): Route[] {
  const tokensByOperation = new Map<Operation, PathToken[]>();
  for (const operation of operations) {
    try {
      tokensByOperation.set(operation, tokenise(operation));
    } catch {}
  }
  const itemTemplates = new Set([...tokensByOperation.values()].flatMap(listItemTemplates));
  return [...tokensByOperation].map(([operation, tokens]) =>
    buildRoute(operation, tokens, itemTemplates),
  );
}

/** The shape of a path that a user wrote. */
export function toShape(path: string): string {
  const pieces = templateParts(splitPathKey(path).route).flatMap((part, index) =>
    index % 2 === 1 ? ["{}"] : splitLiterals(part),
  );
  return `/${pieces.join("/")}`;
}

function splitLiterals(text: string): string[] {
  return text
    .replace(FORMAT_SUFFIX, "")
    .split(/[/:()']/)
    .map((piece) => piece.replace(/^[.,;=-]+|[.,;=-]+$/g, ""))
    .filter((piece) => piece !== "");
}

function tokenise(operation: Operation): PathToken[] {
  return templateParts(findRoute(operation)).flatMap((part, index): PathToken[] => {
    if (index % 2 === 0) {
      return splitLiterals(part).map((text) => ({ kind: "literal", text }));
    }
    const parameter = operation.parameters.find(
      ({ name, in: location }) => location === "path" && name === part,
    );
    if (parameter === undefined || isChoice(parameter)) {
      return [{ kind: "literal", text: `{${part}}` }];
    }
    return [{ kind: "key", parameter }];
  });
}

/** A parameter with listed values picks a fixed part of the API, and no stored item. */
function isChoice({ schema }: Parameter): boolean {
  const merged = merge(schema);
  return merged.enum !== undefined || merged.const !== undefined || merged.type === "boolean";
}

function spell(tokens: readonly PathToken[], spellKey: (parameter: Parameter) => string): string {
  const pieces = tokens.map((token) =>
    token.kind === "literal" ? token.text : spellKey(token.parameter),
  );
  return `/${pieces.join("/")}`;
}

const spellShape = (tokens: readonly PathToken[]): string => spell(tokens, () => "{}");

const spellTemplate = (tokens: readonly PathToken[]): string =>
  spell(tokens, ({ name }) => `{${name}}`);

/** The starts of a path that end with a key, and with no further key after it. */
function listItemTemplates(tokens: readonly PathToken[]): string[] {
  return tokens.flatMap((token, index) => {
    const endsItem = token.kind === "key" && tokens[index + 1]?.kind !== "key";
    return endsItem ? [spellTemplate(tokens.slice(0, index + 1))] : [];
  });
}

/**
 * Keys side by side belong to one item, as in `/{owner}/{repo}`, unless the first also names an
 * item alone.
 */
function buildRoute(
  operation: Operation,
  tokens: readonly PathToken[],
  itemTemplates: ReadonlySet<string>,
): Route {
  const steps: RouteStep[] = [];
  let literals: string[] = [];
  let parameters: Parameter[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.kind === "literal") {
      literals.push(token.text);
      continue;
    }
    parameters.push(token.parameter);
    const start = tokens.slice(0, index + 1);
    const template = spellTemplate(start);
    if (!itemTemplates.has(template)) {
      continue;
    }
    steps.push({ shape: spellShape(start), template, literals, parameters });
    literals = [];
    parameters = [];
  }
  return { operation, shape: spellShape(tokens), steps, tail: literals };
}

/** The shape of the collection that holds a step's items. */
export function toCollectionShape({ shape, parameters }: RouteStep): string {
  return shape.slice(0, -"/{}".length * parameters.length);
}
