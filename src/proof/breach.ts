import { groupBy } from "../data/collections.ts";
import { type Constraint, findConstraint } from "../schema/constraints.ts";
import { CERTAIN, type Fault, UNKNOWN } from "../schema/validation/fault.ts";
import { explainByPlace } from "./one-place.ts";

/** The proof that every correct server refuses a value, because it is wrong at one place. */
export interface Breach {
  /** A JSON pointer into the value. */
  readonly place: string;
  readonly constraints: readonly Constraint[];
  /** Whether the value breaks one keyword alone. */
  readonly isIsolated: boolean;
}

export function breachOfOneFault(fault: Fault): Breach {
  return { place: fault.path, constraints: listConstraints([fault]), isIsolated: true };
}

/**
 * Looks for one place that accounts for every fault, among the places that the rule claims to
 * break. The value is checked twice: as a server reads it from the wire, and as the rule meant it.
 */
export function findBreach(
  claimed: readonly Fault[],
  faultsAsRead: readonly Fault[],
  faultsAsMeant: readonly Fault[],
): Breach | undefined {
  const [asRead, asMeant] = [faultsAsRead.filter(isKnown), faultsAsMeant.filter(isKnown)];
  const breaches: Breach[] = [];
  // In a union, each branch may see the one fault at a key of its own.
  for (const [path, faultsThere] of groupBy(claimed, (fault) => fault.path)) {
    const place = { path, isAboutKey: faultsThere.some(({ isAboutKey }) => isAboutKey) };
    const explanation = explainByPlace(asMeant, place) && explainByPlace(asRead, place);
    if (explanation === undefined) {
      continue;
    }
    const proved = explanation.faults.filter(
      (fault) => fault.certainty === CERTAIN && faultsThere.includes(fault),
    );
    if (proved.length === 0) {
      continue;
    }
    breaches.push({
      place: path,
      constraints: listConstraints(proved),
      isIsolated: explanation.fewest === 1,
    });
  }

  const [first] = breaches;
  if (first === undefined) {
    return undefined;
  }
  return {
    place: first.place,
    constraints: [...new Set(breaches.flatMap(({ constraints }) => constraints))],
    isIsolated: breaches.some(({ isIsolated }) => isIsolated),
  };
}

function isKnown({ certainty }: Fault): boolean {
  return certainty > UNKNOWN;
}

function listConstraints(faults: readonly Fault[]): Constraint[] {
  const constraints: Constraint[] = [];
  for (const { schema, keyword, name } of faults) {
    const constraint = findConstraint(schema, keyword, name);
    if (constraint) {
      constraints.push(constraint);
    }
  }
  return constraints;
}
