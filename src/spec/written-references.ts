import type { DocumentFiles } from "./files/document-files.ts";
import { Node } from "./node.ts";
import type { References } from "./references.ts";
import { walkMaps } from "./walk.ts";

/** A `$ref`, and the map that it stands in. */
export interface WrittenReference {
  readonly reference: string;
  readonly from: Node;
}

/**
 * Whether the value in a discriminator's `mapping` is the name of a schema, rather than a
 * reference.
 */
export function isSchemaName(mapped: string): boolean {
  return /^[\w.-]+$/.test(mapped) && !/\.(json|ya?ml)$/.test(mapped);
}

export function findReferences(root: Node): WrittenReference[] {
  const found: WrittenReference[] = [];
  walkMaps(root, undefined, (node) => {
    const reference = node.get("$ref") ?? node.get("$dynamicRef");
    if (typeof reference === "string") {
      found.push({ reference, from: node });
    }
    if (node.get("discriminator") === undefined) {
      return;
    }
    for (const [, { value, pointer }] of node.child("discriminator").child("mapping").entries()) {
      if (typeof value !== "string" || isSchemaName(value)) {
        continue;
      }
      found.push({ reference: value, from: new Node({ $ref: value }, pointer) });
    }
  });
  return found;
}

/**
 * References are resolved without waiting, so whatever they may need from the network is fetched
 * beforehand.
 */
export async function downloadReferenced(
  files: DocumentFiles,
  references: References,
): Promise<void> {
  const searchedFiles = new Set<unknown>();
  // For a remote file that is missing, `find` gives a reason in place of a node, and puts the file
  // on the wanted list.
  const isUnresolved = ({ reference, from }: WrittenReference): boolean =>
    typeof references.find(reference, from) === "string";
  let unresolved: WrittenReference[] = [];
  do {
    unresolved = unresolved.filter(isUnresolved);
    for (const file of files.all()) {
      if (searchedFiles.has(file)) {
        continue;
      }
      unresolved = unresolved.concat(findReferences(file.root).filter(isUnresolved));
      searchedFiles.add(file);
    }
  } while (await files.downloadWanted());
}
