import { describeError } from "../../../model/errors.ts";
import { describeOperation } from "../../../resources/describe-catalog.ts";
import { guessKeyFields } from "../../../resources/inference/key-fields.ts";
import type { PathStep } from "../../../resources/model.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import type { Binding } from "../../../resources/requests/binding.ts";
import { listInputs } from "../../../resources/requests/inputs.ts";
import { summariseRefusal } from "../describe-refusal.ts";
import { type BoundStep, findInScope, withLineage } from "../instance.ts";
import type { Offer } from "../instance-supply.ts";
import type { InventoryEntry } from "../inventory.ts";
import {
  type Attempt,
  isAccepted,
  type PreparedRequest,
  type RequestTemplate,
  readStatus,
} from "../prepared-request.ts";
import type { ProvisionContext } from "../provision-context.ts";
import type { Provisioner } from "../provisioner.ts";
import { withBindings } from "../repair/broad-repairs.ts";
import type { StepRequest } from "../step-matcher.ts";

/** What came of the removal of one thing. */
export type Removal =
  | { readonly kind: "removed"; readonly attempt?: Attempt }
  /** The server does not know it under any key that the run has. */
  | { readonly kind: "not-found" }
  | { readonly kind: "failed"; readonly reason: string; readonly prepared?: PreparedRequest };

const FORCE_SWITCH = /^(force|purge|cascade|recursive)$/i;
const GONE_STATUSES = [301, 302, 307, 308, 404, 410];

/** Removes one thing that the run has made. */
export class Remover {
  constructor(private readonly provisioner: Provisioner) {}

  async remove(entry: InventoryEntry): Promise<Removal> {
    if (entry.remove !== undefined) {
      return removeByPlugin(entry.remove);
    }
    const { remove } = entry.resource;
    if (remove === undefined) {
      return { kind: "failed", reason: "The document has no operation that removes it." };
    }
    const template = this.provisioner.context.findTemplate(remove);
    if (template === undefined) {
      return {
        kind: "failed",
        reason: `${describeOperation(remove)} is excluded, or has no valid request.`,
      };
    }
    const step = (await this.bind(entry)) ?? (await this.bindUnreadable(entry));
    if (step === undefined) {
      return { kind: "failed", reason: "No answer gave an id that is sure to name it." };
    }

    const removal = await this.sendUnderEachName(template, entry, step);
    const isRefused = removal.kind === "failed" && removal.prepared !== undefined;
    const switches = isRefused ? listForceSwitches(template, this.provisioner.context) : [];
    return switches.length === 0 ? removal : this.send(template, entry, step, switches);
  }

  private async sendUnderEachName(
    template: RequestTemplate,
    entry: InventoryEntry,
    step: BoundStep,
  ): Promise<Removal> {
    let removal = await this.send(template, entry, step);
    // After a rename, a fresh value that a later request sent is the key.
    for (const name of entry.laterNames.toReversed()) {
      if (removal.kind !== "not-found" || typeof step.values.at(-1) !== "string") {
        break;
      }
      removal = await this.send(template, entry, {
        ...step,
        values: [...step.values.slice(0, -1), name],
      });
    }
    return removal;
  }

  /** Removes what a request has made ahead of clean-up, which tries again what this could not. */
  async discard({ made, result }: Attempt): Promise<void> {
    const { inventory, run } = this.provisioner.context;
    if (!run.allowWrites || run.keepResources || result.kind !== "answered") {
      return;
    }
    // A get-or-create may answer with an item that an earlier request made, and that others still
    // use.
    for (const instance of made.filter(
      ({ isMade, origin }) => isMade && origin?.request === result.request,
    )) {
      const entry = inventory.find(instance);
      if (entry !== undefined) {
        entry.isRemoved = (await this.remove(entry)).kind === "removed";
      }
    }
  }

  /** The request that would remove it, for a command in the report. */
  async prepare(entry: InventoryEntry): Promise<PreparedRequest | undefined> {
    const { context, validRequests } = this.provisioner;
    const template = entry.resource.remove && context.findTemplate(entry.resource.remove);
    const step = template && (await this.bind(entry));
    return (
      template &&
      step &&
      validRequests.prepare(template, validRequests.recallPlan(template), {
        scope: toScope(entry, step),
      })
    );
  }

