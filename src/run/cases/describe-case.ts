import { memoize } from "../../data/collections.ts";
import { stringifyJson } from "../../data/json.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { isContainer, type JsonObject, own } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { describeElement, type Element, isParameter } from "../../proof/element.ts";
import type { Evidence } from "../../proof/ledger.ts";
import type { Constraint } from "../../schema/constraints.ts";
import type { BrokenConstraint } from "../report/run-report.ts";

const LONGEST_VALUE = 100;

const WORDS: Record<string, string> = {
  syntax: "the syntax of its media type",
  mediaType: "the listed media types",
};

function shortened(text: string): string {
  return text.length <= LONGEST_VALUE
    ? text
    : `${text.slice(0, LONGEST_VALUE)}… (${text.length} characters)`;
}

export const describeConstraint = memoize(
  ({ keyword, name, pointer, schema }: Constraint): BrokenConstraint => {
    const value = name ?? own(schema as JsonObject | undefined, keyword);
    // A keyword that holds a schema may lead back to itself.
    const isPlain =
      value !== undefined && (!isContainer(value) || ["enum", "const", "type"].includes(keyword));
    const spelled = isPlain
      ? [value].flat().map((item) => (isContainer(item) ? stringifyJson(item) : String(item)))
      : [];
    const text =
      spelled.length > 0
        ? `${keyword}: ${shortened(spelled.join(", "))}`
        : (own(WORDS, keyword) ?? keyword);
    return { keyword, text, pointer, place: null };
  },
);

/** The part of the request that a case is about, with its value. */
export function describeSent(testCase: TestCase, evidence: Evidence | undefined): string | null {
  if (evidence?.element === undefined) {
    return null;
  }
  const { element, place = "", constraints } = evidence;
  if (constraints[0]?.keyword === "mediaType") {
    return `request body as ${testCase.requestBodyMediaType}`;
  }
  const whole = valueIn(element, testCase);
  // A body that is stored as text has no parts to point at.
  const steps = isContainer(whole) ? pointerSteps(place) : [];
  const value = valueUnder(whole, steps);
  const where =
    steps.length === 0 ? describeElement(element) : `${describeElement(element)} ${place}`;
  if (value === undefined) {
    return `no ${where}`;
  }
  const isText = typeof value === "string" && value === testCase.body && !isParameter(element);
  return `${where} = ${shortened(isText ? value : stringifyJson(value))}`;
}

function valueIn(
  element: Element,
  { body, queryParams, pathParams, headers, cookie }: TestCase,
): unknown {
  if (!isParameter(element)) {
    return body ?? undefined;
  }
  const { name, in: location } = element;
  if (location === "query" || location === "path") {
    return own(location === "query" ? queryParams : pathParams, name);
  }
  return (location === "header" ? headers : cookie).find(({ key }) => key === name)?.value;
}
