import { own } from "../../data/values.ts";
import { FOUND_REFERENCE, staysInsideOwn } from "../../policy/authorize.ts";
import { findDanger } from "../../policy/dangers.ts";
import type { Standing } from "../../policy/holdings.ts";
import { findGiver } from "../../policy/read-request.ts";
import type { OperationProfile, Resource } from "../../resources/model.ts";
import { isScalar } from "../../resources/records.ts";
import { convertForSchema } from "../../resources/requests/field-values.ts";
import { assign, readInput, toParameterInput } from "../../resources/requests/inputs.ts";
import type { RunContext } from "../execute/context.ts";
import { isSpent } from "../execute/context.ts";
import { findSentEvidence } from "../execute/executor.ts";
import type {
  BoundStep,
  PreparedRequest,
  RequestPlan,
  RequestScope,
  RequestTemplate,
  ResolvedBinding,
} from "../execute/prepared-request.ts";
import { findInScope } from "../execute/prepared-request.ts";
import type { BindingRequest, BindingResolver } from "./binding-resolver.ts";
import type { PathRequest } from "./path-binder.ts";
import { PathBinder } from "./path-binder.ts";
import type { StepBinder } from "./step-binder.ts";

export interface PrepareOptions {
  readonly scope: RequestScope;
  /** An earlier request whose items are still untouched, and so serve again. */
  readonly reusing?: PreparedRequest;
  /** Path parameters that the user wrote into a saved case. */
  readonly edited?: Readonly<Record<string, unknown>>;
}

/** Turns a plan into a valid request with real ids and fresh values. */
export class RequestPreparer {
  constructor(
    private readonly context: RunContext,
    private readonly binder: StepBinder,
    private readonly resolver: BindingResolver,
  ) {}

  async prepare(
    template: RequestTemplate,
    plan: RequestPlan,
    options: PrepareOptions,
  ): Promise<PreparedRequest> {
    const { catalog, consent } = this.context;
    const profile = catalog.profile(template.operation);
    const base = { ...template.validCase, ...plan.body };
    const path = await this.bindSteps(profile, template, plan, options);
    const { steps } = path;
    let { forgone } = path;
    const onForgone = (): void => {
      forgone ??= FOUND_REFERENCE;
    };
    // Nothing is made for a request that no value could make harmless.
    const isFutile =
      findDanger(profile) !== null &&
      !staysInsideOwn(steps) &&
      !consent.allowsHarm(profile.operation) &&
      options.scope.steps.length === 0;
    const request = { profile, steps, scope: options.scope, onForgone };
    const bindings = isFutile ? [] : await this.resolveBindings(request, plan, options.reusing);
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
      scope: options.scope,
      base,
      template: {
        operation,
        encode,
        isEdited,
        evidenceOf: findSentEvidence,
        validCase: assign(base, assignments),
      },
      steps,
      assignments,
      missing: listMissing(profile, steps, plan, bindings),
      forgone,
    };
  }

  private async bindSteps(
    profile: OperationProfile,
    template: RequestTemplate,
    plan: RequestPlan,
    options: PrepareOptions,
  ): Promise<Pick<PreparedRequest, "steps" | "forgone">> {
    const { reusing, scope, edited } = options;
    const needsNewKey =
      profile.effect === "create-item" && reusing?.steps.at(-1)?.item === undefined;
    const { candidate, preparation } = plan;
    const hasSameNeeds =
      reusing?.plan.candidate === candidate && reusing.plan.preparation === preparation;
    if (
      hasSameNeeds &&
      !needsNewKey &&
      !reusing.steps.some(({ item }) => isSpent(item, this.context))
    ) {
      return reusing;
    }
    const { validCase } = template;
    const given = this.findGivenPathValues(profile, template, edited);
    const needsPreparation = preparation !== undefined;
    const request = { profile, validCase, given, candidate, needsPreparation, scope };
    const binder = new PathBinder(request, this.binder, this.context);
    return { steps: await binder.bind(), forgone: binder.forgone };
  }

  /**
   * Generation passes over a given value that its schema refuses, and then the request has a
   * made-up one.
   */
  private findGivenPathValues(
    profile: OperationProfile,
    { validCase: testCase, isEdited }: RequestTemplate,
    edited: PrepareOptions["edited"] = {},
  ): PathRequest["given"] {
    const given = new Map<string, { value: unknown; giver: Standing }>();
    for (const parameter of profile.steps.flatMap(({ parameters }) => parameters)) {
      const { name } = parameter;
      const input = toParameterInput(parameter, this.context.document);
      const value = own(edited, name) ?? own(testCase.pathParams, name);
      const giver = Object.hasOwn(edited, name)
        ? "named"
        : findGiver(input, value, { profile, testCase, isEdited }, this.context);
      if (giver !== "found") {
        given.set(name, { value, giver });
      }
    }
    return given;
  }

  private async resolveBindings(
    request: BindingRequest,
    { bindings }: RequestPlan,
    reusing: PreparedRequest | undefined,
  ): Promise<ResolvedBinding[]> {
    const isSamePath = reusing?.steps.every(
      ({ item }, index) => item === request.steps[index]?.item,
    );
    // What an input says of the target, such as its ETag, may have changed with the last request.
    const isLasting = ({ step }: ResolvedBinding): boolean =>
      step !== undefined &&
      !isSpent(step.item, this.context) &&
      !findInScope(request.steps, step.resource);
    const resolved: ResolvedBinding[] = [];
    for (const binding of bindings) {
      const earlier = reusing?.assignments.find(
        (one) => isSamePath && one.binding === binding && isLasting(one),
      );
      const next = earlier ?? (await this.resolver.resolve(binding, request));
      if (next !== undefined) {
        resolved.push(next);
      }
    }
    return resolved;
  }

  private assignPath(profile: OperationProfile, steps: readonly BoundStep[]): ResolvedBinding[] {
    return steps.flatMap((step, stepIndex) =>
      (profile.steps[stepIndex]?.parameters ?? []).map((parameter, index) => {
        const key = step.values[index];
        // Two operations may give one key different types.
        const value = step.item && isScalar(key) ? convertForSchema(key, parameter.schema) : key;
        return { input: toParameterInput(parameter, this.context.document), value, step };
      }),
    );
  }
}

function listMissing(
  profile: OperationProfile,
  steps: readonly BoundStep[],
  plan: RequestPlan,
  bindings: readonly ResolvedBinding[],
): Resource[] {
  const needed = profile.effect === "create-item" ? steps.slice(0, -1) : steps;
  const inPath = needed.filter(({ isMadeUp }) => isMadeUp).map(({ resource }) => resource);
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
