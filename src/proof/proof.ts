import { groupBy } from "../data/collections.ts";
import { pointerSteps } from "../data/pointer.ts";
import { sizeOf } from "../data/size.ts";
import { isContainer, type JsonObject, own, without } from "../data/values.ts";
import { isBinary } from "../http/form.ts";
import { type Constraint, constraintOf } from "../schema/constraints.ts";
import { CERTAIN, certaintyOf, type Fault, isAcceptable, UNKNOWN } from "../schema/validation/fault.ts";
import { validate } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import { isTypeOfAnyText } from "./element.ts";
import { explain, leavesOf, parentOf } from "./one-place.ts";
import { Refusal, type Wire } from "./wire.ts";

const TOO_LARGE = new Refusal("A value that breaks it is larger than valueLimits.maxValueSize.");
const VANISHES = new Refusal("A value that breaks it is empty on the wire, and reads as no value.");
export const NO_TYPES = new Refusal("The value travels as text, which cannot show this type to be wrong.");
const A_FILE = new Refusal("Any bytes are a valid file, so only its presence is tested.");
const STILL_VALID = new Refusal(
  "A value that breaks it is still valid, by another branch or another reading of its text.",
  true,
);
const DISPUTED = new Refusal("Correct servers differ on it, or the document's version of OpenAPI lacks the keyword.");
const UNREADABLE = new Refusal("A pattern here cannot be read.");
const ELSEWHERE = new Refusal("No request was found that breaks it and is valid everywhere else.", true);

/** What a rule says of its value: that it breaks one of these keywords, at this place or at a key of it. */
export interface Claim {
  readonly path: string;
  readonly keywords: readonly string[];
}

/** Proof that a value is refused by every correct server, for what stands in one place. */
export interface Breach {
  readonly place: string;
  readonly constraints: readonly Constraint[];
  /** Whether it breaks one keyword alone. */
  readonly isIsolated: boolean;
}

/** Judges values of one element, a parameter or a body, as a server gets them. */
export class Proof {
  constructor(
    private readonly schema: Schema,
    readonly wire: Wire,
    private readonly maxSize: number,
  ) {}

  /** The value as it is read, or why it cannot be sent. */
  send(value: unknown): unknown {
    if (sizeOf(value) > this.maxSize) return TOO_LARGE;
    const read = this.wire.carry(value);
    return read === undefined ? VANISHES : read;
  }

  /** `perhaps` is for a value of which we cannot tell, such as one whose `part` is empty on a text wire. */
  acceptance(value: unknown, part: unknown = value): "yes" | "perhaps" | "no" {
    const read = this.send(value);
    const faults = read instanceof Refusal ? undefined : validate(this.schema, read);
    if (faults === undefined || !isAcceptable(faults)) return "no";
    return faults.length > 0 || (this.wire.isText && isBlank(part)) ? "perhaps" : "yes";
  }

  surelyAccepts(value: unknown, part: unknown = value): boolean {
    return this.acceptance(value, part) === "yes";
  }

  /** `part` is what stands at the claim's place in `value`. */
  prove(value: unknown, part: unknown, claim: Claim): Breach | Refusal {
    const { isText } = this.wire;
    if (isText && claim.keywords[0] === "type" && isContainer(part)) return NO_TYPES;
    const read = this.send(value);
    if (read instanceof Refusal) return read;
    const faults = validate(this.schema, read);
    const isClaimed = ({ keyword, path, isAboutKey }: Fault): boolean =>
      claim.keywords.includes(keyword) &&
      (path === claim.path ? !isAboutKey : path !== "" && parentOf(path) === claim.path);
    const claimed = leavesOf(faults).filter((fault) => isClaimed(fault) && !(isText && isHiddenByText(fault)));
    if (!claimed.some(({ certainty }) => certainty === CERTAIN) || certaintyOf(faults) < CERTAIN)
      return this.whyNot(faults, claimed, claim);
    if (isText && isBlank(part) && this.acceptsWithout(value, claim.path)) return VANISHES;
    const [only] = faults;
    if (faults.length === 1 && only && only === claimed[0]) {
      const constraint = constraintOf(only.schema, only.keyword, only.name);
      return { place: only.path, constraints: constraint ? [constraint] : [], isIsolated: true };
    }
    const sure = faults.filter(({ certainty }) => certainty > UNKNOWN);
    // Some reading of a text may hide a second fault that the value has as it is meant.
    const meant = isText ? validate(this.schema, value).filter(({ certainty }) => certainty > UNKNOWN) : [];
    // In a union, each branch may see the one fault at a key of its own.
    const breaches = [...groupBy(claimed, ({ path }) => path)].flatMap(([place, there]) => {
      const at = { path: place, isAboutKey: there.some(({ isAboutKey }) => isAboutKey) };
      const explanation = explain(meant, at) && explain(sure, at);
      const own = explanation?.faults.filter((fault) => fault.certainty === CERTAIN && there.includes(fault)) ?? [];
      return own.length === 0 ? [] : [{ place, own, isIsolated: explanation?.fewest === 1 }];
    });
    const [first] = breaches;
    if (first === undefined) return ELSEWHERE;
    const constraints = breaches
      .flatMap(({ own }) => own)
      .flatMap(({ schema, keyword, name }) => constraintOf(schema, keyword, name) ?? []);
    return {
      place: first.place,
      constraints: [...new Set(constraints)],
      isIsolated: breaches.some(({ isIsolated }) => isIsolated),
    };
  }

  private whyNot(faults: readonly Fault[], claimed: readonly Fault[], claim: Claim): Refusal {
    if (claimed.length > 0) return certaintyOf(claimed) === UNKNOWN ? UNREADABLE : DISPUTED;
    if (leavesOf(faults).some(({ schema }) => this.wire.isText && isBinary(schema))) return A_FILE;
    return this.wire.isText && claim.keywords.includes("type") ? NO_TYPES : STILL_VALID;
  }

  /** Many servers read an empty text as no value at all. */
  private acceptsWithout(value: unknown, path: string): boolean {
    if (path === "") return !this.wire.needsValue;
    const read = this.wire.carry(removed(value, pointerSteps(path)));
    if (read === undefined) return !this.wire.needsValue || certaintyOf(validate(this.schema, {})) < CERTAIN;
    return read instanceof Refusal || certaintyOf(validate(this.schema, read)) < CERTAIN;
  }
}

function isBlank(value: unknown): boolean {
  if (typeof value === "string") return value.trim() === "";
  if (Array.isArray(value)) return value.every((item) => item === null || item === "");
  return isContainer(value) && Object.values(value).every((item) => item === null);
}

function isHiddenByText(fault: Fault): boolean {
  return isBinary(fault.schema) || isTypeOfAnyText(fault);
}

function removed(value: unknown, [step = "", ...rest]: readonly string[]): unknown {
  if (Array.isArray(value)) {
    const index = Number(step);
    return rest.length === 0 ? value.toSpliced(index, 1) : value.with(index, removed(value[index], rest));
  }
  const object = value as JsonObject;
  return rest.length === 0 ? without(object, step) : { ...object, [step]: removed(own(object, step), rest) };
}
