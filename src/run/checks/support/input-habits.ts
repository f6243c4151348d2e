import { pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { asList } from "../../../data/values.ts";
import { isParameter } from "../../../proof/element.ts";
import type { Constraint } from "../../../schema/constraints.ts";
import type { Habit } from "../check.ts";
import type { Exchange } from "../exchange.ts";
import { describeType } from "./describe-type.ts";

/** Two forgotten constraints may be chance. */
const FEWEST_CAUSES = 3;

/** The habits of a server that would explain why it takes a case, the widest first. */
export function listInputHabits(exchange: Exchange, constraint: Constraint): Habit[] {
  return listTitles(exchange, constraint).map((title) => ({ title, fewestCauses: FEWEST_CAUSES }));
}

function listTitles(exchange: Exchange, constraint: Constraint): string[] {
  const { element, place = "" } = exchange.evidence ?? {};
  if (element === undefined) {
    return [];
  }
  const isMissing = constraint.keyword === "required" && place === "";
  if (!isParameter(element)) {
    if (isMissing) {
      return ["The server accepts a request without its required body"];
    }
    const value = valueUnder(exchange.testCase.body, pointerSteps(place));
    if (constraint.keyword === "type" || value === null) {
      return [describeCoercion(value, constraint)];
    }
    return [describeIgnoredKeyword(constraint, "bodies")];
  }
  const where = `${element.in} parameters`;
  if (isMissing) {
    return [`The server accepts requests without required ${where}`];
  }
  const isFraction = exchange.evidence?.rule?.includes("IntegerBreaking") === true;
  const narrower = isFraction
    ? `The server accepts a fraction for an integer in ${where}`
    : describeIgnoredKeyword(constraint, where);
  return [`The server ignores bad values in ${where}`, narrower];
}

function describeCoercion(value: unknown, { schema }: Constraint): string {
  if (value === null) {
    return "The server accepts null where the document does not allow it";
  }
  return `The server accepts ${describeType(value)} for the type ${asList(schema?.type).join(" or ")}`;
}

function describeIgnoredKeyword({ keyword, schema }: Constraint, where: string): string {
  if (keyword === "required") {
    return `The server does not insist on required properties in ${where}`;
  }
  return `The server does not enforce ${keyword === "format" ? `format: ${schema?.format}` : keyword} in ${where}`;
}

/** A document may describe one field once for each method, and the server reads it in one place. */
export function listFieldHabits(
  { evidence, operation }: Exchange,
  { keyword }: Constraint,
): Habit[] {
  const { element, place = "" } = evidence ?? {};
  const name = element && isParameter(element) ? element.name : pointerSteps(place).join(".");
  const collection = operation.path.replace(/(\/\{[^/]*\})?\/?$/, "");
  return name === "" || keyword === "required"
    ? []
    : [{ title: `The server takes wrong values for ${name} at ${collection}`, fewestCauses: 2 }];
}
