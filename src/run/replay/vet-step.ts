import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { asList, isObject, sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { readBody } from "../../policy/input-roles.ts";
import type { Element } from "../../proof/element.ts";
import { isParameter } from "../../proof/element.ts";
import type { Evidence } from "../../proof/ledger.ts";
import { findMediaType, readParameter } from "../../resources/requests/inputs.ts";
import { describeFaults } from "../../resources/requests/rebase.ts";
import { validate } from "../../schema/validation/validate.ts";
import type { Operation } from "../../spec/document.ts";
import { ANY } from "../../spec/schema.ts";

/** Frameworks and gateways take the method or the address from these, and not from the request's own. */
const REDIRECTING_INPUT = /^(_method|x-(http-)?method(-override)?|x-(original|rewrite)-ur[il])$/i;

/** A report is a file that anybody may have edited. This finds what would lead a request past the gate. */
export function findDetour(testCase: TestCase, { parameters }: Operation): string | undefined {
  const { pathParams, queryParams, headers } = testCase;
  const body = readBody(testCase);
  const names = [
    ...headers.map(({ key }) => key),
    ...Object.keys({ ...queryParams, ...(isObject(body) && body) }),
  ];
  const redirecting = names.find(
    (name) => REDIRECTING_INPUT.test(name) && !parameters.some((one) => one.name === name),
  );
  if (redirecting !== undefined) {
    return `Its ${redirecting} could make it another request.`;
  }
  const climbs = Object.values(pathParams).some((value) => /[/\\]\.\.([/\\]|$)/.test(`${value}`));
  return climbs ? "Its path could lead to another item." : undefined;
}

/**
 * A wrong request needs less consent than a valid one, so the report's word for it is not enough.
 * It has to have the fault of the generated case of its name.
 */
export function hasFaultOf(
  testCase: TestCase,
  twin: TestCase,
  { element, place = "", constraints }: Evidence,
  operation: Operation,
): boolean {
  if (element === undefined) {
    return true;
  }
  if (!isParameter(element) && testCase.requestBodyMediaType !== twin.requestBodyMediaType) {
    return false;
  }
  const [value, wrong] = [testCase, twin].map((one) => readElement(one, element));
  if (constraints[0]?.keyword === "mediaType" || sameValue(value, wrong)) {
    return true;
  }
  const faults = listFaults(testCase, element, operation);
  const wanted = listFaults(twin, element, operation);
  // On the wire `"5"` may be a good number, so only an item's id or name may be another value.
  const mayDiffer = operation.path.includes("{");
  const [part, wrongPart] = [value, wrong].map((one) => valueUnder(one, pointerSteps(place)));
  return (
    wanted.length > 0 &&
    wanted.every((fault) => faults.includes(fault)) &&
    (mayDiffer || sameValue(part, wrongPart))
  );
}

/** Whether the document has nothing against a request. */
export function isAllowed(testCase: TestCase, operation: Operation): boolean {
  const { parameters, requestBody } = operation;
  const fits = (element: Element): boolean =>
    (readElement(testCase, element) ?? undefined) === undefined
      ? !element.required
      : listFaults(testCase, element, operation).length === 0;
  const hasKnownType = testCase.body === null || findMediaType(testCase, operation) !== undefined;
  return hasKnownType && [...parameters, ...asList(requestBody)].every(fits);
}

function readElement(testCase: TestCase, element: Element): unknown {
  return isParameter(element) ? readParameter(testCase, element) : testCase.body;
}

function listFaults(testCase: TestCase, element: Element, operation: Operation): string[] {
  const schema = isParameter(element) ? element.schema : findMediaType(testCase, operation)?.schema;
  const value = readElement(testCase, element);
  return value === undefined ? [] : describeFaults(validate(schema ?? ANY, value));
}
