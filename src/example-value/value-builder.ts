import type { ExampleValueSettings, ValueLimits } from "../config/example-value-settings.ts";
import { findIn } from "../data/collections.ts";
import { stringifyJson } from "../data/json.ts";
import { estimateSize } from "../data/size.ts";
import type { JsonObject } from "../data/values.ts";
import { conjoin } from "../schema/conjunction.ts";
import { kindsToTry, ofKind, preferredKind } from "../schema/derive.ts";
import { type MergedSchema, merge } from "../schema/merge.ts";
import { type Fault, isAcceptable } from "../schema/validation/fault.ts";
import { validate } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import { buildArray, leastMatches, plainLength } from "./build-array.ts";
import { objectCandidates } from "./object-candidates.ts";
import type { SchemaValueProvider } from "./schema-value-provider.ts";
import type { Purpose, ValueContext } from "./value-context.ts";
import { ValueSearch } from "./value-search.ts";
import { listInterpretations, withoutReadOnly } from "./written-values.ts";

const MOST_STEPS = 20_000;
const MOST_BRANCHES = 200;
/** Further variations are tried where the first may be refused by a `not` or fit two branches. */
const EXTRA_VARIATIONS = 6;
/** Objects are costly, and each variation already gives several candidates. */
const EXTRA_OBJECT_VARIATIONS = 2;

/** Searches for valid values. Every candidate is checked against the schema as it was written. */
export class ValueBuilder implements ValueContext {
  private readonly search: ValueSearch;

  constructor(
    private readonly providers: readonly SchemaValueProvider[],
    readonly purpose: Purpose,
    readonly settings: ExampleValueSettings,
    readonly limits: ValueLimits,
  ) {
    this.search = new ValueSearch(settings.maxExampleDepth, MOST_STEPS + limits.maxItems);
  }

  valid(schema: Schema | false, variation = 0): unknown {
    if (schema === false) {
      return undefined;
    }
    const view = merge(schema);
    return this.search.find(view, variation, () =>
      this.choose(view, this.candidates(view, variation)),
    );
  }

  /**
   * An object built from the schema, never its example. It is valid wherever a valid one is found.
   */
  object(schema: Schema, wanted: readonly string[]): JsonObject {
    const view = merge(schema);
    const candidates = () => this.objects(view, wanted, { left: MOST_BRANCHES });
    return (
      (this.choose(view, candidates()) as JsonObject | undefined) ?? findIn(candidates()) ?? {}
    );
  }

  private *objects(
    view: MergedSchema,
    wanted: readonly string[],
    tries: { left: number },
  ): Iterable<JsonObject> {
    const [branches] = view.$unions;
    if (!branches && kindsToTry(view).includes("object")) {
      yield* objectCandidates(view, { wanted, variation: 0, isBase: true }, this);
    }
    for (const branch of branches ?? []) {
      if (tries.left-- > 0) {
        yield* this.objects(merge(conjoin(view, branch)), wanted, tries);
      }
    }
  }

  /** Takes the first candidate without a fault, or else the first that is not known to be wrong. */
  private choose(view: MergedSchema, candidates: Iterable<unknown>): unknown {
    let unsure: unknown;
    for (const candidate of candidates) {
      if (candidate === undefined || estimateSize(candidate) > this.limits.maxValueSize) {
        continue;
      }
      const faults = this.findFaults(view, candidate);
      if (faults.length === 0) {
        return candidate;
      }
      if (unsure === undefined && isAcceptable(faults)) {
        unsure = candidate;
      }
    }
    return unsure;
  }

  /** A response leaves out what is write-only, even where it is required. */
  private findFaults(view: MergedSchema, value: unknown): readonly Fault[] {
    const faults = validate(view, value);
    return this.purpose === "response"
      ? faults.filter((fault) => fault.keyword !== "required")
      : faults;
  }

