import { memoize } from "../data/collections.ts";
import { type Constraint, constraintsBelow } from "../schema/constraints.ts";
import { admits } from "../schema/types.ts";
import type { Parameter, RequestBody } from "../spec/document.ts";
import type { Schema } from "../spec/schema.ts";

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
  (element: Element): Constraint => ({
    pointer: `${element.pointer}/required`,
    keyword: "required",
  }),
);

/**
 * Whether no text can break this `type`. Any text is a string, or a list of one item, and a server
 * ignores a text where it expects an object.
 */
export function isTypeOfAnyText({
  keyword,
  schema = {},
}: Pick<Constraint, "keyword" | "schema">): boolean {
  return (
    keyword === "type" &&
    (admits(schema, "string") || admits(schema, "array") || admits(schema, "object"))
  );
}

export function listRootSchemas(element: Element): Schema[] {
  if (isParameter(element)) {
    return [element.schema];
  }
  return [...new Set(element.content.map(({ schema }) => schema))];
}

/** A request without a path parameter goes to another route, so its presence is no constraint. */
export function mustBePresent(element: Element): boolean {
  const isInPath = isParameter(element) && element.in === "path";
  return element.required && !isInPath;
}

export function listElementConstraints(element: Element): Constraint[] {
  return [
    ...(mustBePresent(element) ? [getPresenceConstraint(element)] : []),
    ...constraintsBelow(listRootSchemas(element)),
  ];
}
