import { sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import { isIdentityInput } from "../../resources/requests/fresh-formats.ts";
import { isUnlikely } from "../../resources/requests/fresh-values.ts";
import { type Input, listInputs, readInput } from "../../resources/requests/inputs.ts";
import { onlyReads } from "../../resources/safety.ts";
import { listOperationsOfPath } from "../declared-routes.ts";
import type { ProvisionContext } from "../provision/provision-context.ts";
import type { ProbeTarget } from "./probe-target.ts";
import type { ProbeValues } from "./probe-values.ts";

/**
 * What a run may touch, applied to the requests that checks build. Every probe passes it, also that
 * of a plugin.
 */
export class ProbeLimits {
  constructor(
    private readonly target: ProbeTarget,
    private readonly values: ProbeValues,
    private readonly context: ProvisionContext,
  ) {}

  allows(probe: TestCase): boolean {
    const { profile, template } = this.target.accepted;
    if (probe.path !== template.validCase.path || this.isForExcludedOperation(probe)) {
      return false;
    }
    const hasOwnMethod = probe.method === profile.operation.method;
    if (isReadMethod(probe.method) || (hasOwnMethod && onlyReads(profile))) {
      return true;
    }
    if (!this.target.mayWrite || !sameValue(probe.pathParams, template.validCase.pathParams)) {
      return false;
    }
    if (!hasOwnMethod && !this.allowsOtherMethods) {
      return false;
    }
    return this.listChangedInputs(probe).every((input) =>
      this.allowsChange(input, readInput(probe, input)),
    );
  }

  /** Nobody knows what such a method does, so it needs an item that was made for it alone. */
  get allowsOtherMethods(): boolean {
    return this.target.mayMakeTargets && this.target.accepted.steps.at(-1)?.standing === "own";
  }

  private isForExcludedOperation({ method }: TestCase): boolean {
    const { document, findTemplate } = this.context;
    const { operation } = this.target.template;
    if (method === operation.method) {
      return false;
    }
    const sibling = listOperationsOfPath(document, operation.path).find(
      (other) => other.method === method,
    );
    return sibling !== undefined && findTemplate(sibling) === undefined;
  }

  private listChangedInputs(probe: TestCase): Input[] {
    const { operation, validCase } = this.target.accepted.template;
    const inputs = listInputs(probe, operation, this.context.document);
    return inputs.filter(
      (input) => !sameValue(readInput(probe, input), readInput(validCase, input)),
    );
  }

  private allowsChange(input: Input, value: unknown): boolean {
    const { isEnclosed, isKeyedByName, accepted } = this.target;
    // A list or an object is judged by its members.
    const scalars = [value].flat().filter((member) => typeof member !== "object");
    if (value === undefined) {
      return isEnclosed || accepted.profile.makes === undefined || !isIdentityInput(input);
    }
    if (this.values.isReference(input)) {
      return scalars.every((scalar) => this.namesNothing(scalar));
    }
    if (isEnclosed || !isIdentityInput(input)) {
      return true;
    }
    if (isKeyedByName) {
      return scalars.every((scalar) => this.values.isFresh(scalar));
    }
    return scalars.every((scalar) => typeof scalar === "boolean" || this.namesNothing(scalar));
  }

  private namesNothing(value: unknown): boolean {
    if (typeof value === "string") {
      return this.values.holdsFresh(value);
    }
    return isUnlikely(Number(value));
  }
}
