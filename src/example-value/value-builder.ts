import type { ExampleValueSettings, ValueLimits } from "../config/example-value-settings.ts";
import { getOrPut } from "../data/collections.ts";
import { sizeOf } from "../data/size.ts";
import type { JsonObject } from "../data/values.ts";
import { conjoin } from "../schema/conjunction.ts";
import { kindsToTry, ofKind, preferredKind } from "../schema/derive.ts";
import { type MergedSchema, merge } from "../schema/merge.ts";
import { type Fault, isAcceptable } from "../schema/validation/fault.ts";
import { validate } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import { buildArray, plainLength } from "./build-array.ts";
import type { Building, Purpose } from "./building.ts";
import { HopelessUnions } from "./hopeless-unions.ts";
import { objectCandidates } from "./object-candidates.ts";
import type { SchemaValueProvider } from "./schema-value-provider.ts";
import { meaningsOf, withoutReadOnly } from "./written-values.ts";

const MOST_STEPS = 20_000;
/** Further variations are tried where the first may be refused by a `not` or fit two branches. */
const DODGING_VARIATIONS = 6;

type Memory = WeakMap<Schema, Map<number, unknown>>;

/** Searches for valid values. Every candidate is checked against the schema as it was written. */
export class ValueBuilder implements Building {
  private readonly settled: Memory = new WeakMap();
  /** Values whose search was cut at a cycle or a limit. They hold only for a search that starts at their schema. */
  private readonly settledAtTop: Memory = new WeakMap();
  private readonly open = new Set<Schema>();
  /** The least depth from which a search found nothing for want of depth alone. From deeper it would fail again. */
  private readonly tooDeepFrom = new WeakMap<Schema, Map<number, number>>();
  private readonly hopeless = new HopelessUnions();
  private cuts = 0;
  private depthCuts = 0;
  private stepsLeft = 0;

  constructor(
    private readonly providers: readonly SchemaValueProvider[],
    readonly purpose: Purpose,
    readonly settings: ExampleValueSettings,
    readonly limits: ValueLimits,
  ) {}

  valid(schema: Schema | false, variation = 0): unknown {
    if (schema === false) return undefined;
    const view = merge(schema);
    const isTop = this.open.size === 0;
    for (const memory of isTop ? [this.settled, this.settledAtTop] : [this.settled]) {
      const known = memory.get(view);
      if (known?.has(variation)) return known.get(variation);
    }
    if (isTop) this.stepsLeft = MOST_STEPS + this.limits.maxItems;
    const depth = this.open.size;
    const isTooDeep = depth >= (this.tooDeepFrom.get(view)?.get(variation) ?? this.settings.maxExampleDepth);
    if (isTooDeep || this.open.has(view) || this.hopeless.has(view) || this.stepsLeft-- <= 0) {
      this.cuts++;
      if (isTooDeep) this.depthCuts++;
      return undefined;
    }
    const [cutsBefore, otherCutsBefore] = [this.cuts, this.cuts - this.depthCuts];
    this.open.add(view);
    try {
      const value = this.choose(view, this.candidates(view, variation));
      if (value === undefined) this.hopeless.noteFailure(view);
      const memory = this.cuts === cutsBefore ? this.settled : isTop ? this.settledAtTop : undefined;
      if (memory) getOrPut(memory, view, () => new Map()).set(variation, value);
      else if (value === undefined && this.cuts - this.depthCuts === otherCutsBefore) {
        getOrPut(this.tooDeepFrom, view, () => new Map()).set(variation, depth);
      }
      return value;
    } finally {
      this.open.delete(view);
    }
  }

  /** An object built from the schema, never its example. It is valid wherever a valid one is found. */
  object(schema: Schema, wanted: readonly string[]): JsonObject {
    let first: JsonObject | undefined;
    let tries = 0;
    const objects = function* (this: ValueBuilder, view: MergedSchema): Iterable<JsonObject> {
      const [branches] = view.$unions;
      if (!branches && kindsToTry(view).includes("object")) {
        for (const object of objectCandidates(view, wanted, 0, this)) {
          first ??= object;
          yield object;
        }
      }
      for (const branch of branches ?? []) if (tries++ < 200) yield* objects.call(this, merge(conjoin(view, branch)));
    };
    return (this.choose(merge(schema), objects.call(this, merge(schema))) as JsonObject | undefined) ?? first ?? {};
  }

