import { memoize } from "../data/collections.ts";
import { carriesJson } from "../http/styles.ts";
import { type Constraint, constraintsBelow } from "../schema/constraints.ts";
import { admits } from "../schema/types.ts";
import type { Parameter, RequestBody } from "../spec/document.ts";
import { classifyMediaType } from "../spec/media-types.ts";
import type { Schema } from "../spec/schema.ts";
import { listJsonContent } from "./form-wire.ts";

/** A part of a request that has constraints of its own. */
export type Element = Parameter | RequestBody;

/** Both types are public, and users may build them, so neither can be given a tag of its own. */
export function isParameter(element: Element | undefined): element is Parameter {
  return element !== undefined && "in" in element;
}

export function describeElement(element: Element): string {
  return isParameter(element) ? `${element.in} parameter ${element.name}` : "request body";
}

export const getPresenceConstraint = memoize(
  (element: Element): Constraint => ({ pointer: `${element.pointer}/required`, keyword: "required" }),
);

/**
 * Whether no text can break this `type`. Any text is a string, or a list of one item, and a server ignores a text
 * where it expects an object.
 */
export function isTypeOfAnyText({ keyword, schema = {} }: Pick<Constraint, "keyword" | "schema">): boolean {
  return keyword === "type" && (admits(schema, "string") || admits(schema, "array") || admits(schema, "object"));
}

function listRootSchemas(element: Element): Schema[] {
  if (isParameter(element)) return [element.schema];
  return [...new Set(element.content.map(({ schema }) => schema))];
}

/** A request without a path parameter goes to another route, so its presence is no constraint. */
function mustBePresent(element: Element): boolean {
  const isInPath = isParameter(element) && element.in === "path";
  return element.required && !isInPath;
}

function isOnlyText(element: Element): boolean {
  if (isParameter(element)) return !carriesJson(element);
  return !element.content.some(({ name }) => ["json", "jwt"].includes(classifyMediaType(name)));
}

export function listElementConstraints(element: Element): Constraint[] {
  return [
    ...(mustBePresent(element) ? [getPresenceConstraint(element)] : []),
    ...constraintsBelow(listRootSchemas(element)),
  ];
}

function tally(roots: readonly Schema[]): { all: number; typesOfText: number } {
  const constraints = constraintsBelow(roots);
  return { all: constraints.length, typesOfText: constraints.filter(isTypeOfAnyText).length };
}

const tallyOne = memoize((root: Schema) => tally([root]));

/** A form is text, but the types inside its JSON parts can be broken. */
function countTypesInJson(element: Element): number {
  const media = isParameter(element) ? [element.wholeQuery ?? []].flat() : element.content;
  const inJson = constraintsBelow(media.flatMap(listJsonContent));
  if (inJson.length === 0) return 0;
  const counted = new Set(constraintsBelow(listRootSchemas(element)));
  return inJson.filter((constraint) => isTypeOfAnyText(constraint) && counted.has(constraint)).length;
}

export const countConstraints = memoize((element: Element): { breakable: number; unbreakable: number } => {
  const [root, ...others] = listRootSchemas(element);
  const { all, typesOfText } = root && others.length === 0 ? tallyOne(root) : tally(listRootSchemas(element));
  const unbreakable = isOnlyText(element) ? typesOfText - countTypesInJson(element) : 0;
  return { breakable: Number(mustBePresent(element)) + all - unbreakable, unbreakable };
});
