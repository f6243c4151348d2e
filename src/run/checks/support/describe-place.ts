import { pointerSteps } from "../../../data/pointer.ts";
import { describeRoute } from "../../../model/test-case.ts";
import { describeCasePart, findCaseRule } from "../../../scenario/case-place.ts";
import type { Constraint } from "../../../schema/constraints.ts";
import type { Exchange } from "../exchange.ts";

export { describeCasePart, findCaseRule };

const SCHEMA_HOLDERS = new Set(["schemas", "definitions", "$defs"]);

/**
 * A name such as `Order.lines[].quantity` for a pointer into a named schema. Other pointers have
 * none.
 */
export function nameSchemaPlace(pointer: string): string | undefined {
  const steps = pointerSteps(pointer.slice(pointer.indexOf("#")));
  const holder = steps.slice(0, 2).findIndex((step) => SCHEMA_HOLDERS.has(step));
  if (holder < 0) {
    return undefined;
  }
  let name = steps[holder + 1];
  for (let i = holder + 2; i < steps.length; i++) {
    if (steps[i] === "properties") {
      name += `.${steps[++i]}`;
    } else if (steps[i] === "items") {
      name += "[]";
    }
  }
  return name;
}

/**
 * The pointer of the schema of the value that a constraint is about. For `required`, that is the
 * missing property.
 */
export function findValuePointer({ schema, keyword, name, pointer }: Constraint): string {
  if (schema?.$pointer === undefined) {
    return pointer;
  }
  return keyword === "required" ? `${schema.$pointer}/properties/${name}` : schema.$pointer;
}

/**
 * What a title calls the value that a case changes: its name in a shared schema, else its place in
 * the request.
 */
export function nameCaseValue(exchange: Exchange): string {
  const constraint = exchange.evidence?.constraints[0];
  const sharedName = constraint && nameSchemaPlace(findValuePointer(constraint));
  return sharedName ?? describeCasePart(exchange) ?? describeRoute(exchange.operation);
}
