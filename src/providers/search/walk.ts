import { getOrPut } from "../../data/collections.ts";
import { BudgetExceededException } from "../../model/errors.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import type { ComposedSchemaValidationRule, Part } from "../../rules/schema-rule.ts";
import { nestingOf } from "../../schema/conjunction.ts";
import type { Schema } from "../../spec/schema.ts";
import type { SearchGaps } from "./search-gaps.ts";
import { Site } from "./site.ts";

const SITES_PER_CASE = 20;

interface Step {
  readonly part: Part;
  readonly rule: string;
}

/** Applies the rules at a site. Gives whether another way to the same schema at the same place could find more. */
export type Visit = (site: Site) => { readonly mayFindMore: boolean };

/** Visits an element's schemas level by level, so that a search which is cut short has the shallowest cases. */
export class Walk {
  private readonly settled = new Map<Schema, Set<string>>();
  private sitesLeft: number;

  constructor(
    private readonly rules: readonly ComposedSchemaValidationRule[],
    private readonly context: TestGenerationContext,
    private readonly gaps: SearchGaps,
  ) {
    this.sitesLeft = context.settings.maxTestCasesPerOperation * SITES_PER_CASE;
  }

  run(root: Schema, visit: Visit, isFull: () => boolean): void {
    let level: Iterable<Site>[] = [[new Site(root)]];
    while (level.length > 0) {
      const next: Iterable<Site>[] = [];
      for (const sites of level) {
        for (const site of sites) {
          if (!this.shouldVisit(site)) continue;
          if (isFull() || this.sitesLeft-- === 0) {
            this.gaps.truncation = "The operation outgrew maxTestCasesPerOperation before the search came to it.";
            if (!isFull()) this.exceed("maxTestCasesPerOperation", root);
            return;
          }
          this.gaps.visit(site.view);
          if (!visit(site).mayFindMore) getOrPut(this.settled, site.view, () => new Set<string>()).add(site.path);
          const { here, inside } = this.partsOf(site);
          if (here.length > 0) level.push(this.below(site, here));
          if (inside.length > 0) next.push(this.below(site, inside));
        }
      }
      level = next;
    }
  }

  private partsOf({ view }: Site): { here: Step[]; inside: Step[] } {
    const parts = { here: [] as Step[], inside: [] as Step[] };
    for (const rule of this.rules) {
      if (!view.$members.some((member) => rule.keywords.some((keyword) => keyword in member))) continue;
      for (const part of rule.parts(view, this.context))
        (part.inside ? parts.inside : parts.here).push({ part, rule: rule.id });
    }
    return parts;
  }

  private shouldVisit(site: Site): boolean {
    const { maxSchemaDepth, maxMergedSchemaDepth } = this.context.settings;
    const { view } = site;
    if (this.settled.get(view)?.has(site.path) || site.isRepeat) return false;
    const isTooMerged = view.$members.length > maxMergedSchemaDepth && nestingOf(view.$whole) > maxMergedSchemaDepth;
    const limit = site.depth > maxSchemaDepth ? "maxSchemaDepth" : isTooMerged ? "maxMergedSchemaDepth" : undefined;
    if (limit) this.gaps.stop(view.$whole, `It lies deeper than ${limit}.`);
    return limit === undefined;
  }

  private *below(parent: Site, parts: readonly Step[]): Iterable<Site> {
    for (const { part, rule } of parts) {
      const { adds, skipReason } = part;
      if (adds && parent.expanded.has(adds.schema)) continue;
      if (skipReason !== undefined) this.gaps.stop(adds?.schema ?? part.schema, skipReason);
      else if (adds && parent.expanded.size >= this.context.settings.maxSchemaCombinations) {
        this.gaps.stop(adds.schema, "The value has more branches than maxSchemaCombinations.");
        this.exceed("maxSchemaCombinations", parent.view);
      } else {
        if (adds) parent.expanded.add(adds.schema);
        yield new Site(part.schema, { parent, part, rule });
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
