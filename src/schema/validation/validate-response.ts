import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { isContainer } from "../../data/values.ts";
import { findSchemaName, type Schema } from "../../spec/schema.ts";
import { findConstraint } from "../constraints.ts";
import { CERTAIN, type Certainty, type Fault } from "./fault.ts";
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
  /** For a union of which several branches may be meant: the one that the value comes nearest to. */
  readonly nearest?: NearestBranch;
}

interface NearestBranch {
  readonly index: number;
  readonly schema: Schema;
  /** The certain ones. */
  readonly faults: readonly ResponseFault[];
}

/**
 * Validates a JSON value as the body of a response. A required `writeOnly` property may be absent,
 * and one that is present is a fault of the keyword `writeOnly`. Throws `UnresolvedReferenceError`
 * at a reference that leads nowhere.
 */
export function validateResponse(schema: Schema, value: unknown): ResponseFault[] {
  return validate(schema, value, "response")
    .flatMap(narrowUnion)
    .map((fault) => describeFault(fault, value));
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

function describeFault(fault: Fault, body: unknown): ResponseFault {
  const { path, schema, keyword, name, certainty } = fault;
  const keywordPointer =
    schema.$pointer === undefined ? undefined : `${schema.$pointer}/${keyword}`;
  const pointer = findConstraint(schema, keyword, name)?.pointer ?? keywordPointer;
  const nearest = certainty === CERTAIN ? findNearestBranch(fault, body) : undefined;
  return { path, pointer, keyword, name, certainty, schema, ...(nearest && { nearest }) };
}

/**
 * That which the discriminator names, else the one that leaves least of the value unexplained. A
 * branch for another type is never near.
 */
function findNearestBranch(union: Fault, body: unknown): NearestBranch | undefined {
  const { schema, keyword, path, branches = [] } = union;
  const schemas = (keyword === "anyOf" ? schema.anyOf : schema.oneOf) ?? [];
  const valueAt = (pointer: string): unknown => valueUnder(body, pointerSteps(pointer));
  const candidates = branches.flatMap((all, index) => {
    const branch = schemas[index];
    const faults = all.flatMap(narrowUnion).filter(({ certainty }) => certainty === CERTAIN);
    if (!branch || faults.some((fault) => fault.path === path && fault.keyword === "type")) {
      return [];
    }
    const rank = isNamedBy(schema, branch, valueAt(path)) ? -1 : Number(isOtherVariant(all, path));
    const distance = faults
      .map((fault) => (fault.keyword === "type" ? countValues(valueAt(fault.path)) : 1))
      .reduce((sum, count) => sum + count, 0);
    return { index, schema: branch, faults, rank, distance };
  });
  const [best] = candidates.sort((a, b) => a.rank - b.rank || a.distance - b.distance);
  const faults = best?.faults.map((fault) => describeFault(fault, body)) ?? [];
  return best && { index: best.index, schema: best.schema, faults };
}

function isNamedBy({ discriminator }: Schema, branch: Schema, value: unknown): boolean {
  const tag = discriminator && valueUnder(value, [discriminator.propertyName]);
  if (typeof tag !== "string") {
    return false;
  }
  const mapped = discriminator?.mapping.get(tag);
  return mapped === undefined ? findSchemaName(branch) === tag : mapped === branch;
}

/** The value itself, and its own items or properties. */
const countValues = (value: unknown): number =>
  1 + (isContainer(value) ? Object.keys(value).length : 0);
