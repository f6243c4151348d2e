import { estimateSize } from "../data/size.ts";
import { isFaultlessBase, isOnlySchemaFor, leavesPartsAlone } from "../proof/independence.ts";
import { LocalProof } from "../proof/local-proof.ts";
import type { Proof } from "../proof/proof.ts";
import type { WireLayout } from "../proof/wire-layout.ts";
import type { Surroundings } from "./changed-value.ts";
import type { LocationStep, SchemaLocation } from "./schema-location.ts";
import type { TestTarget } from "./test-target.ts";
import {
  createEmptyNotes,
  LocationNotes,
  type SchemaNotes,
  type VerdictCache,
} from "./verdict-cache.ts";

/**
 * The part of a value that a proof has to look at. That is the whole value at first, and it narrows
 * to a property or an item wherever nothing around that part bears on it.
 */
export interface ProofScope {
  readonly location: SchemaLocation;
  readonly proof: Proof;
  readonly layout: WireLayout;
  readonly notes: SchemaNotes;
  readonly surroundings: Surroundings | undefined;
  /** No less than the size of the valid value around the scope. */
  readonly outerSize: number;
}

/** A location, with the valid value around it and the scope in which its values are proved. */
export interface Placement {
  readonly location: SchemaLocation;
  readonly surroundings: Surroundings | undefined;
  /** No less than the size of the valid value around the location. */
  readonly outerSize: number;
  readonly scope: ProofScope;
  readonly notes: LocationNotes;
}

/**
 * Works out the placements of one search. That builds valid values, so it is only done where a rule
 * applies.
 */
export class Placements {
  private readonly known = new Map<SchemaLocation, Placement>();

  constructor(
    private readonly target: TestTarget,
    private readonly cache: VerdictCache | undefined,
  ) {}

  find(location: SchemaLocation): Placement {
    let placement = this.known.get(location);
    if (placement === undefined) {
      placement = location.step
        ? this.placePart(location, location.step)
        : this.placeRoot(location);
      this.known.set(location, placement);
    }
    return placement;
  }

  private placeRoot(location: SchemaLocation): Placement {
    const place = { location, surroundings: undefined, outerSize: 0 };
    return this.openScope(place, this.target.proof, this.target.layout);
  }

  private placePart(location: SchemaLocation, step: LocationStep): Placement {
    const parent = this.find(step.parent);
    const notes = findPartNotes(parent.notes, step);
    const { inside } = step.part;
    const surroundings = inside
      ? { base: notes.base, key: inside.key, outer: parent.surroundings }
      : parent.surroundings;
    const outerSize = parent.outerSize + notes.baseSize;
    const layout = findIndependentLayout(parent, step, notes);
    if (layout === undefined) {
      return { location, surroundings, outerSize, scope: parent.scope, notes };
    }

    const proof = new LocalProof(location.view.$whole, layout.wire, this.target.proof.maxSize);
    return this.openScope({ location, surroundings, outerSize }, proof, layout);
  }

  /** Places a location in a scope that begins there. */
  private openScope(
    { location, surroundings, outerSize }: Omit<Placement, "scope" | "notes">,
    proof: Proof,
    layout: WireLayout,
  ): Placement {
    const shared =
      layout.key === undefined
        ? undefined
        : this.cache?.findNotes(location.view.$whole, layout.key);
    const notes = shared ?? createEmptyNotes();
    const scope = { location, proof, layout, notes, surroundings, outerSize };
    return { location, surroundings, outerSize, scope, notes: notes.root };
  }
}

function findPartNotes(
  parentNotes: LocationNotes,
  { part, position }: LocationStep,
): LocationNotes {
  parentNotes.parts ??= [];
  const known = parentNotes.parts[position];
  if (known) {
    return known;
  }

  const notes = new LocationNotes();
  if (part.inside) {
    notes.base = part.inside.base();
    notes.baseSize = estimateSize(notes.base) + estimateSize(part.inside.key) + 2;
  }
  parentNotes.parts[position] = notes;
  return notes;
}

/** The layout of the part's own wire, if the part can be proved without its parent. */
function findIndependentLayout(
  parent: Placement,
  { part }: LocationStep,
  notes: LocationNotes,
): WireLayout | undefined {
  const { location, scope } = parent;
  if (part.inside === undefined || scope.location !== location || notes.isIndependent === false) {
    return undefined;
  }
  const { key } = part.inside;
  const layout = scope.layout.findPart?.(key, notes.base, location.view.$whole);
  if (layout === undefined) {
    return undefined;
  }
  notes.isIndependent ??=
    isOnlySchemaFor(location.view, key, part.schema) && isSoundBase(parent, notes.base);
  return notes.isIndependent ? layout : undefined;
}

function isSoundBase({ location, scope, notes }: Placement, base: unknown): boolean {
  if (notes.checkedBase === undefined || notes.checkedBase.base !== base) {
    notes.checkedBase = {
      base,
      isSound: leavesPartsAlone(location.view) && isFaultlessBase(base, scope.proof),
    };
  }
  return notes.checkedBase.isSound;
}
