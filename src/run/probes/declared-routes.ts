import { getOrPut, groupBy, memoize } from "../../data/collections.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import { splitPathKey } from "../../spec/path-template.ts";

/** A parameter with such a name often takes the whole rest of a path, slashes and all. */
const TAKES_REST_OF_PATH = /^\{.*(path|file|ref|key|proxy|[*+]).*\}$/i;

/** One segment in the tree of a document's paths. All templates at one place share a node. */
class RouteNode {
  readonly literals = new Map<string, RouteNode>();
  template: RouteNode | undefined;
  /** The methods of the paths that end here. */
  readonly methods = new Set<string>();
  /** Those among them whose last parameter may take further segments. */
  readonly methodsBelow = new Set<string>();
}

const groupByPath = memoize(({ operations }: ApiDocument) =>
  groupBy(operations, ({ path }) => path),
);

export function listOperationsOfPath(document: ApiDocument, path: string): readonly Operation[] {
  return groupByPath(document).get(path) ?? [];
}

/** Another template may take the same URL, as `/users/{id}` takes `/users/me`. */
export function findDeclaredMethods(document: ApiDocument, path: string): Set<string> {
  const methods: string[] = [];
  let nodes = [buildRouteTree(document)];
  for (const segment of listSegments(path)) {
    methods.push(...nodes.flatMap(({ methodsBelow }) => [...methodsBelow]));
    nodes = nodes
      .flatMap(({ literals, template }) => [literals.get(segment), template])
      .filter((node) => node !== undefined);
  }
  return new Set([...methods, ...nodes.flatMap((node) => [...node.methods])]);
}

const buildRouteTree = memoize(({ operations }: ApiDocument): RouteNode => {
  const root = new RouteNode();
  for (const { method, path } of operations) {
    const segments = listSegments(path);
    const node = segments.reduce(findOrAddChild, root);
    node.methods.add(method);
    if (TAKES_REST_OF_PATH.test(segments.at(-1) ?? "")) {
      node.methodsBelow.add(method);
    }
  }
  return root;
});

function findOrAddChild(parent: RouteNode, segment: string): RouteNode {
  if (!segment.includes("{")) {
    return getOrPut(parent.literals, segment, () => new RouteNode());
  }
  parent.template ??= new RouteNode();
  return parent.template;
}

function listSegments(path: string): string[] {
  return splitPathKey(path).route.split("/").filter(Boolean);
}
