import { asList } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { onlyReads } from "../../../policy/dangers.ts";
import { planSafely } from "../../../policy/plan-safely.ts";
import { isBoundByUser } from "../../../policy/read-request.ts";
import type { OperationProfile } from "../../../resources/model.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../../resources/plain-schema.ts";
import type { Binding, ResourceSource } from "../../../resources/requests/binding.ts";
import { type Input, readInput } from "../../../resources/requests/inputs.ts";
import { admits } from "../../../schema/types.ts";
import { planPath } from "./plan-path.ts";
import type {
  ExportPlan,
  PlannedInput,
  PlannedStep,
  PlanningContext,
  Supplier,
} from "./request-plan.ts";
import type { DrawnValue } from "./stand-ins.ts";

/**
 * Plans an operation's requests from the same bindings as `run`. It takes the best guess, where
 * `run` tries several.
 */
export function planRequest(
  generated: GeneratedSuite,
  validCase: TestCase,
  context: PlanningContext,
): ExportPlan {
  const profile = context.catalog.profile(generated.operation);
  const steps = planPath(profile, context);
  const planner = new InputPlanner(profile, validCase, steps, context);
  const inputs = planSafely(profile, validCase, context).flatMap(
    (binding) => planner.plan(binding) ?? [],
  );
  const missingSteps = steps
    .filter(({ isMissing }) => isMissing)
    .map(({ resource }) => resource.noun);
  return {
    generated,
    validCase,
    profile,
    steps,
    inputs,
    missing: [...missingSteps, ...planner.missing],
  };
}

class InputPlanner {
  readonly missing: string[] = [];
  private copies = 0;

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
        return toPlannedInput(
          input,
          this.context.standIns.drawFresh(source, toMemberSchema(input.schema)),
        );
      case "unlikely":
        return toPlannedInput(input, this.drawUnlikelyId(input));
      case "resource":
        return this.planField(input, source) ?? this.planWithoutResource(input, source);
    }
  }

  private planField(input: Input, source: ResourceSource): PlannedInput | undefined {
    const { fields } = source;
    const supplier = this.chooseSupplier(source, input);
    if (supplier === undefined) {
      return undefined;
    }

    const isNumber = !admits(toPlainSchema(toMemberSchema(input.schema)), "string");
    const names = supplier.nameFields(fields);
    // An unlikely id differs from the generated values, as the real one will.
    const [generatedValue = "a"] = asList(readInput(this.validCase, input));
    const standIn = this.drawUnlikelyId(input)?.standIn ?? generatedValue;
    return {
      input,
      standIn: wrapForSchema(standIn, input.schema),
      isOwn: supplier.isOwn,
      parts: [
        { kind: "field", source: supplier.source, names, encoding: isNumber ? "number" : "json" },
      ],
    };
  }

  private chooseSupplier(
    { resource, isExclusive }: ResourceSource,
    input: Input,
  ): Supplier | undefined {
    const { steps, context } = this;
    const index = steps.findIndex((step) => step.resource.id === resource.id);
    if (index >= 0 && !isExclusive) {
      return steps[index]?.supplier;
    }
    const settled = isExclusive
      ? undefined
      : context.scope.find((step) => step.resource.id === resource.id)?.supplier;
    if (settled?.isOwn) {
      return settled;
    }
    return context.findSupplier({
      resource,
      parents: index < 0 ? steps : steps.slice(0, index),
      mustBeOwn:
        isExclusive === true ||
        !(onlyReads(this.profile) || isBoundByUser(input, this.profile, context)),
      copy: isExclusive ? ++this.copies : 0,
    });
  }

  private planWithoutResource(
    input: Input,
    { resource }: ResourceSource,
  ): PlannedInput | undefined {
    const isGivenInPath = this.steps.some(
      (step) => step.resource.id === resource.id && step.standing === "given",
    );
    if (isGivenInPath || readInput(this.validCase, input) === undefined) {
      return undefined;
    }
    this.missing.push(resource.noun);
    return onlyReads(this.profile) ? undefined : toPlannedInput(input, this.drawUnlikelyId(input));
  }

  private drawUnlikelyId(input: Input): DrawnValue | undefined {
    return this.context.standIns.drawUnlikelyId(input.name, toMemberSchema(input.schema));
  }
}

function toPlannedInput(input: Input, drawn: DrawnValue | undefined): PlannedInput | undefined {
  return (
    drawn && { input, standIn: wrapForSchema(drawn.standIn, input.schema), parts: drawn.parts }
  );
}
