import type { Node } from "../node.ts";
import { walkMaps } from "../walk.ts";
import { resolveAddress } from "./address.ts";

/** A file, or a schema with an `$id`: the base of the references inside it. */
export interface Resource {
  readonly root: Node;
  readonly url: URL;
  readonly anchors: Map<string, Node>;
}

export interface Resources {
  readonly whole: Resource;
  readonly byUrl: ReadonlyMap<string, Resource>;
  readonly byRoot: ReadonlyMap<Node, Resource>;
  /** For each map with a reference, the innermost resource that it is in. */
  readonly around: ReadonlyMap<unknown, Resource>;
}

export function indexResources(root: Node, fileUrl: URL): Resources {
  const ownName = root.text("$self") ?? root.text("$id");
  const whole = { root, url: (ownName && resolveAddress(ownName, fileUrl)) || fileUrl, anchors: new Map() };
  const byUrl = new Map<string, Resource>([[whole.url.href, whole]]);
  const around = new Map<unknown, Resource>();
  walkMaps<Resource>(root, whole, (node, outer) => {
    const id = node === root ? undefined : node.text("$id");
    const url = id && !id.startsWith("#") ? resolveAddress(id, outer.url) : undefined;
    const resource = url ? { root: node, url, anchors: new Map() } : outer;
    if (url && !byUrl.has(url.href)) byUrl.set(url.href, resource);
    // Before `$anchor`, JSON Schema wrote one as `$id: "#name"`.
    for (const anchor of [node.text("$anchor"), node.text("$dynamicAnchor"), id?.split("#")[1]]) {
      if (anchor && !resource.anchors.has(anchor)) resource.anchors.set(anchor, node);
    }
    if ((node.get("$ref") ?? node.get("$dynamicRef")) !== undefined) around.set(node.value, resource);
    return resource;
  });
  const byRoot = new Map([...byUrl.values()].map((resource) => [resource.root, resource]));
  return { whole, byUrl, byRoot, around };
}
