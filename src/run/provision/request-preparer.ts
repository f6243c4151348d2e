import { own } from "../../data/values.ts";
import { isScalar, type Scalar } from "../../resources/entities.ts";
import type { OperationProfile, Resource } from "../../resources/model.ts";
import { assign, readInput, toParameterInput } from "../../resources/requests/inputs.ts";
import { findReasonToHoldBack, onlyReads } from "../../resources/safety.ts";
import { givenValues } from "../../search/given-values.ts";
import type { BindingResolver } from "./binding-resolver.ts";
import { findDispatchedEvidence } from "./dispatcher.ts";
import type { BoundStep } from "./instance.ts";
import { PathBinder } from "./path-binder.ts";
import type {
  PreparedRequest,
  RequestPlan,
  RequestScope,
  RequestTemplate,
  ResolvedBinding,
} from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import type { StepBinder } from "./step-binder.ts";

export interface PrepareOptions {
  readonly scope: RequestScope;
  /** An earlier request whose instances are still untouched, and so serve again. */
  readonly reusing?: PreparedRequest;
  /** Path parameters that the user wrote into a saved case. */
  readonly edited?: Readonly<Record<string, unknown>>;
}

/**
 * Turns a plan into a valid request with real ids and fresh values, and says whether it may be
 * sent.
 */
export class RequestPreparer {
  constructor(
    private readonly context: ProvisionContext,
    private readonly binder: StepBinder,
    private readonly resolver: BindingResolver,
  ) {}

  async prepare(
    template: RequestTemplate,
    plan: RequestPlan,
    options: PrepareOptions,
  ): Promise<PreparedRequest> {
    const { catalog } = this.context;
    const profile = catalog.profile(template.operation);
    const base = { ...template.validCase, ...plan.body };
    const steps = await this.bindSteps(profile, template, plan, options);
    const heldBack = this.findReasonToHoldBack(profile, steps);
    const bindings =
      heldBack === undefined || options.scope.steps.length > 0
        ? await this.resolveBindings(profile, steps, plan, options)
        : [];
    // An id that the request can do without is left out where there is no real one.
    const isNeedless = ({ binding, step, input }: ResolvedBinding): boolean =>
      binding?.source.kind === "resource" &&
      step === undefined &&
      !input.required &&
      readInput(base, input) === undefined;
    const assignments = [
      ...this.assignPath(profile, steps),
      ...bindings.filter((one) => !isNeedless(one)),
    ];
    const { operation, encode, isEdited } = template;
    return {
      profile,
      plan,
      base,
      template: {
        operation,
        encode,
        isEdited,
        evidenceOf: findDispatchedEvidence,
        validCase: assign(base, assignments),
      },
      steps,
      assignments,
      freshValues: listFreshValues(profile, steps, bindings),
      missing: listMissing(profile, steps, plan, bindings),
      heldBack,
    };
  }

  /** A read may go to a found parent and ask for a child there, so this is checked for each request. */
  private findReasonToHoldBack(
    profile: OperationProfile,
    steps: readonly BoundStep[],
  ): string | undefined {
    const { run, inventory } = this.context;
    const standings = steps.map(({ standing }) => standing);
    const isAvoidable = ({ standing, resource }: BoundStep): boolean =>
      standing === "found" && inventory.hasMade(resource);
    if (!onlyReads(profile) && !standings.includes("own") && steps.some(isAvoidable)) {
      return "it would leave traces in a resource that was only found";
    }
    return findReasonToHoldBack(profile, standings, run.allowDestructive);
  }

  private async bindSteps(
    profile: OperationProfile,
    template: RequestTemplate,
    plan: RequestPlan,
    options: PrepareOptions,
  ): Promise<readonly BoundStep[]> {
    const { reusing, scope, edited } = options;
    const needsNewKey =
      profile.effect === "create-item" && reusing?.steps.at(-1)?.instance === undefined;
    const { candidate, needsPreparation } = plan;
    const hasSameNeeds =
      reusing?.plan.candidate === candidate && reusing.plan.needsPreparation === needsPreparation;
    if (hasSameNeeds && !needsNewKey) {
      return reusing.steps;
    }
    const { validCase } = template;
    const given = { ...this.findGivenPathValues(template), ...edited };
    const request = { profile, validCase, given, candidate, needsPreparation, scope };
    return new PathBinder(request, this.binder, this.context).bind();
  }

  /**
   * Generation passes over a given value that its schema refuses, and then the request has a
   * made-up one.
   */
  private findGivenPathValues({
    operation,
    validCase,
    isEdited,
  }: RequestTemplate): Record<string, unknown> {
    const { settings, document } = this.context;
    const wanted = givenValues(settings, operation);
    const given = operation.parameters.filter((parameter) => {
      if (parameter.in !== "path") {
        return false;
      }
      const isWanted =
        String(own(wanted, parameter.name)) === String(own(validCase.pathParams, parameter.name));
      return isWanted || isEdited?.(toParameterInput(parameter, document));
    });
    return Object.fromEntries(given.map(({ name }) => [name, own(validCase.pathParams, name)]));
  }

  private async resolveBindings(
    profile: OperationProfile,
    steps: readonly BoundStep[],
    plan: RequestPlan,
    { scope, reusing }: PrepareOptions,
  ): Promise<ResolvedBinding[]> {
    const resolved: ResolvedBinding[] = [];
    for (const binding of plan.bindings) {
      const isSamePath =
        reusing?.steps.every((step, index) => step.instance === steps[index]?.instance) ?? false;
      const earlier = isSamePath
        ? reusing?.assignments.find((one) => one.binding === binding && one.step !== undefined)
        : undefined;
      const next = earlier ?? (await this.resolver.resolve(binding, { profile, steps, scope }));
      if (next !== undefined) {
        resolved.push(next);
      }
    }
    return resolved;
  }

  private assignPath(profile: OperationProfile, steps: readonly BoundStep[]): ResolvedBinding[] {
    return steps.flatMap((step, stepIndex) =>
      (profile.steps[stepIndex]?.parameters ?? []).map((parameter, index) => ({
        input: toParameterInput(parameter, this.context.document),
        value: step.values[index],
        step,
      })),
    );
  }
}

function listFreshValues(
  profile: OperationProfile,
  steps: readonly BoundStep[],
  bindings: readonly ResolvedBinding[],
): Scalar[] {
  const last = steps.at(-1);
  const newKeys =
    profile.effect === "create-item" && last?.standing === "unlikely" ? last.values : [];
  const fresh = bindings
    .filter(({ binding }) => binding?.source.kind === "fresh")
    .flatMap(({ value }) => value);
  return [...newKeys, ...fresh].filter(isScalar);
}

function listMissing(
  profile: OperationProfile,
  steps: readonly BoundStep[],
  plan: RequestPlan,
  bindings: readonly ResolvedBinding[],
): Resource[] {
  const needed = profile.effect === "create-item" ? steps.slice(0, -1) : steps;
  const inPath = needed
    .filter(({ standing }) => standing === "unlikely" || standing === "made-up")
    .map(({ resource }) => resource);
  const elsewhere = plan.bindings.flatMap((binding) => {
    const isBound = bindings.some((one) => one.binding === binding && one.step !== undefined);
    const isInPath = (resource: Resource): boolean =>
      steps.some((step) => step.resource.id === resource.id);
    return binding.source.kind === "resource" && !isBound && !isInPath(binding.source.resource)
      ? [binding.source.resource]
      : [];
  });
  return [...inPath, ...elsewhere];
}