  /** The step that names the entry's instance, if its keys are beyond doubt. */
  async bind(entry: InventoryEntry): Promise<BoundStep | undefined> {
    const { instance, resource } = entry;
    const request = this.buildStepRequest(entry);
    if (request !== undefined) {
      return this.provisioner.steps.bindExactly(request, toOffer(entry));
    }
    return instance.isMade ? { resource, instance, values: [], standing: "own" } : undefined;
  }

  private async bindUnreadable(entry: InventoryEntry): Promise<BoundStep | undefined> {
    const request = this.buildStepRequest(entry);
    return request && this.provisioner.steps.bindUnreadable(request, toOffer(entry));
  }

  /** Nothing where no path names one item of the resource. */
  private buildStepRequest({ instance, resource }: InventoryEntry): StepRequest | undefined {
    const step = this.findItemStep(resource);
    if (step === undefined) {
      return undefined;
    }
    const lineage = withLineage(instance.lineage).filter(
      (ancestor) => ancestor.resource.id !== resource.id,
    );
    const ancestors = this.provisioner.context.catalog.listAncestors(resource);
    const parents = ancestors.flatMap((parent) => findInScope(lineage, parent) ?? []);
    return { step, need: "own", before: parents, scope: { steps: lineage, depth: 0 } };
  }

  private findItemStep(resource: InventoryEntry["resource"]): PathStep | undefined {
    const operation = resource.remove ?? resource.read;
    const step = operation && this.provisioner.context.catalog.profile(operation).steps.at(-1);
    return step?.resource.id === resource.id ? { ...step, resource } : undefined;
  }

  private async send(
    template: RequestTemplate,
    entry: InventoryEntry,
    step: BoundStep,
    switches: readonly Binding[] = [],
  ): Promise<Removal> {
    const { validRequests, context } = this.provisioner;
    const scope = toScope(entry, step);
    const plan = validRequests.recallPlan(template);
    const prepared = await validRequests.prepare(template, withBindings(plan, switches) ?? plan, {
      scope,
    });
    if (!prepared.assignments.some((assignment) => assignment.step?.instance === entry.instance)) {
      return {
        kind: "failed",
        reason: `No input of ${describeOperation(template.operation)} takes its id.`,
      };
    }
    const { dispatcher } = context;
    const send = (isAlone: boolean) =>
      dispatcher.send({ ...prepared, heldBack: undefined }, prepared.template.validCase, {
        isAlone,
      });
    const first = await send(false);
    const attempt = dispatcher.crashes.isInDoubt(first) ? await send(true) : first;
    if (isAccepted(attempt)) {
      return { kind: "removed", attempt };
    }
    if (GONE_STATUSES.includes(readStatus(attempt) ?? 0)) {
      return { kind: "not-found" };
    }
    return {
      kind: "failed",
      reason: `${describeOperation(template.operation)} ${summariseRefusal(attempt.result)}.`,
      prepared,
    };
  }
}

function toOffer({ instance, resource }: InventoryEntry): Offer {
  const known = resource.recipes.find(({ operation }) => operation === instance.origin?.operation);
  const isDirect = known?.isDirect === true || instance.origin?.kind !== "make";
  const fields = known?.fields ?? guessKeyFields(resource.keys, resource.noun);
  return { instance, recipe: { kind: "make", isDirect, fields } };
}

/**
 * Options such as `force` remove an item with what it holds. They are set only for an item that the
 * run has made.
 */
function listForceSwitches(
  { operation, validCase }: RequestTemplate,
  { document }: ProvisionContext,
): Binding[] {
  return listInputs(validCase, operation, document)
    .filter(
      ({ name, schema }) => FORCE_SWITCH.test(name) && toPlainSchema(schema).type === "boolean",
    )
    .map((input) => ({ input, source: { kind: "fixed", value: true } }));
}

const toScope = ({ instance }: InventoryEntry, step: BoundStep) => ({
  steps: [step, ...withLineage(instance.lineage)],
  depth: 0,
});

async function removeByPlugin(remove: () => Promise<void> | void): Promise<Removal> {
  try {
    await remove();
    return { kind: "removed" };
  } catch (thrown) {
    return {
      kind: "failed",
      reason: `Its recipe could not remove it: ${describeError(thrown).replace(/\.$/, "")}.`,
    };
  }
}
