import { childPointer } from "../../../data/pointer.ts";
import { asList, own } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { onlyReads } from "../../../policy/dangers.ts";
import { findRole } from "../../../policy/input-roles.ts";
import { planSafely } from "../../../policy/plan-safely.ts";
import { isBoundByUser } from "../../../policy/read-request.ts";
import type { OperationProfile } from "../../../resources/model.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../../resources/plain-schema.ts";
import { isScalar } from "../../../resources/records.ts";
import type { Binding, ResourceSource } from "../../../resources/requests/binding.ts";
import { convertForSchema } from "../../../resources/requests/field-values.ts";
import { isIdentityInput } from "../../../resources/requests/fresh-formats.ts";
import {
  type Input,
  readInput,
  readParameter,
  toFieldInput,
} from "../../../resources/requests/inputs.ts";
import { isIdInput } from "../../../resources/requests/references.ts";
import { normaliseName } from "../../../resources/words.ts";
import { admits } from "../../../schema/types.ts";
import type { FieldSlot } from "../model.ts";
import { planPath } from "./plan-path.ts";
import type {
  ExportPlan,
  PlannedInput,
  PlannedStep,
  PlanningContext,
  Supplier,
} from "./request-plan.ts";
import type { DrawnValue } from "./stand-ins.ts";
import { hasOwnStep } from "./suppliers.ts";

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
  const steps = planPath(profile, validCase, context);
  const planner = new InputPlanner(profile, validCase, steps, context);
  const inputs = planSafely(profile, validCase, context).flatMap((binding) =>
    planner.plan(binding),
  );
  const missingSteps = steps
    .filter(({ isMissing }) => isMissing)
    .map(({ resource }) => resource.noun);
  const missing = [...missingSteps, ...planner.missing];
  return { generated, validCase, profile, steps, inputs, missing, standIns: context.standIns };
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

  plan({ input, source }: Binding): PlannedInput[] {
    switch (source.kind) {
      case "fixed":
        return [{ input, standIn: source.value }];
      case "fresh":
        return toPlannedInputs(
          input,
          this.context.standIns.drawFresh(source, toMemberSchema(input.schema)),
        );
      case "unlikely":
        return toPlannedInputs(input, this.drawUnlikelyId(input));
      case "resource":
        return this.planReference(input, source);
    }
  }

  private planReference(input: Input, source: ResourceSource): PlannedInput[] {
    const { resource, fields, isExclusive, isWhole } = source;
    const index = isExclusive
      ? -1
      : this.steps.findIndex((step) => step.resource.id === resource.id);
    const supplier = index < 0 ? this.chooseSupplier(source, input) : this.steps[index]?.supplier;
    const key = this.findRepeatedKey(input, index);
    if (supplier?.findField === undefined) {
      return supplier
        ? toPlannedInputs(input, key === undefined ? undefined : { standIn: key })
        : this.planWithoutResource(input, source);
    }
    if (isWhole) {
      return this.planRecord(input, source, supplier);
    }
    const isNumber = !admits(toPlainSchema(toMemberSchema(input.schema)), "string");
    const slot = {
      kind: "field",
      ...supplier.findField(fields),
      encoding: isNumber ? "number" : "json",
    } as const;
    return [this.planField(input, slot, source, supplier, supplier.isOwn ? undefined : key)];
  }

  /** A record is known by its ids and names. Each is a slot, so that a case can break any other. */
  private planRecord(input: Input, source: ResourceSource, supplier: Supplier): PlannedInput[] {
    const member = toMemberSchema(input.schema);
    const { properties = {}, required = [] } = toPlainSchema(member);
    const pointer = member === input.schema ? input.key : childPointer(input.key, 0);
    const fields = Object.entries(properties).flatMap(([name, schema]) => {
      const field = toFieldInput(childPointer(pointer, name), schema);
      const isPlain = /^(string|integer)$/.test(String(toPlainSchema(schema).type));
      const origin = supplier.findField?.([]).source;
      return origin && isPlain && (isIdentityInput(field) || required.includes(name))
        ? this.planField(
            field,
            { kind: "field", source: origin, names: [name], encoding: "value" },
            source,
            supplier,
          )
        : [];
    });
    return [{ input, standIn: wrapForSchema({}, input.schema) }, ...fields];
  }

  private planField(
    input: Input,
    slot: FieldSlot,
    { resource }: ResourceSource,
    { isOwn }: Supplier,
    key?: unknown,
  ): PlannedInput {
    // An unlikely id differs from the generated values, as the real one will.
    const [generatedValue = "a"] = asList(readInput(this.validCase, input));
    const standIn = key ?? this.drawUnlikelyId(input)?.standIn ?? generatedValue;
    const names =
      isOwn || !this.isWordInsideOwn(input, resource) ? { noun: resource.noun, isOwn } : undefined;
    return { input, standIn: wrapForSchema(standIn, input.schema), parts: [slot], names };
  }

  /** What stands in the path for the key that an input says again. */
  private findRepeatedKey(input: Input, index: number): unknown {
    const parameters = this.profile.steps[index]?.parameters ?? [];
    const parameter =
      parameters.find(({ name }) => normaliseName(name) === normaliseName(input.name)) ??
      (isIdInput(input) ? parameters.at(-1) : undefined);
    const planned = this.steps[index]?.inputs.find((one) => one.input.key === parameter?.name);
    const key = planned?.standIn ?? (parameter && readParameter(this.validCase, parameter));
    return isScalar(key) ? convertForSchema(key, toMemberSchema(input.schema)) : undefined;
  }

  /** What an own parent lists, such as its protocols, names no stored item unless it is an id. */
  private isWordInsideOwn(input: Input, { parent }: ResourceSource["resource"]): boolean {
    const holders = this.steps.filter(({ resource }) => resource.id === parent?.id);
    return hasOwnStep(holders) && !findRole(input, this.profile, this.context).isId;
  }

  private chooseSupplier(
    { resource, isExclusive, isWhole }: ResourceSource,
    input: Input,
  ): Supplier | undefined {
    const { steps, context, profile } = this;
    const settled = context.scope.find((step) => step.resource.id === resource.id)?.supplier;
    if (settled?.isOwn && !isExclusive) {
      return settled;
    }
    const index = steps.findIndex((step) => step.resource.id === resource.id);
    const mayBeOthers =
      onlyReads(profile) ||
      isBoundByUser(input, profile, context) ||
      context.consent.allowsHarm(profile.operation) ||
      (!isWhole && this.isWordInsideOwn(input, resource));
    return context.findSupplier({
      resource,
      parents: index < 0 ? steps : steps.slice(0, index),
      mustBeOwn: isExclusive === true || !mayBeOthers,
      copy: isExclusive ? ++this.copies : 0,
      prefer: own(context.catalog.listUsersBindings(profile.operation), input.key)?.prefer,
    });
  }

  private planWithoutResource(input: Input, { resource }: ResourceSource): PlannedInput[] {
    if (readInput(this.validCase, input) === undefined) {
      return [];
    }
    this.missing.push(resource.noun);
    return onlyReads(this.profile) ? [] : toPlannedInputs(input, this.drawUnlikelyId(input));
  }

  private drawUnlikelyId(input: Input): DrawnValue | undefined {
    return this.context.standIns.drawUnlikelyId(input.name, toMemberSchema(input.schema));
  }
}

function toPlannedInputs(
  input: Input,
  drawn: Omit<PlannedInput, "input"> | undefined,
): PlannedInput[] {
  return drawn
    ? [{ input, standIn: wrapForSchema(drawn.standIn, input.schema), parts: drawn.parts }]
    : [];
}
