import { getOrPut } from "../../data/collections.ts";
import { type Draft, ignoresRefSiblings, parseDraft } from "../drafts.ts";
import type { Node } from "../node.ts";
import { walkMaps } from "../walk.ts";
import { resolveAddress } from "./address.ts";

/**
 * The name under which `$recursiveAnchor` is kept among the dynamic anchors, none of which can have
 * it.
 */
export const RECURSIVE_ANCHOR = "";

/** A file, or a schema with an `$id`: the base of the references inside it. */
export interface SchemaResource {
  readonly root: Node;
  readonly url: URL;
  readonly anchors: Map<string, Node>;
  /** A name has several where a document writes generic schemas without `$id`. */
  readonly dynamicAnchors: Map<string, Node[]>;
}

/** What a schema inherits from the maps around it. */
export interface Surroundings {
  /** The innermost resource that it is in. */
  readonly resource: SchemaResource;
  /** What the nearest `$schema` names. */
  readonly draft: Draft | undefined;
}

export interface Resources {
  readonly whole: SchemaResource;
  readonly byUrl: ReadonlyMap<string, SchemaResource>;
  readonly byRoot: ReadonlyMap<Node, SchemaResource>;
  /** The surroundings of a map of this file. */
  around(map: unknown): Surroundings;
}

export function indexResources(root: Node, fileUrl: URL): Resources {
  const ownName = root.text("$self") ?? readId(root, parseDraft(root.text("$schema")));
  const whole = createResource(root, (ownName && resolveAddress(ownName, fileUrl)) || fileUrl);
  const outermost: Surroundings = { resource: whole, draft: undefined };
  const byUrl = new Map<string, SchemaResource>([[whole.url.href, whole]]);
  const byMap = new Map<unknown, Surroundings>();
  walkMaps(root, outermost, (node, outer) => {
    const draft = parseDraft(node.text("$schema")) ?? outer.draft;
    const id = node === root ? undefined : readId(node, draft);
    const url = resolveId(id, outer.resource.url);
    const resource = url ? createResource(node, url) : outer.resource;
    if (url && !byUrl.has(url.href)) {
      byUrl.set(url.href, resource);
    }
    noteAnchors(resource, node, id);
    const inner =
      resource === outer.resource && draft === outer.draft ? outer : { resource, draft };
    if (inner !== outermost) {
      byMap.set(node.value, inner);
    }
    return inner;
  });
  const byRoot = new Map([...byUrl.values()].map((resource) => [resource.root, resource]));
  return { whole, byUrl, byRoot, around: (map) => byMap.get(map) ?? outermost };
}

function createResource(root: Node, url: URL): SchemaResource {
  return { root, url, anchors: new Map(), dynamicAnchors: new Map() };
}

/** An `$id` that is only a fragment names an anchor, and starts no resource. */
function resolveId(id: string | undefined, base: URL): URL | undefined {
  return id && !id.startsWith("#") ? resolveAddress(id, base) : undefined;
}

function readId(node: Node, draft: Draft | undefined): string | undefined {
  if (draft !== undefined && ignoresRefSiblings(draft) && node.text("$ref") !== undefined) {
    return undefined;
  }
  return node.text("$id") ?? (draft === 4 ? node.text("id") : undefined);
}

function noteAnchors(resource: SchemaResource, node: Node, id: string | undefined): void {
  const dynamicName = node.text("$dynamicAnchor");
  // Before `$anchor`, JSON Schema wrote one as `$id: "#name"`.
  for (const name of [node.text("$anchor"), dynamicName, id?.split("#")[1]]) {
    if (name && !resource.anchors.has(name)) {
      resource.anchors.set(name, node);
    }
  }
  const name = node.get("$recursiveAnchor") === true ? RECURSIVE_ANCHOR : dynamicName;
  if (name !== undefined) {
    getOrPut(resource.dynamicAnchors, name, (): Node[] => []).push(node);
  }
}
