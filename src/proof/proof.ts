import { pointerSteps } from "../data/pointer.ts";
import { estimateSize } from "../data/size.ts";
import { isContainer, type JsonObject, own, without } from "../data/values.ts";
import { isBinary } from "../http/field-format.ts";
import {
  CERTAIN,
  type Fault,
  findHighestCertainty,
  isAcceptable,
  UNKNOWN,
} from "../schema/validation/fault.ts";
import { validate } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import { type Breach, breachOfOneFault, findBreach } from "./breach.ts";
import { isTypeOfAnyText } from "./element.ts";
import { listLeafFaults, parentPointer } from "./one-place.ts";
import {
  A_FILE,
  DISPUTED,
  ELSEWHERE,
  NO_TYPES,
  PART_VANISHES,
  STILL_VALID,
  TOO_LARGE,
  UNREADABLE,
  VANISHES,
} from "./refusals.ts";
import { isTextAt, NoCase, type Wire } from "./wire.ts";

/**
 * A rule's claim that its value breaks one of these keywords, at this path or at a key right below
 * it.
 */
export interface Claim {
  /** A JSON pointer into the value that is proved. */
  readonly path: string;
  readonly keywords: readonly string[];
  /** The value that the rule offered, which stands at `path`. */
  readonly offered: unknown;
}

/** Judges values of one parameter or body as a server gets them. */
export class Proof {
  constructor(
    readonly schema: Schema,
    readonly wire: Wire,
    readonly maxSize: number,
  ) {}

  /** Gives the value as a server reads it, or the `NoCase` that says why it cannot be sent. */
  roundTrip(value: unknown): unknown {
    if (estimateSize(value) > this.maxSize) {
      return TOO_LARGE;
    }
    const read = this.wire.roundTrip(value);
    return read === undefined ? VANISHES : read;
  }

  /**
   * Whether a correct server accepts `value`. It is `perhaps` if a fault is uncertain, or the
   * changed part, `offered`, is blank text.
   */
  acceptance(value: unknown, offered: unknown = value): "yes" | "perhaps" | "no" {
    const read = this.roundTrip(value);
    if (read instanceof NoCase) {
      return "no";
    }
    const faults = validate(this.schema, read);
    if (!isAcceptable(faults)) {
      return "no";
    }
    return faults.length > 0 || this.mayReadAsAbsent(offered) ? "perhaps" : "yes";
  }

  surelyAccepts(value: unknown, offered: unknown = value): boolean {
    return this.acceptance(value, offered) === "yes";
  }

  /**
   * Proves that every correct server refuses the value, for the claimed reason and for nothing at
   * any other place.
   */
  prove(value: unknown, claim: Claim): Breach | NoCase {
    // As text, a list or an object may be read as almost any type.
    if (
      claim.keywords[0] === "type" &&
      isContainer(claim.offered) &&
      isTextAt(this.wire, claim.path)
    ) {
      return NO_TYPES;
    }
    const read = this.roundTrip(value);
    if (read instanceof NoCase) {
      return read;
    }
    return this.judgeFaults(validate(this.schema, read), value, claim);
  }

  protected judgeFaults(faults: readonly Fault[], value: unknown, claim: Claim): Breach | NoCase {
    const claimed = listLeafFaults(faults).filter((fault) => this.confirmsClaim(fault, claim));
    const isSurelyRefused =
      findHighestCertainty(claimed) === CERTAIN && findHighestCertainty(faults) === CERTAIN;
    if (!isSurelyRefused) {
      return this.explainRefusal(faults, claimed, claim);
    }

    const mayVanish = this.mayReadAsAbsent(claim.offered) && !this.isSpelledAsJson(claim);
    const refusal = mayVanish ? this.judgeAbsence(value, claim.path) : undefined;
    if (refusal) {
      return refusal;
    }

    const [first] = faults;
    if (first && faults.length === 1 && first === claimed[0]) {
      return breachOfOneFault(first);
    }
    // One reading of a text may hide a second fault that the value has as it is meant.
    const faultsAsMeant = this.wire.isText ? validate(this.schema, value) : [];
    return findBreach(claimed, faults, faultsAsMeant) ?? ELSEWHERE;
  }

  /** Refuses a value that a server would accept if it took the part at this path for absent. */
  protected judgeAbsence(value: unknown, path: string): NoCase | undefined {
    return this.acceptsWithout(value, path) ? VANISHES : undefined;
  }

  /** Many servers read an empty text as no value at all. */
  private mayReadAsAbsent(offered: unknown): boolean {
    return this.wire.isText && isBlank(offered);
  }

  /**
   * JSON spells out what is empty. Only a field that is just an empty string may still be taken for
   * absent.
   */
  private isSpelledAsJson({ path, offered }: Claim): boolean {
    if (isContainer(offered)) {
      return !isTextAt(this.wire, path);
    }
    return path !== "" && !isTextAt(this.wire, parentPointer(path));
  }

  private confirmsClaim(fault: Fault, claim: Claim): boolean {
    if (!claim.keywords.includes(fault.keyword) || !isAtClaimedPlace(fault, claim)) {
      return false;
    }
    return !(isTextAt(this.wire, claim.path) && (isBinary(fault.schema) || isTypeOfAnyText(fault)));
  }

  private explainRefusal(
    faults: readonly Fault[],
    claimed: readonly Fault[],
    claim: Claim,
  ): NoCase {
    if (claimed.length > 0) {
      return findHighestCertainty(claimed) === UNKNOWN ? UNREADABLE : DISPUTED;
    }
    if (!isTextAt(this.wire, claim.path)) {
      return STILL_VALID;
    }
    if (listLeafFaults(faults).some(({ schema }) => isBinary(schema))) {
      return A_FILE;
    }
    if (claim.keywords.includes("type")) {
      return NO_TYPES;
    }
    return isContainer(claim.offered) && isBlank(claim.offered) ? PART_VANISHES : STILL_VALID;
  }

  private acceptsWithout(value: unknown, path: string): boolean {
    if (path === "") {
      return !this.wire.needsValue;
    }
    const read = this.wire.roundTrip(removeAt(value, pointerSteps(path)));
    if (read instanceof NoCase) {
      return true;
    }
    if (read === undefined && !this.wire.needsValue) {
      return true;
    }
    return findHighestCertainty(validate(this.schema, read === undefined ? {} : read)) < CERTAIN;
  }
}

/**
 * If the property at the claimed path is itself forbidden, its parent's schema is broken and not
 * its own.
 */
function isAtClaimedPlace({ path, isAboutKey }: Fault, claim: Claim): boolean {
  if (path === claim.path) {
    return !isAboutKey;
  }
  return path !== "" && parentPointer(path) === claim.path;
}

function isBlank(value: unknown): boolean {
  if (typeof value === "string") {
    return value.trim() === "";
  }
  if (Array.isArray(value)) {
    return value.every((item) => item === null || item === "");
  }
  return isContainer(value) && Object.values(value).every((item) => item === null);
}

function removeAt(value: unknown, [step = "", ...rest]: readonly string[]): unknown {
  if (Array.isArray(value)) {
    const index = Number(step);
    return rest.length === 0
      ? value.toSpliced(index, 1)
      : value.with(index, removeAt(value[index], rest));
  }
  const object = value as JsonObject;
  return rest.length === 0
    ? without(object, step)
    : { ...object, [step]: removeAt(own(object, step), rest) };
}
