import { isContainer, isObject } from "../../../data/values.ts";
import { readReference, type Steps, type WrittenDocument } from "./written-document.ts";

/** A `$ref`, and where it leads. */
export interface Reference {
  /** The object that has the `$ref`. */
  readonly at: Steps;
  readonly target: Steps;
}

/** What requests and answers use of a document. */
export interface SchemaUses {
  /** The objects that bear on a request. They count by identity, so YAML aliases are among them. */
  readonly ofRequests: ReadonlySet<unknown>;
  /** The references that an answer leads to. */
  readonly answerReferences: readonly Reference[];
  readonly allReferences: readonly Reference[];
}

type Visit = (node: object, steps: Steps) => boolean;

/** Visits each object below the starts once, by way of references too, for as long as `visit` says so. */
function walk(document: WrittenDocument, starts: readonly Steps[], visit: Visit): void {
  const seen = new Set<unknown>();
  const pending = [...starts];
  for (let steps = pending.pop(); steps; steps = pending.pop()) {
    const node = document.get(steps);
    if (!isContainer(node) || seen.has(node) || !visit(node, steps)) {
      continue;
    }
    seen.add(node);
    const target = isObject(node) ? readReference(node.$ref) : undefined;
    for (const next of [...document.listChildren(steps), ...(target ? [target] : [])]) {
      pending.push(next);
    }
  }
}

function listReferences(document: WrittenDocument, starts: readonly Steps[]): Reference[] {
  const references: Reference[] = [];
  walk(document, starts, (node, at) => {
    const target = isObject(node) ? readReference(node.$ref) : undefined;
    if (target !== undefined) {
      references.push({ at, target });
    }
    return true;
  });
  return references;
}

export function findSchemaUses(document: WrittenDocument): SchemaUses {
  const ofRequests = new Set<unknown>();
  const responses: Steps[] = [];
  let mayUseAny = false;
  const visit: Visit = (node, steps) => {
    const [holder, key] = steps.slice(-2);
    if (key === "responses" && holder !== "properties") {
      responses.push(steps);
      return false;
    }
    if (holder === "properties" && isObject(node) && node.readOnly === true) {
      return false;
    }
    ofRequests.add(node);
    // Another file, an anchor or a discriminator may lead to any named schema.
    const isOpaque = isObject(node) && typeof node.$ref === "string" && !readReference(node.$ref);
    mayUseAny ||=
      isOpaque ||
      (isObject(node) && node.discriminator !== undefined && !node.oneOf && !node.anyOf);
    return true;
  };
  walk(document, [["paths"], ["webhooks"]], visit);
  if (mayUseAny) {
    walk(document, document.listChildren(document.schemas), visit);
  }
  return {
    ofRequests,
    answerReferences: listReferences(document, responses),
    allReferences: listReferences(document, [[]]),
  };
}
