import { memoize } from "../data/collections.ts";
import { carriesJson } from "../http/styles.ts";
import { type Constraint, constraintsBelow } from "../schema/constraints.ts";
import { admits } from "../schema/types.ts";
import type { Parameter, RequestBody } from "../spec/document.ts";
import { mediaKindOf } from "../spec/media-types.ts";
import type { Schema } from "../spec/schema.ts";
import { listJsonContent } from "./form-wire.ts";

/** A part of a request that has constraints of its own. */
export type Element = Parameter | RequestBody;

export function labelOf(element: Element): string {
  return "in" in element ? `${element.in} parameter ${element.name}` : "request body";
}

export const presenceOf = memoize(
  (element: Element): Constraint => ({ pointer: `${element.pointer}/required`, keyword: "required" }),
);

/** Whether it is a `type` that no text breaks: any text is a string, or a list of one, and a server ignores it for an object. */
export function isTypeOfAnyText({ keyword, schema = {} }: Pick<Constraint, "keyword" | "schema">): boolean {
  return keyword === "type" && (admits(schema, "string") || admits(schema, "array") || admits(schema, "object"));
}

const rootsOf = (element: Element): Schema[] =>
  "in" in element ? [element.schema] : [...new Set(element.content.map(({ schema }) => schema))];

const mustBePresent = (element: Element): boolean => element.required && !("in" in element && element.in === "path");

const isOnlyText = (element: Element): boolean =>
  "in" in element
    ? !carriesJson(element)
    : !element.content.some(({ name }) => ["json", "jwt"].includes(mediaKindOf(name)));

export function constraintsOf(element: Element): Constraint[] {
  return [...(mustBePresent(element) ? [presenceOf(element)] : []), ...constraintsBelow(rootsOf(element))];
}

function tally(roots: readonly Schema[]): { all: number; typesOfText: number } {
  const constraints = constraintsBelow(roots);
  return { all: constraints.length, typesOfText: constraints.filter(isTypeOfAnyText).length };
}

const tallyOne = memoize((root: Schema) => tally([root]));

/** A form is text, but the types inside its JSON parts can be broken. */
function countTypesInJson(element: Element): number {
  const media = "in" in element ? [element.wholeQuery ?? []].flat() : element.content;
  const inJson = constraintsBelow(media.flatMap(listJsonContent));
  if (inJson.length === 0) return 0;
  const counted = new Set(constraintsBelow(rootsOf(element)));
  return inJson.filter((constraint) => isTypeOfAnyText(constraint) && counted.has(constraint)).length;
}

export const countOf = memoize((element: Element): { breakable: number; unbreakable: number } => {
  const [root, ...others] = rootsOf(element);
  const { all, typesOfText } = root && others.length === 0 ? tallyOne(root) : tally(rootsOf(element));
  const unbreakable = isOnlyText(element) ? typesOfText - countTypesInJson(element) : 0;
  return { breakable: Number(mustBePresent(element)) + all - unbreakable, unbreakable };
});
