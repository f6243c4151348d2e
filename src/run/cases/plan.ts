import { groupBy, sortedBy } from "../../data/collections.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { GenerationPass } from "../../generation/generation.ts";
import type { GenerationError } from "../../model/errors.ts";
import type { TestCase } from "../../model/test-case.ts";
import { DANGERS, findDanger, onlyReads } from "../../policy/dangers.ts";
import type { ResourceCatalog } from "../../resources/catalog.ts";
import type { OperationProfile } from "../../resources/model.ts";
import { WRONG_PASSWORD_RULE_ID } from "../../rules/auth/forged-credentials.ts";
import type { Operation } from "../../spec/document.ts";
import {
  isValidCase,
  type PlannedSuite,
  reviveSuite,
  type SavedSuites,
  toPlannedSuite,
} from "./planned-suite.ts";

/** A planned suite with only the cases of this shard. */
export interface ShardedSuite extends PlannedSuite {
  /** Whether this is the one shard that reports a crash of the valid request. */
  readonly reportsValidRequest: boolean;
  /** Whether the valid request is among the cases of any shard. */
  readonly hasValidCase: boolean;
}

/** What a run is to test, and in which order. Each suite is generated only when its turn comes. */
export class Plan {
  private dealt = 0;

  constructor(
    private readonly operations: readonly Operation[],
    private readonly pass: GenerationPass,
    private readonly saved: SavedSuites | undefined,
    private readonly shard: string,
  ) {}

  get errors(): readonly GenerationError[] {
    return this.saved?.errors ?? [];
  }

  /** The operations to test, in stages. One stage ends before the next begins. The last may destroy. */
  listStages(catalog: ResourceCatalog): Operation[][] {
    const selected = this.operations.filter(
      (operation) =>
        this.pass.filters.includes(operation) && (this.saved?.byOperation.has(operation) ?? true),
    );
    const byStage = groupBy(
      sortedBy(selected, ({ name }) => name),
      (operation) => chooseStage(catalog.profile(operation)),
    );
    return [...byStage].sort(([a], [b]) => a - b).map(([, stage]) => stage);
  }

  /**
   * Must be called once for each operation, in the order of the stages, since that order deals the
   * shards.
   */
  takeSuites(operation: Operation): ShardedSuite[] {
    const generated = this.pass.generate(operation);
    return generated === undefined
      ? []
      : this.toSuites(generated).flatMap((suite) => this.takeShare(suite) ?? []);
  }

  /** The suites of an operation ahead of its turn, with the cases of all shards. */
  peekSuites(operation: Operation): PlannedSuite[] {
    const generated = this.pass.generateUnreported(operation);
    return generated === undefined ? [] : this.toSuites(this.pass.filters.filter(generated));
  }

  private toSuites(generated: GeneratedSuite): PlannedSuite[] {
    const { filters } = this.pass;
    const saved = this.saved?.byOperation.get(generated.operation);
    return saved === undefined
      ? [toPlannedSuite(generated, filters)]
      : saved.map((suite) => reviveSuite(suite, generated, filters));
  }

  /**
   * Deals the cases out in turn, so that the shards are of one size and each case is in exactly
   * one.
   */
  private takeShare(planned: PlannedSuite): ShardedSuite | undefined {
    const [index = 1, count = 1] = this.shard.split("/").map(Number);
    const reportsValidRequest = this.dealt % count === index - 1;
    const isOurs = ({ rule }: TestCase): boolean =>
      rule === WRONG_PASSWORD_RULE_ID ? index === 1 : this.dealt++ % count === index - 1;
    const cases = planned.cases.filter(isOurs);
    if (planned.cases.length === 0) {
      this.dealt++;
    }
    if (cases.length === 0 && !reportsValidRequest) {
      return undefined;
    }
    return {
      ...planned,
      cases,
      reportsValidRequest,
      hasValidCase: planned.cases.some(isValidCase),
    };
  }
}

/**
 * Reads of what is there come first, then what makes things, then reads of those, then changes, and
 * last what may destroy.
 */
function chooseStage(profile: OperationProfile): number {
  const { effect, steps } = profile;
  const danger = findDanger(profile);
  if (isDestructive(profile)) {
    return 5 + Object.values(DANGERS).indexOf(danger ?? "");
  }
  if (onlyReads(profile)) {
    return steps.length === 0 ? 0 : 2;
  }
  if (effect === "create" || effect === "create-item") {
    return 1;
  }
  return danger === null ? 3 : 4;
}

/** Whether no item of the run's own could contain what an operation does. */
export function isDestructive(profile: OperationProfile): boolean {
  return findDanger(profile) !== null && profile.steps.length === 0;
}