  private *candidates(view: MergedSchema, variation: number): Iterable<unknown> {
    const fallbacks = variation === 0 ? [view.examples?.[0], view.default] : [];
    if (variation === 0) {
      yield* listInterpretations(view.$overrides?.value);
    }
    if (variation === 0 && !view.$overrides?.below.size) {
      yield* this.prepareExamples(
        view,
        this.settings.useSchemaExampleFallback ? [view.example, ...fallbacks] : [view.example],
      );
    }
    if (view.contentSchema) {
      yield this.embeddedJson(view, view.contentSchema, variation);
    }
    const [branches] = view.$unions;
    if (branches) {
      yield* this.fromBranches(view, branches, variation);
    } else {
      yield* this.buildCandidates(view, variation);
    }
    yield* this.prepareExamples(view, fallbacks);
    if (variation === 0) {
      yield* [null, ""].filter((blank) => isLastResort(view, blank));
    }
  }

  /** A string that holds JSON, where `contentSchema` says what that JSON is. */
  private embeddedJson(view: MergedSchema, content: Schema, variation: number): string | undefined {
    const value = view.format === "json-string" ? this.valid(content, variation) : undefined;
    return value === undefined ? undefined : stringifyJson(value);
  }

  private prepareExamples(view: MergedSchema, values: readonly unknown[]): unknown[] {
    const usable = values.filter((value) => value !== undefined && value !== null && value !== "");
    return this.purpose === "response"
      ? usable
      : usable.map((value) => withoutReadOnly([view.$whole], value));
  }

  private *fromBranches(
    view: MergedSchema,
    branches: readonly Schema[],
    variation: number,
  ): Iterable<unknown> {
    const blanks: unknown[] = [];
    let rest = variation;
    for (const branch of branches) {
      const narrowed = conjoin(view, branch);
      const value = this.valid(narrowed, rest);
      if (value === null || value === "") {
        blanks.push(value);
      } else {
        yield value;
      }
      // A branch with few values passes the rest of the count on, so that a union of constants has
      // variations.
      if (value === undefined && rest > 0 && this.valid(narrowed) !== undefined) {
        rest--;
      }
    }
    yield* blanks;
  }

  private *buildCandidates(view: MergedSchema, variation: number): Iterable<unknown> {
    const mayNeedOtherVariation =
      view.not !== undefined ||
      view.if !== undefined ||
      view.$members.some((member) => member.oneOf);
    const isListed = view.enum !== undefined || view.const !== undefined;
    const tries = mayNeedOtherVariation ? EXTRA_VARIATIONS : 1;
    for (let shift = 0; shift < tries; shift++) {
      for (const provider of this.providers) {
        yield this.askProvider(provider, view, variation + shift);
      }
      if (!isListed) {
        yield* this.containers(view, variation, shift);
      }
    }
    if (!isListed) {
      yield* this.unusualValues(view, variation);
    }
  }

  private *containers(view: MergedSchema, variation: number, shift: number): Iterable<unknown> {
    const kind = preferredKind(view);
    if (kind === "object" && shift < EXTRA_OBJECT_VARIATIONS) {
      yield* objectCandidates(
        view,
        { wanted: [], variation: variation + shift, isBase: false },
        this,
      );
    }
    if (kind === "array") {
      yield buildArray(view, { length: plainLength(view), variation: variation + shift }, this);
    }
  }

  /** Arrays of other lengths, and then values of the other types that the schema allows. */
  private *unusualValues(view: MergedSchema, variation: number): Iterable<unknown> {
    const [kind, ...otherKinds] = kindsToTry(view);
    if (kind === "array" && view.prefixItems && view.contains) {
      yield buildArray(
        view,
        { length: view.prefixItems.length + leastMatches(view), variation },
        this,
      );
    }
    if (kind === "array" && variation === 0) {
      yield [];
    }
    for (const other of otherKinds) {
      if (other !== "null") {
        yield this.valid(ofKind(view, other), variation);
      }
    }
  }

  /**
   * A made-up string is dropped unless it surely fits the pattern. Only an example is trusted
   * without that.
   */
  private askProvider(
    provider: SchemaValueProvider,
    view: MergedSchema,
    variation: number,
  ): unknown {
    const value = provider.provide(view, variation);
    if (typeof value !== "string" || view.pattern === undefined || view.enum) {
      return value;
    }
    return validate(view, value).some((fault) => fault.keyword === "pattern") ? undefined : value;
  }
}

function isLastResort(view: MergedSchema, blank: unknown): boolean {
  return blank === null
    ? kindsToTry(view).includes("null")
    : preferredKind(view) === "string" && !view.pattern;
}
