import type { Resource } from "../../resources/model.ts";
import { onlyReads } from "../../resources/safety.ts";
import type { Operation } from "../../spec/document.ts";
import { Remover } from "../provision/clean-up/remover.ts";
import { type BoundStep, containsAny, type Instance } from "../provision/instance.ts";
import type { PreparedRequest, RequestTemplate } from "../provision/prepared-request.ts";
import type { Provisioner } from "../provision/provisioner.ts";

/** What is kept of an operation's valid request until its probes have their turn. */
export interface ValidOutcome {
  readonly template: RequestTemplate;
  readonly prepared: PreparedRequest;
  readonly isReached: boolean;
  readonly status: number | undefined;
  readonly made: readonly Instance[];
}

/** An operation that the run has reached, and what its probes may do there. */
export interface ProbeTarget {
  readonly template: RequestTemplate;
  /** The valid request that the server accepted. */
  readonly accepted: PreparedRequest;
  /** Whether it may get probes that do more than read. */
  readonly mayWrite: boolean;
  /**
   * Whether the run can remove the own resource that its path names, and so may make more like it.
   */
  readonly mayMakeTargets: boolean;
  /**
   * Whether it writes inside a resource that is removed as a whole, where no name can be anybody
   * else's.
   */
  readonly isEnclosed: boolean;
  /**
   * Whether the run finds what it writes by a name, which must then stay one that a path can carry.
   */
  readonly isKeyedByName: boolean;
}

/** Decides how far the probes of each operation may go. */
export class TargetAssessor {
  constructor(
    private readonly provisioner: Provisioner,
    private readonly wasRefused: (operation: Operation) => boolean,
  ) {}

  async assess(outcome: ValidOutcome): Promise<ProbeTarget> {
    const { template, prepared } = outcome;
    const { profile, steps } = prepared;
    const outermost = steps.find(({ standing }) => standing === "own");
    if (outermost === undefined) {
      return { template, accepted: prepared, ...(await this.assessOutside(outcome)) };
    }

    const mayMakeTargets = this.canRemove(outermost.resource);
    const isAboutOutermost = outermost === steps.at(-1) && profile.makes === undefined;
    const onlyChanges = profile.effect === "change" && profile.makes === undefined;
    return {
      template,
      accepted: prepared,
      mayWrite: mayMakeTargets || (onlyChanges && profile.operation.method !== "POST"),
      mayMakeTargets,
      isEnclosed: !isAboutOutermost,
      isKeyedByName: isAboutOutermost && hasFreshKey(outermost),
    };
  }

  canRemove({ remove }: Resource): boolean {
    if (remove === undefined || this.wasRefused(remove)) {
      return false;
    }
    return this.provisioner.context.findTemplate(remove) !== undefined;
  }

  /**
   * Outside the run's own resources, a probe may only add what the run has shown that it can take
   * away again.
   */
  private async assessOutside(
    outcome: ValidOutcome,
  ): Promise<Omit<ProbeTarget, "template" | "accepted">> {
    const { profile } = outcome.prepared;
    const limits = {
      mayWrite: false,
      mayMakeTargets: false,
      isEnclosed: false,
      isKeyedByName: false,
    };
    if (profile.danger !== undefined || profile.effect === "change" || onlyReads(profile)) {
      return limits;
    }
    const [made] = outcome.made;
    if (made === undefined) {
      return { ...limits, mayWrite: isPlainAction(outcome) };
    }
    const step = await this.findRemovalStep(made);
    return step === undefined
      ? limits
      : { ...limits, mayWrite: true, isKeyedByName: hasFreshKey(step) };
  }

  private async findRemovalStep(instance: Instance): Promise<BoundStep | undefined> {
    const entry = this.provisioner.context.inventory.find(instance);
    if (entry === undefined || !this.canRemove(entry.resource)) {
      return undefined;
    }
    const removal = await new Remover(this.provisioner).prepare(entry);
    return removal?.assignments.find(({ step }) => step?.instance === instance)?.step;
  }
}

/** An action such as a calculation, whose answer shows no sign that it stored anything. */
function isPlainAction({ prepared: { profile }, status }: ValidOutcome): boolean {
  return profile.effect === "action" && profile.makes === undefined && status === 200;
}

function hasFreshKey({ values, instance }: BoundStep): boolean {
  return values.some((value) => containsAny(value, instance?.freshValues ?? []));
}
