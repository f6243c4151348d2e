import { CERTAIN, type Fault } from "../schema/validation/fault.ts";
import type { Breach } from "./breach.ts";
import { listLeafFaults } from "./one-place.ts";
import { type Claim, Proof } from "./proof.ts";
import { NO_TYPES, PART_VANISHES, VANISHES } from "./refusals.ts";
import { NoCase } from "./wire.ts";

/** The answer of a local proof where the rest of the value has a say after all. */
export const NEEDS_FULL_PROOF = new NoCase("Only the whole value can show whether it is refused.");

/**
 * Judges a property or an item on its own. That is sound only where nothing around the part bears
 * on it.
 */
export class LocalProof extends Proof {
  override prove(value: unknown, claim: Claim): Breach | NoCase {
    const verdict = super.prove(value, claim);
    if (verdict !== VANISHES) {
      return verdict;
    }
    return claim.keywords.includes("type") ? NO_TYPES : PART_VANISHES;
  }

  protected override judgeFaults(
    faults: readonly Fault[],
    value: unknown,
    claim: Claim,
  ): Breach | NoCase {
    if (this.wire.isText && listLeafFaults(faults).some(dependsOnOtherText)) {
      return NEEDS_FULL_PROOF;
    }
    return super.judgeFaults(faults, value, claim);
  }

  /** Whether the part may be absent is for the schema around it to say. */
  protected override judgeAbsence(): NoCase {
    return NEEDS_FULL_PROOF;
  }
}

/**
 * How doubtful the validator finds a value that fits two branches depends on the text that it has
 * read before.
 */
function dependsOnOtherText({ keyword, certainty }: Fault): boolean {
  return certainty < CERTAIN && (keyword === "oneOf" || keyword === "not");
}
