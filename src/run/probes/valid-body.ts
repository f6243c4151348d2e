import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { isContainer } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Assignment } from "../../resources/requests/inputs.ts";
import { assign, findFieldInput, findMediaType } from "../../resources/requests/inputs.ts";
import { validate } from "../../schema/validation/validate.ts";
import type { Operation } from "../../spec/document.ts";
import { ANY } from "../../spec/schema.ts";
import type { RunContext } from "../execute/context.ts";

/** An object that a value goes into may have required fields of its own. */
export function withHolders(
  base: TestCase,
  values: readonly Assignment[],
  operation: Operation,
  { document, values: generator }: RunContext,
): TestCase {
  const root = findMediaType(base, operation)?.schema ?? ANY;
  return values.reduce((request, { input }) => {
    const holder = input.kind === "field" ? input.key.replace(/\/[^/]*$/, "") : "";
    if (holder === "" || valueUnder(request.body, pointerSteps(holder)) !== undefined) {
      return request;
    }
    const outer = findFieldInput(root, holder, document);
    return assign(request, [{ input: outer, value: generator.generate(outer.schema) }]);
  }, base);
}

export function hasValidBody(testCase: TestCase, operation: Operation): boolean {
  const schema = findMediaType(testCase, operation)?.schema;
  return (
    schema === undefined ||
    !isContainer(testCase.body) ||
    validate(schema, testCase.body).length === 0
  );
}
