import { percentDecode, pointerSteps } from "../../data/pointer.ts";
import { didYouMean } from "../../data/suggest.ts";
import { isObject } from "../../data/values.ts";
import { InputError } from "../../model/errors.ts";
import type { Warn } from "../../model/report.ts";
import type { SourceFile } from "../files/source-file.ts";
import { Node } from "../node.ts";
import { readFlag } from "../read-context.ts";

const ACTION_KEYS = ["target", "description", "update", "copy", "remove", "$ref"];

/** One action of an overlay. `target` and `source` hold JSONPath expressions. */
export type Action =
  | { readonly kind: "remove"; readonly target: Node }
  | { readonly kind: "update"; readonly target: Node; readonly update: Node }
  | { readonly kind: "copy"; readonly target: Node; readonly source: Node };

export interface OverlayContext {
  readonly overlay: SourceFile;
  readonly warn: Warn;
  /** An error with the place of the node. */
  refuse(problem: string, at: Node): InputError;
}

export function readActions(context: OverlayContext): Action[] {
  const { root, name } = context.overlay;
  const version = root.text("overlay");
  if (version === undefined) {
    const problem = root.exists ? 'it has no "overlay" key' : "it is empty";
    throw new InputError(`${name} is not an OpenAPI Overlay: ${problem}.`);
  }
  if (!/^\s*v?1(\.|\s*$)/.test(version)) {
    throw context.refuse(`Overlay ${version} is not supported; 1.x is`, root.child("overlay"));
  }
  const actions = root.child("actions");
  if (!Array.isArray(actions.value)) {
    throw context.refuse('"actions" must be a list', actions);
  }
  return actions.items().flatMap((action) => readAction(action, context) ?? []);
}

function readAction(action: Node, context: OverlayContext): Action | undefined {
  const { warn, refuse } = context;
  if (!isObject(action.value)) {
    throw refuse("An action must be a map", action);
  }
  const fields = action.get("$ref") === undefined ? action : findReusedFields(action, context);
  warnOfUnknownKeys(fields, warn);
  const target = requireExpression(action, "target", context);
  if (readFlag(fields, "remove", warn)) {
    return { kind: "remove", target };
  }
  const update = fields.child("update");
  if (fields.get("copy") !== undefined) {
    if (update.exists) {
      throw refuse('An action cannot have both "update" and "copy"', fields);
    }
    return { kind: "copy", target, source: requireExpression(fields, "copy", context) };
  }
  if (update.value !== undefined) {
    return { kind: "update", target, update };
  }
  warn('An action without "update", "copy" or "remove: true" changes nothing.', action.pointer);
  return undefined;
}

function requireExpression(holder: Node, key: string, { refuse }: OverlayContext): Node {
  const node = holder.child(key);
  if (typeof node.value !== "string") {
    throw refuse(`"${key}" must be a JSONPath expression, such as $.paths['/pots'].get`, node);
  }
  return new Node(node.value.trim(), node.pointer);
}

function findReusedFields(action: Node, { overlay, refuse }: OverlayContext): Node {
  const reference = action.text("$ref") ?? "";
  const fields = [...pointerSteps(percentDecode(reference)), "fields"].reduce(
    (holder, step) => holder.child(step),
    overlay.root,
  );
  if (!reference.startsWith("#/") || !isObject(fields.value)) {
    throw refuse(`"${reference}" leads to no reusable action with "fields"`, action.child("$ref"));
  }
  return fields;
}

function warnOfUnknownKeys(action: Node, warn: Warn): void {
  for (const [key, { pointer }] of action.entries()) {
    if (!ACTION_KEYS.includes(key) && !key.startsWith("x-")) {
      warn(
        `"${key}" is no key of an action, and is ignored.${didYouMean(key, ACTION_KEYS)}`,
        pointer,
      );
    }
  }
}
