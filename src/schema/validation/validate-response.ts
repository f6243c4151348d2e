import type { Schema } from "../../spec/schema.ts";
import { findConstraint } from "../constraints.ts";
import type { Certainty, Fault } from "./fault.ts";
import { validate } from "./validate.ts";

/** One way in which the body of a response breaks its schema. */
export interface ResponseFault {
  /**
   * A JSON pointer into the body. For a property that is missing or not allowed, it is that
   * property's.
   */
  readonly path: string;
  /**
   * The keyword's place in the document. It is absent only for a schema that is not written there.
   */
  readonly pointer: string | undefined;
  readonly keyword: string;
  /** For `required` and `dependentRequired`: which of the names is broken. */
  readonly name?: string;
  /** Only a `CERTAIN` fault is one by every reading of the document. */
  readonly certainty: Certainty;
  /** The schema that has the keyword. */
  readonly schema: Schema;
}

/**
 * Validates a JSON value as the body of a response. A required `writeOnly` property may be absent,
 * and one that is present is a fault of the keyword `writeOnly`. Throws `UnresolvedReferenceError`
 * at a reference that leads nowhere.
 */
export function validateResponse(schema: Schema, value: unknown): ResponseFault[] {
  return validate(schema, value, "response").flatMap(narrowUnion).map(describeFault);
}

/**
 * Where only one branch of a union can have been meant, its faults say more than "no branch fits".
 */
function narrowUnion(fault: Fault): Fault[] {
  const meant = fault.branches?.filter((faults) => !isOtherVariant(faults, fault.path)) ?? [];
  const [onlyBranch] = meant;
  if (onlyBranch === undefined || meant.length > 1) {
    return [fault];
  }
  const withUnionCertainty = (inner: Fault): Fault =>
    inner.certainty > fault.certainty ? { ...inner, certainty: fault.certainty } : inner;
  return onlyBranch.map(withUnionCertainty).flatMap(narrowUnion);
}

/**
 * A branch is for another kind of value if the value has another type, or another tag in one of its
 * properties.
 */
function isOtherVariant(faults: readonly Fault[], unionPath: string): boolean {
  return faults.some(({ keyword, path, schema }) => {
    if (path === unionPath) {
      return keyword === "type";
    }
    const isOwnProperty = path.lastIndexOf("/") === unionPath.length;
    return (
      isOwnProperty && (keyword === "const" || (keyword === "enum" && schema.enum?.length === 1))
    );
  });
}

function describeFault({ path, schema, keyword, name, certainty }: Fault): ResponseFault {
  const keywordPointer =
    schema.$pointer === undefined ? undefined : `${schema.$pointer}/${keyword}`;
  const pointer = findConstraint(schema, keyword, name)?.pointer ?? keywordPointer;
  return { path, pointer, keyword, name, certainty, schema };
}
