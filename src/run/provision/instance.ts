import { pointerSteps } from "../../data/pointer.ts";
import { isObject, type JsonObject } from "../../data/values.ts";
import { isScalar, readField, readIdentity, type Scalar } from "../../resources/entities.ts";
import type { Recipe, Resource } from "../../resources/model.ts";
import type { Standing } from "../../resources/safety.ts";
import { normaliseName } from "../../resources/words.ts";
import type { Operation } from "../../spec/document.ts";
import type { ReportedRequest } from "../report/run-report.ts";

const TIME_OR_UUID = /\d\d:\d\d:\d\d|^[\da-f]{8}-[\da-f-]{27}$/i;
const SHARE_OF_EQUAL_FIELDS = 0.8;

/** One real thing on the server. */
export interface Instance {
  /** What the server said of it, over what was sent. It follows the changes that the run makes. */
  entity: JsonObject;
  /** The whole answer, which links point into. */
  readonly answer: unknown;
  /** Whether there is evidence that this run made it. */
  isMade: boolean;
  /**
   * Whether a list had it before the request that answered with it. Then no other evidence counts.
   */
  wasThereBefore?: boolean;
  /** Whether the run has changed it since, so that its fresh values may be gone. */
  wasChanged?: boolean;
  /** The operation and the request that gave it. A plugin's recipe has neither. */
  readonly origin?: {
    readonly operation: Operation;
    readonly request: ReportedRequest;
    readonly kind: Recipe["kind"];
  };
  /** What that request named, in its path and elsewhere. */
  readonly lineage: readonly BoundStep[];
  /** The fresh values in that request. */
  readonly freshValues: readonly Scalar[];
  /** Its keys, where the run chose them. */
  readonly chosenKeys?: { readonly resource: Resource; readonly values: readonly Scalar[] };
}

/** A resource in a request, with the values that name one instance of it. */
export interface BoundStep {
  readonly resource: Resource;
  /** One for each key. An input outside the path has one in all. */
  readonly values: readonly unknown[];
  readonly standing: Standing;
  readonly instance?: Instance;
  /** Whether it was made for one operation alone. */
  readonly isExclusive?: boolean;
}

export function findInScope(
  scope: readonly BoundStep[],
  resource: Resource,
): BoundStep | undefined {
  return scope.find((step) => step.resource.id === resource.id);
}

/**
 * The steps, then what their instances descend from. So a child that is asked for later gets the
 * same parents.
 */
export function withLineage(steps: readonly BoundStep[]): BoundStep[] {
  const all = new Set(steps);
  for (const step of all) {
    for (const ancestor of step.instance?.lineage ?? []) {
      all.add(ancestor);
    }
  }
  return [...all];
}

/**
 * A field of the instance, or of an ancestor: `/flow/name` is the name of the flow that it was made
 * under.
 */
export function readInstanceField(instance: Instance, field: string): unknown {
  const own = readField(instance.entity, field) ?? readField(instance.answer, field);
  const [holder = "", ...rest] = pointerSteps(field);
  if (own !== undefined || rest.length === 0) {
    return own;
  }
  const ancestor = withLineage(instance.lineage).find(
    ({ resource }) => normaliseName(resource.noun) === normaliseName(holder),
  );
  return ancestor?.instance && readField(ancestor.instance.entity, `/${rest.join("/")}`);
}

/** Whether one of an entity's own fields, or one in its metadata, holds one of the values. */
export function holdsAny(entity: JsonObject, values: readonly Scalar[]): boolean {
  const nested = [entity.metadata, entity.attributes, entity.properties]
    .filter(isObject)
    .flatMap(Object.values);
  return [...Object.values(entity), ...nested].some((field) => containsAny(field, values));
}

/** Servers may change the letter case of a name, or put a prefix before it. */
export function containsAny(field: unknown, values: readonly Scalar[]): boolean {
  if (typeof field !== "string") {
    return values.some((value) => value === field);
  }
  return values.some((value) => field.toLowerCase().includes(String(value).toLowerCase()));
}

/** Whether an entity that was read is this instance, and no other thing with the same number. */
export function isSameEntity(instance: Instance, read: JsonObject, isSameKind: boolean): boolean {
  if (holdsAny(read, instance.freshValues)) {
    return true;
  }
  const identity = readIdentity(read);
  if (identity === undefined || identity !== readIdentity(instance.entity)) {
    return false;
  }
  if (instance.wasChanged) {
    return true;
  }
  const showsFreshField = Object.keys(read).some((key) =>
    containsAny(instance.entity[key], instance.freshValues),
  );
  return !showsFreshField && (isSameKind || looksAlike(instance.entity, read));
}

/**
 * Whether two answers agree in a text that is no accident, such as a time of creation, and in most
 * other fields.
 */
function looksAlike(made: JsonObject, read: JsonObject): boolean {
  const shared = Object.keys(read).filter((key) => isScalar(read[key]) && isScalar(made[key]));
  const equal = shared.filter((key) => read[key] === made[key]);
  const hasTellingText = equal.some((key) => TIME_OR_UUID.test(String(read[key])));
  return hasTellingText && equal.length >= shared.length * SHARE_OF_EQUAL_FIELDS;
}
