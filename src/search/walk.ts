import { getOrPut } from "../data/collections.ts";
import { BudgetExceededException } from "../model/errors.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { ComposedSchemaValidationRule } from "../rules/schema-rule.ts";
import { measureAllOfDepth } from "../schema/conjunction.ts";
import type { Schema } from "../spec/schema.ts";
import { findComposedRules } from "./rule-index.ts";
import { type LocationStep, SchemaLocation } from "./schema-location.ts";
import type { SearchLog } from "./search-log.ts";

const LOCATIONS_PER_CASE = 20;

export interface Visitor {
  /**
   * Applies the rules at a location. It says whether another way to the same schema and place could
   * find more.
   */
  visit(location: SchemaLocation, isRepeat: boolean): { readonly mayFindMore: boolean };
  isOverBudget(): boolean;
}

/**
 * What is still to be visited at each depth. A step becomes a location only when its turn comes.
 */
type Levels = (SchemaLocation | LocationStep)[][];

/**
 * Visits the schemas of a parameter or a body level by level, each at its first place before any at
 * a second. So each rule finds its shallowest cases first, and spends none of the budget on a
 * constraint twice before then.
 */
export class Walk {
  private readonly firstPlaces = new Map<Schema, string>();
  /** The places at which a schema has given all the cases that it can. */
  private readonly settled = new Map<Schema, Set<string>>();
  /** The locations of schemas that were already visited at another place. */
  private readonly repeats: SchemaLocation[] = [];
  private locationCount = 0;

  constructor(
    private readonly rules: readonly ComposedSchemaValidationRule[],
    private readonly context: TestGenerationContext,
    private readonly log: SearchLog,
    private readonly visitor: Visitor,
  ) {}

  run(root: Schema): void {
    const isComplete =
      this.descend([new SchemaLocation(root)], false) && this.descend(this.repeats, true);
    if (isComplete) {
      return;
    }
    this.log.endForBudget();
    if (!this.visitor.isOverBudget()) {
      this.reportBudget("maxTestCasesPerOperation", root);
    }
  }

  /** Visits the roots and all below them, and says whether it came to the end. */
  private descend(roots: readonly SchemaLocation[], isRepeat: boolean): boolean {
    const levels: Levels = [];
    for (const root of roots) {
      enqueue(levels, root.depth, root);
    }
    for (const level of levels) {
      for (const next of level) {
        const location = next instanceof SchemaLocation ? next : this.takeStep(next);
        if (location === undefined || !this.shouldVisit(location)) {
          continue;
        }
        if (!this.spendVisit(isRepeat)) {
          return false;
        }
        this.visitOrPostpone(location, isRepeat, levels);
      }
    }
    return true;
  }

  private visitOrPostpone(location: SchemaLocation, isRepeat: boolean, levels: Levels): void {
    if (!isRepeat && this.hasOtherFirstPlace(location)) {
      this.repeats.push(location);
    } else {
      this.visit(location, isRepeat, levels);
    }
  }

  /**
   * A full budget ends the repeats only. Among the first places, a rule that has had few turns may
   * still find cases.
   */
  private spendVisit(isRepeat: boolean): boolean {
    if (isRepeat && this.visitor.isOverBudget()) {
      return false;
    }
    return (
      ++this.locationCount <= this.context.settings.maxTestCasesPerOperation * LOCATIONS_PER_CASE
    );
  }

  private hasOtherFirstPlace({ view, path }: SchemaLocation): boolean {
    const firstPlace = this.firstPlaces.get(view);
    if (firstPlace === undefined) {
      this.firstPlaces.set(view, path);
    }
    return firstPlace !== undefined && firstPlace !== path;
  }

  private visit(location: SchemaLocation, isRepeat: boolean, levels: Levels): void {
    const { view, path, depth } = location;
    this.log.visit(view);
    const { mayFindMore } = this.visitor.visit(location, isRepeat);
    if (!mayFindMore) {
      getOrPut(this.settled, view, () => new Set<string>()).add(path);
    }

    let position = 0;
    for (const rule of findComposedRules(view, this.rules)) {
      for (const part of rule.parts(view, this.context)) {
        const step = { parent: location, part, rule: rule.id, position: position++ };
        enqueue(levels, part.inside ? depth + 1 : depth, step);
      }
    }
  }

  private takeStep(step: LocationStep): SchemaLocation | undefined {
    const { parent, part } = step;
    const branch = part.adds?.schema;
    if (branch && parent.triedBranches.has(branch)) {
      return undefined;
    }
    if (part.skipReason !== undefined) {
      this.log.stop(branch ?? part.schema, part.skipReason);
      return undefined;
    }
    if (branch && parent.triedBranches.size >= this.context.settings.maxSchemaCombinations) {
      this.log.stop(branch, "The value has more branches than maxSchemaCombinations.");
      this.reportBudget("maxSchemaCombinations", parent.view);
      return undefined;
    }
    if (branch) {
      parent.triedBranches.add(branch);
    }
    return new SchemaLocation(part.schema, step);
  }

  private shouldVisit(location: SchemaLocation): boolean {
    const { view } = location;
    if (this.settled.get(view)?.has(location.path) || location.isRecursion) {
      return false;
    }
    const limit = this.findExceededLimit(location);
    if (limit === undefined) {
      return true;
    }

    const { settings, warn } = this.context;
    this.log.stop(view.$whole, `It lies deeper than ${limit}.`);
    warn(
      `A schema lies deeper than ${limit} (${settings[limit]}), and is not tested.`,
      view.$pointer,
    );
    return false;
  }

  private findExceededLimit({
    view,
    depth,
  }: SchemaLocation): "maxSchemaDepth" | "maxMergedSchemaDepth" | undefined {
    const { maxSchemaDepth, maxMergedSchemaDepth } = this.context.settings;
    if (depth > maxSchemaDepth) {
      return "maxSchemaDepth";
    }
    const isNestedTooDeep =
      view.$members.length > maxMergedSchemaDepth &&
      measureAllOfDepth(view.$whole) > maxMergedSchemaDepth;
    return isNestedTooDeep ? "maxMergedSchemaDepth" : undefined;
  }

  private reportBudget(
    budget: "maxSchemaCombinations" | "maxTestCasesPerOperation",
    schema: Schema,
  ): void {
    const { settings, warn } = this.context;
    const message = `A schema outgrows ${budget} (${settings[budget]})`;
    if (settings.onBudgetExceeded === "FAIL") {
      throw new BudgetExceededException(message);
    }
    warn(`${message}, so a part of it is not tested.`, schema.$pointer);
  }
}

function enqueue(levels: Levels, depth: number, next: SchemaLocation | LocationStep): void {
  while (levels.length <= depth) {
    levels.push([]);
  }
  levels[depth]?.push(next);
}
