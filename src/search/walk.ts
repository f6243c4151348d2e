import { getOrPut } from "../data/collections.ts";
import { BudgetExceededException } from "../model/errors.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { ComposedSchemaValidationRule, Part } from "../rules/schema-rule.ts";
import { nestingOf } from "../schema/conjunction.ts";
import type { Schema } from "../spec/schema.ts";
import { SchemaLocation } from "./schema-location.ts";
import type { SearchGaps } from "./search-gaps.ts";

const SITES_PER_CASE = 20;

interface Step {
  readonly part: Part;
  readonly rule: string;
}

export interface Visitor {
  /** Applies the rules at a site. Gives whether another way to the same schema at the same place could find more. */
  visit(site: SchemaLocation, isRepeat: boolean): { readonly mayFindMore: boolean };
  isFull(): boolean;
}

/**
 * Visits an element's schemas level by level, each at its first place before any at a second.
 * So a search that is cut short has the shallowest cases, and has spent none of them on a constraint twice.
 */
export class Walk {
  private readonly firstPlaces = new Map<Schema, string>();
  private readonly settled = new Map<Schema, Set<string>>();
  private sitesLeft: number;

  constructor(
    private readonly rules: readonly ComposedSchemaValidationRule[],
    private readonly context: TestGenerationContext,
    private readonly gaps: SearchGaps,
    private readonly visitor: Visitor,
  ) {
    this.sitesLeft = context.settings.maxTestCasesPerOperation * SITES_PER_CASE;
  }

  run(root: Schema): void {
    const repeats: SchemaLocation[] = [];
    const isDone = this.descend([new SchemaLocation(root)], repeats) && this.descend(repeats, undefined);
    if (isDone) return;
    this.gaps.truncation = "The operation outgrew maxTestCasesPerOperation before the search came to it.";
    if (!this.visitor.isFull()) this.exceed("maxTestCasesPerOperation", root);
  }

  /** Gives whether it came to the end. With `repeats`, a schema that was visited at another place is put off to that list. */
  private descend(roots: readonly SchemaLocation[], repeats: SchemaLocation[] | undefined): boolean {
    const levels: Iterable<SchemaLocation>[][] = [];
    const add = (depth: number, sites: Iterable<SchemaLocation>): void => {
      while (levels.length <= depth) levels.push([]);
      levels[depth]?.push(sites);
    };
    for (const site of roots) add(site.depth, [site]);
    for (const level of levels) {
      for (const sites of level) {
        for (const site of sites) {
          if (!this.shouldVisit(site)) continue;
          if (this.visitor.isFull() || this.sitesLeft-- === 0) return false;
          if (repeats && getOrPut(this.firstPlaces, site.view, () => site.path) !== site.path) repeats.push(site);
          else this.visit(site, repeats === undefined, add);
        }
      }
    }
    return true;
  }

  private visit(
    site: SchemaLocation,
    isRepeat: boolean,
    add: (depth: number, sites: Iterable<SchemaLocation>) => void,
  ): void {
    this.gaps.visit(site.view);
    const { mayFindMore } = this.visitor.visit(site, isRepeat);
    if (!mayFindMore) getOrPut(this.settled, site.view, () => new Set<string>()).add(site.path);
    const { here, inside } = this.partsOf(site);
    if (here.length > 0) add(site.depth, this.below(site, here));
    if (inside.length > 0) add(site.depth + 1, this.below(site, inside));
  }

  private partsOf({ view }: SchemaLocation): { here: Step[]; inside: Step[] } {
    const parts = { here: [] as Step[], inside: [] as Step[] };
    for (const rule of this.rules) {
      if (!view.$members.some((member) => rule.keywords.some((keyword) => keyword in member))) continue;
      for (const part of rule.parts(view, this.context))
        (part.inside ? parts.inside : parts.here).push({ part, rule: rule.id });
    }
    return parts;
  }

  private shouldVisit(site: SchemaLocation): boolean {
    const { maxSchemaDepth, maxMergedSchemaDepth } = this.context.settings;
    const { view } = site;
    if (this.settled.get(view)?.has(site.path) || site.isRecursion) return false;
    const isTooMerged = view.$members.length > maxMergedSchemaDepth && nestingOf(view.$whole) > maxMergedSchemaDepth;
    const limit = site.depth > maxSchemaDepth ? "maxSchemaDepth" : isTooMerged ? "maxMergedSchemaDepth" : undefined;
    if (limit === undefined) return true;
    this.gaps.stop(view.$whole, `It lies deeper than ${limit}.`);
    this.context.warn(
      `A schema lies deeper than ${limit} (${this.context.settings[limit]}), and is not tested.`,
      view.$pointer,
    );
    return false;
  }

  private *below(parent: SchemaLocation, parts: readonly Step[]): Iterable<SchemaLocation> {
    for (const { part, rule } of parts) {
      const { adds, skipReason } = part;
      if (adds && parent.expanded.has(adds.schema)) continue;
      if (skipReason !== undefined) this.gaps.stop(adds?.schema ?? part.schema, skipReason);
      else if (adds && parent.expanded.size >= this.context.settings.maxSchemaCombinations) {
        this.gaps.stop(adds.schema, "The value has more branches than maxSchemaCombinations.");
        this.exceed("maxSchemaCombinations", parent.view);
      } else {
        if (adds) parent.expanded.add(adds.schema);
        yield new SchemaLocation(part.schema, { parent, part, rule });
      }
    }
  }

  private exceed(budget: "maxSchemaCombinations" | "maxTestCasesPerOperation", schema: Schema): void {
    const { settings, warn } = this.context;
    const message = `A schema outgrows ${budget} (${settings[budget]})`;
    if (settings.onBudgetExceeded === "FAIL") throw new BudgetExceededException(message);
    warn(`${message}, so a part of it is not tested.`, schema.$pointer);
  }
}