  /** The first candidate without a fault, else the first of which we cannot tell. */
  private choose(view: MergedSchema, candidates: Iterable<unknown>): unknown {
    let unsure: unknown;
    for (const candidate of candidates) {
      if (candidate === undefined || sizeOf(candidate) > this.limits.maxValueSize) continue;
      const faults = this.faultsOf(view, candidate);
      if (faults.length === 0) return candidate;
      if (unsure === undefined && isAcceptable(faults)) unsure = candidate;
    }
    return unsure;
  }

  /** A response leaves out what is write-only, even where it is required. */
  private faultsOf(view: MergedSchema, value: unknown): readonly Fault[] {
    const faults = validate(view, value);
    return this.purpose === "response" ? faults.filter((fault) => fault.keyword !== "required") : faults;
  }

  private *candidates(view: MergedSchema, variation: number): Iterable<unknown> {
    const fallbacks = variation === 0 ? [view.examples?.[0], view.default] : [];
    if (variation === 0) yield* meaningsOf(view.$pins?.value);
    if (variation === 0 && !view.$pins?.below.size) {
      yield* this.written(view, this.settings.useSchemaExampleFallback ? [view.example, ...fallbacks] : [view.example]);
    }
    const [branches] = view.$unions;
    if (branches) yield* this.fromBranches(view, branches, variation);
    else yield* this.built(view, variation);
    yield* this.written(view, fallbacks);
    if (variation === 0) yield* [null, ""].filter((blank) => isLastResort(view, blank));
  }

  private written(view: MergedSchema, values: readonly unknown[]): unknown[] {
    const usable = values.filter((value) => value !== undefined && value !== null && value !== "");
    return this.purpose === "response" ? usable : usable.map((value) => withoutReadOnly([view.$whole], value));
  }

  private *fromBranches(view: MergedSchema, branches: readonly Schema[], variation: number): Iterable<unknown> {
    const blanks: unknown[] = [];
    let rest = variation;
    for (const branch of branches) {
      const narrowed = conjoin(view, branch);
      const value = this.valid(narrowed, rest);
      if (value === null || value === "") blanks.push(value);
      else yield value;
      // A branch with few values passes the rest of the count on, so that a union of constants has variations.
      if (value === undefined && rest > 0 && this.valid(narrowed) !== undefined) rest--;
    }
    yield* blanks;
  }

  private *built(view: MergedSchema, variation: number): Iterable<unknown> {
    const mayDodge = view.not !== undefined || view.if !== undefined || view.$members.some((member) => member.oneOf);
    const [kind, ...otherKinds] = kindsToTry(view);
    const isListed = view.enum !== undefined || view.const !== undefined;
    for (let shift = 0; shift < (mayDodge ? DODGING_VARIATIONS : 1); shift++) {
      for (const provider of this.providers) yield this.provided(provider, view, variation + shift);
      if (isListed) continue;
      if (kind === "object" && shift < 2) yield* objectCandidates(view, [], variation + shift, this);
      if (kind === "array") yield buildArray(view, { length: plainLength(view), variation: variation + shift }, this);
    }
    if (isListed) return;
    if (kind === "array" && variation === 0) yield [];
    for (const other of otherKinds) if (other !== "null") yield this.valid(ofKind(view, other), variation);
  }

  /** A guess at a pattern that we cannot read is most likely wrong, unlike an example. */
  private provided(provider: SchemaValueProvider, view: MergedSchema, variation: number): unknown {
    const value = provider.provide(view, variation);
    if (typeof value !== "string" || view.pattern === undefined || view.enum) return value;
    return validate(view, value).some((fault) => fault.keyword === "pattern") ? undefined : value;
  }
}

function isLastResort(view: MergedSchema, blank: unknown): boolean {
  return blank === null ? kindsToTry(view).includes("null") : preferredKind(view) === "string" && !view.pattern;
}
