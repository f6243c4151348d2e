import { asList } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase } from "../../../model/test-case.ts";
import type { OperationProfile } from "../../../resources/model.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { type Input, readInput } from "../../../resources/requests/inputs.ts";
import { type Binding, planBindings, type ValueSource } from "../../../resources/requests/request-plan.ts";
import { onlyReads } from "../../../resources/safety.ts";
import { admits } from "../../../schema/types.ts";
import type { Schema } from "../../../spec/schema.ts";
import { planPath } from "./plan-path.ts";
import type { PlannedInput, PlannedStep, PlanningContext, RequestPlan } from "./request-plan.ts";
import type { DrawnValue } from "./stand-ins.ts";

type ResourceSource = Extract<ValueSource, { kind: "resource" }>;

/** Plans an operation's requests from the same bindings as `run`. It takes the best guess, where `run` tries several. */
export function planRequest(generated: GeneratedSuite, validCase: TestCase, context: PlanningContext): RequestPlan {
  const profile = context.catalog.profile(generated.operation);
  const steps = planPath(profile, context);
  const planner = new InputPlanner(profile, validCase, steps, context);
  const inputs = planBindings(profile, validCase, context).flatMap((binding) => planner.plan(binding) ?? []);
  const missingSteps = steps.filter(({ isMissing }) => isMissing).map(({ resource }) => resource.noun);
  return { generated, validCase, profile, steps, inputs, missing: [...missingSteps, ...planner.missing] };
}

class InputPlanner {
  readonly missing: string[] = [];

  constructor(
    private readonly profile: OperationProfile,
    private readonly validCase: TestCase,
    private readonly steps: readonly PlannedStep[],
    private readonly context: PlanningContext,
  ) {}

  plan({ input, source }: Binding): PlannedInput | undefined {
    switch (source.kind) {
      case "fixed":
        return { input, standIn: source.value };
      case "fresh":
        return toPlannedInput(input, this.context.standIns.drawFresh(source.format, findItemSchema(input)));
      case "unlikely":
        return toPlannedInput(input, this.drawUnlikelyId(input));
      case "resource":
        return this.planField(input, source) ?? this.planWithoutResource(input, source);
    }
  }

  private planField(input: Input, { resource, fields }: ResourceSource): PlannedInput | undefined {
    const inPath = this.steps.findIndex((step) => step.resource === resource);
    if (inPath >= 0 && this.steps[inPath]?.standing !== "own" && this.steps[inPath]?.standing !== "found")
      return undefined;
    const supplier = this.context.findSupplier(resource, inPath < 0 ? this.steps : this.steps.slice(0, inPath));
    if (supplier === undefined || !(supplier.isOwn || this.mayNameFoundResource())) return undefined;

    const isNumber = !admits(toPlainSchema(findItemSchema(input)), "string");
    const names = supplier.nameFields(fields);
    // An unlikely id differs from the generated values, as the real one will.
    const [generatedValue = "a"] = asList(readInput(this.validCase, input));
    const standIn = this.drawUnlikelyId(input)?.standIn ?? generatedValue;
    return {
      input,
      standIn: fitToInput(input, standIn),
      parts: [{ kind: "field", source: supplier.source, names, encoding: isNumber ? "number" : "json" }],
    };
  }

  /** A request that acts on what its body names must not name something that was only found. */
  private mayNameFoundResource(): boolean {
    const { effect } = this.profile;
    return onlyReads(this.profile) || effect === "create" || effect === "create-item";
  }

  private planWithoutResource(input: Input, { resource }: ResourceSource): PlannedInput | undefined {
    const isGivenInPath = this.steps.some((step) => step.resource === resource && step.standing === "given");
    if (isGivenInPath || readInput(this.validCase, input) === undefined) return undefined;
    this.missing.push(resource.noun);
    return onlyReads(this.profile) ? undefined : toPlannedInput(input, this.drawUnlikelyId(input));
  }

  private drawUnlikelyId(input: Input): DrawnValue | undefined {
    return this.context.standIns.drawUnlikelyId(input.name, findItemSchema(input));
  }
}

function toPlannedInput(input: Input, drawn: DrawnValue | undefined): PlannedInput | undefined {
  return drawn && { input, standIn: fitToInput(input, drawn.standIn), parts: drawn.parts };
}

/** An input that is a list gets its one value as a list. */
export function fitToInput({ schema }: Input, value: unknown): unknown {
  return toPlainSchema(schema).items ? [value] : value;
}

function findItemSchema({ schema }: Input): Schema {
  return toPlainSchema(schema).items || schema;
}
