import { memoize } from "../data/collections.ts";
import { carriesJson } from "../http/styles.ts";
import { type Constraint, constraintsBelow } from "../schema/constraints.ts";
import { stringFormat } from "../schema/formats.ts";
import { memoizeOnSchema } from "../schema/memoize-on-schema.ts";
import { matchesEverything } from "../schema/pattern/matches-everything.ts";
import { compilePattern } from "../schema/pattern/pattern.ts";
import { findVisibleConstraints } from "../schema/visible-constraints.ts";
import type { MediaType } from "../spec/document.ts";
import { classifyMediaType } from "../spec/media-types.ts";
import type { Schema } from "../spec/schema.ts";
import { isFileContent, ONLY_A_FILE } from "./body-wire.ts";
import {
  type Element,
  getPresenceConstraint,
  isParameter,
  isTypeOfAnyText,
  listRootSchemas,
  mustBePresent,
} from "./element.ts";
import { listJsonContent } from "./form-wire.ts";
import { NO_TYPES } from "./refusals.ts";

// This file works out from the document alone which constraints no case can break. They are counted
// apart, so that the coverage says how much is left that could be tested.

const MATCHES_EVERYTHING = "The pattern matches every string.";
const NO_WRONG_VALUE = "Servers agree on no value that breaks this format.";

export interface ConstraintTally {
  /** The number of all constraints. */
  readonly total: number;
  /** Those that the document alone does not show to be unbreakable. */
  readonly candidates: readonly Constraint[];
}

export const tallyConstraints = memoize((element: Element): ConstraintTally => {
  const { total, candidates } = tallySchemas(element);
  const isTypeInText = createTextTypeTest(element);
  const presence = mustBePresent(element) ? [getPresenceConstraint(element)] : [];
  return {
    total: presence.length + total,
    candidates: [...presence, ...candidates.filter((constraint) => !isTypeInText(constraint))],
  };
});

/** Gives the reason for each constraint of the element that is not a candidate. */
export function explainUnbreakable(element: Element): Map<Constraint, string> {
  const reasons = new Map<Constraint, string>();
  const explain = (constraints: Iterable<Constraint>, reason: string): void => {
    for (const constraint of constraints) {
      reasons.set(constraint, reason);
    }
  };
  const all = constraintsBelow(listRootSchemas(element));
  const { hiddenSchemas, hiddenConstraints } = findVisibleConstraints(listJudgedSchemas(element));
  // A later reason replaces an earlier one. Whatever gets no other is under a file's schema.
  explain(all, ONLY_A_FILE);
  for (const reason of new Set(hiddenSchemas.values())) {
    const roots = [...hiddenSchemas.keys()].filter(
      (schema) => hiddenSchemas.get(schema) === reason,
    );
    explain(constraintsBelow(roots), reason);
  }
  for (const [constraint, reason] of hiddenConstraints) {
    reasons.set(constraint, reason);
  }
  for (const constraint of all) {
    const reason = whyNoValueBreaks(constraint);
    if (reason !== undefined) {
      reasons.set(constraint, reason);
    }
  }
  explain(all.filter(createTextTypeTest(element)), NO_TYPES.reason);
  for (const candidate of tallyConstraints(element).candidates) {
    reasons.delete(candidate);
  }
  return reasons;
}

/** The schemas by which a server can judge the element. Any bytes are valid as a file. */
function listJudgedSchemas(element: Element): Schema[] {
  if (isParameter(element)) {
    return [element.schema];
  }
  return [
    ...new Set(
      element.content.filter((media) => !isFileContent(media)).map(({ schema }) => schema),
    ),
  ];
}

function tallySchemas(element: Element): ConstraintTally {
  const roots = listRootSchemas(element);
  const judged = listJudgedSchemas(element);
  const [only] = judged;
  return only && roots.length === 1 ? tallyOneSchema(only) : tally(roots, judged);
}

const tallyOneSchema = memoizeOnSchema((root: Schema) => tally([root], [root]));

function tally(roots: readonly Schema[], judged: readonly Schema[]): ConstraintTally {
  const all = constraintsBelow(roots);
  const { visible } = findVisibleConstraints(judged);
  const isCandidate = (constraint: Constraint): boolean =>
    visible.has(constraint) && !whyNoValueBreaks(constraint);
  return { total: all.length, candidates: all.filter(isCandidate) };
}

function whyNoValueBreaks({ keyword, schema }: Constraint): string | undefined {
  if (keyword === "pattern") {
    const { root } = compilePattern(schema?.pattern ?? "");
    return root && matchesEverything(root) ? MATCHES_EVERYTHING : undefined;
  }
  const format = keyword === "format" ? stringFormat(schema?.format) : undefined;
  return format && format.lenient === undefined ? NO_WRONG_VALUE : undefined;
}

function createTextTypeTest(element: Element): (constraint: Constraint) => boolean {
  const jsonSchemas = listJsonSchemas(element);
  if (jsonSchemas.length === 0) {
    return isTypeOfAnyText;
  }
  if (listRootSchemas(element).every((root) => jsonSchemas.includes(root))) {
    return () => false;
  }
  const inJson = new Set(constraintsBelow(jsonSchemas));
  return (constraint) => isTypeOfAnyText(constraint) && !inJson.has(constraint);
}

/** The schemas whose values travel as JSON. A form is text, but it may have JSON parts. */
function listJsonSchemas(element: Element): Schema[] {
  if (isParameter(element)) {
    if (carriesJson(element)) {
      return [element.schema];
    }
    return element.wholeQuery ? listJsonContent(element.wholeQuery) : [];
  }
  const isJson = ({ name }: MediaType): boolean =>
    ["json", "jwt"].includes(classifyMediaType(name));
  return element.content.flatMap((media) =>
    isJson(media) ? [media.schema] : listJsonContent(media),
  );
}
