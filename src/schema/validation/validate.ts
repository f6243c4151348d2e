import { getOrPut } from "../../data/collections.ts";
import { childPointer } from "../../data/pointer.ts";
import { isContainer, isNumeric, own } from "../../data/values.ts";
import { UnresolvedReferenceError } from "../../spec/references.ts";
import type { Schema } from "../../spec/schema.ts";
import { findWriteOnly, isReadOnly, listAllOfMembers, unmerged } from "../conjunction.ts";
import { classifyValue, collectKinds, hasType } from "../types.ts";
import { checkArray } from "./check-array.ts";
import { checkComposition } from "./check-composition.ts";
import { checkObject } from "./check-object.ts";
import { checkNumber, checkString } from "./check-scalars.ts";
import { checkUnevaluated } from "./check-unevaluated.ts";
import type { Direction, Evaluation } from "./evaluation.ts";
import {
  CERTAIN,
  type Certainty,
  DOUBTFUL,
  type Fault,
  findHighestCertainty,
  isAcceptable,
  UNKNOWN,
  weakened,
} from "./fault.ts";
import { canEqual, WireText } from "./wire-text.ts";

const DEEPEST = 600;
/** Ordinary values never get this far, and remembering costs more than it saves them. */
const STEPS_BEFORE_REMEMBERING = 100;
const NO_FAULTS: readonly Fault[] = [];

/** Every fault of a value, judged by the schema as it was written. */
export function validate(
  schema: Schema,
  value: unknown,
  direction: Direction = "request",
): readonly Fault[] {
  return new Validator(direction).probe(unmerged(schema), value);
}

export function isValid(schema: Schema, value: unknown): boolean {
  return isAcceptable(validate(schema, value));
}

class Validator implements Evaluation {
  hasSeenText = false;
  private readonly faults: Fault[] = [];
  private readonly keys: (string | number)[] = [];
  /**
   * The schemas that are being applied, outermost first. Those from `firstHere` on apply to the
   * current value.
   */
  private readonly open: Schema[] = [];
  private firstHere = 0;
  private compositions = 0;
  private remembered:
    | Map<Schema, Map<string, { value: unknown; faults: readonly Fault[] }>>
    | undefined;

  constructor(readonly direction: Direction) {}

  fail(schema: Schema, keyword: string, certainty: Certainty = CERTAIN): void {
    this.faults.push({ schema, keyword, path: this.path(), certainty });
  }

  failKey(
    schema: Schema,
    keyword: string,
    key: string | number,
    name?: string,
    certainty: Certainty = CERTAIN,
  ): void {
    this.faults.push({
      schema,
      keyword,
      path: childPointer(this.path(), key),
      certainty,
      name,
      isAboutKey: true,
    });
  }

  failUnion(schema: Schema, keyword: string, branches: readonly (readonly Fault[])[]): void {
    const certainty = branches.reduce<number>(
      (least, faults) => Math.min(least, findHighestCertainty(faults)),
      CERTAIN,
    ) as Certainty;
    this.faults.push({ schema, keyword, path: this.path(), certainty, branches });
  }

  record(faults: readonly Fault[]): void {
    for (const fault of faults) {
      this.faults.push(fault);
    }
  }

  probe(schema: Schema, value: unknown, key?: string | number): readonly Fault[] {
    const start = this.faults.length;
    if (key === undefined) {
      this.apply(schema, value);
    } else {
      this.descend(schema, value, key);
    }
    return this.faults.length === start ? NO_FAULTS : this.faults.splice(start);
  }

  descend(schema: Schema, value: unknown, key: string | number): void {
    const outer = this.firstHere;
    this.firstHere = this.open.length;
    this.keys.push(key);
    this.apply(schema, value);
    this.keys.pop();
    this.firstHere = outer;
  }

  apply(schema: Schema, value: unknown): void {
    if (schema.$unresolved !== undefined) {
      throw new UnresolvedReferenceError(schema.$unresolved);
    }
    if (value instanceof WireText) {
      this.applyToText(schema, value);
    } else if (this.open.length > DEEPEST) {
      this.fail(schema, "$ref", UNKNOWN);
    } else if (!this.open.includes(schema, this.firstHere)) {
      this.applyOnce(schema, value);
    }
  }

  mayBeAbsent(name: string): boolean {
    const declares = (member: Schema): boolean => {
      const property = own(member.properties, name);
      if (property === undefined) {
        return false;
      }
      return this.direction === "request"
        ? isReadOnly(property)
        : findWriteOnly(property) !== undefined;
    };
    return this.open
      .slice(this.firstHere)
      .some((schema) => listAllOfMembers(schema).some(declares));
  }

  /**
   * A server reads text as a type that the schema speaks of, and takes it if any such reading is
   * valid.
   */
  private applyToText(schema: Schema, text: WireText): void {
    this.hasSeenText = true;
    const kinds = collectKinds(schema);
    const meant = text.readings.filter((reading) => kinds.has(classifyValue(reading)));
    const results = (meant.length > 0 ? meant : text.readings).map((reading) =>
      this.probe(schema, reading),
    );
    if (results.length === 1) {
      this.record(results[0] ?? NO_FAULTS);
    } else if (results.every((faults) => faults.length > 0)) {
      this.failUnion(schema, "reading", results);
    }
  }

  /**
   * Compositions that repeat their members would take exponential time if each visit were worked
   * out anew.
   */
  private applyOnce(schema: Schema, value: unknown): void {
    const isComposed =
      (schema.allOf ?? schema.anyOf ?? schema.oneOf ?? schema.if ?? schema.not) !== undefined;
    if (!isComposed || ++this.compositions < STEPS_BEFORE_REMEMBERING) {
      this.check(schema, value);
      return;
    }
    this.remembered ??= new Map();
    const byPath = getOrPut(this.remembered, schema, () => new Map());
    let known = byPath.get(this.path());
    if (known === undefined || known.value !== value) {
      const start = this.faults.length;
      this.check(schema, value);
      known = { value, faults: [...new Set(this.faults.splice(start))] };
      byPath.set(this.path(), known);
    }
    this.record(known.faults);
  }

  private check(schema: Schema, value: unknown): void {
    const start = this.faults.length;
    this.open.push(schema);
    const isAllowedNull = value === null && schema.nullable === true;
    if (schema.type !== undefined && !isAllowedNull && !hasType(value, schema.type)) {
      this.fail(schema, "type");
    }
    if (schema.enum && !schema.enum.some((option) => canEqual(value, option))) {
      this.fail(schema, "enum");
    }
    if (schema.const !== undefined && !canEqual(value, schema.const)) {
      this.fail(schema, "const");
    }
    if (typeof value === "string") {
      checkString(schema, value, this);
    } else if (isNumeric(value)) {
      checkNumber(schema, value, this);
    } else if (isContainer(value)) {
      if (Array.isArray(value)) {
        checkArray(schema, value, this);
      } else {
        checkObject(schema, value, this);
      }
      checkUnevaluated(schema, value, this);
    }
    checkComposition(schema, value, this);
    this.open.pop();
    // Whoever wrote `nullable` anywhere on this value meant null to pass, whatever a strict
    // validator makes of it.
    if (value === null && collectKinds(schema).has("null")) {
      this.record(weakened(this.faults.splice(start), DOUBTFUL));
    }
  }

  private path(): string {
    return this.keys.reduce<string>(childPointer, "");
  }
}
