import { getOrPut } from "../../data/collections.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { listKeys } from "../../policy/holdings.ts";
import { findRole } from "../../policy/input-roles.ts";
import { isRefusalStatus } from "../../policy/statuses.ts";
import { toPlainSchema } from "../../resources/plain-schema.ts";
import type { Binding } from "../../resources/requests/binding.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import { readInput } from "../../resources/requests/inputs.ts";
import { isTopField } from "../../resources/requests/references.ts";
import { listOpenInputs } from "../../resources/requests/request-plan.ts";
import { countSharedWords } from "../../resources/words.ts";
import type { Engine } from "../engine.ts";
import { toSteps } from "../evidence/own.ts";
import { isOwnItem } from "../execute/context.ts";
import type { Attempt, BoundStep, Item } from "../execute/prepared-request.ts";
import { isAccepted, readResponse, readStatus, withLineage } from "../execute/prepared-request.ts";
import { readComplaints } from "./repair/complaints.ts";

const MOST_NAMED_SWITCHES = 2;
const MOST_PARENTS = 2;

/** An own parent that is made with some of its optional flags on. */
interface Variant {
  readonly creation: Attempt;
  readonly step: BoundStep;
}

/**
 * An operation may need its parent made with a switch on, as with a feature of a tenant. This finds
 * the fewest such flags, and has all later parents made with them.
 */
export class SwitchSearch {
  private readonly variants = new Map<string, Promise<Variant | undefined>>();
  private readonly tried = new Set<string>();
  private readonly lease = new Set<Item>();

  constructor(private readonly engine: Engine) {}

  /** Says whether any parent is made differently from now on. */
  async run(refusals: readonly Attempt[]): Promise<boolean> {
    let hasGained = false;
    const mended: string[] = [];
    const isRead = ({ prepared }: Attempt): number => Number(onlyReads(prepared.profile));
    const ranked = refusals
      .filter(
        ({ prepared: { missing, steps }, ...attempt }) =>
          missing.length === 0 && steps.length > 0 && isRefusalStatus(readStatus(attempt)),
      )
      .toSorted((a, b) => isRead(b) - isRead(a) || a.testCase.path.length - b.testCase.path.length);
    for (const refusal of ranked) {
      const { steps, route } = refusal.prepared.profile;
      // The operations below one word of a path stand or fall together.
      const group = `${steps.at(-1)?.resource.id} ${route?.tail[0]}`;
      if (this.tried.has(group) || mended.some((path) => refusal.testCase.path.startsWith(path))) {
        continue;
      }
      this.tried.add(group);
      if (await this.search(refusal)) {
        mended.push(refusal.testCase.path);
        hasGained = true;
      }
    }
    await this.engine.remover.release(this.lease);
    this.lease.clear();
    this.variants.clear();
    return hasGained;
  }

  private async search(refusal: Attempt): Promise<boolean> {
    const { steps } = refusal.prepared;
    const made = [...steps.keys()].filter(
      (index) => steps[index]?.item?.kind === "make" && steps[index]?.standing === "own",
    );
    for (const index of made.toReversed().slice(0, MOST_PARENTS)) {
      const parents = steps.slice(0, index + 1);
      const flags = this.listFlags(parents);
      const message = readComplaints(readResponse(refusal)?.body ?? "")[0]?.message ?? "";
      const said = message.replace(/\b(not|enabled?|found)\b/gi, "");
      const tail = refusal.prepared.profile.route?.tail ?? [];
      const score = ({ name }: Input): number =>
        2 * countSharedWords(tail, name) + countSharedWords([said], name);
      const named = flags
        .filter(score)
        .sort((a, b) => score(b) - score(a))
        .slice(0, MOST_NAMED_SWITCHES);
      const features = flags.filter(({ name }) => /enable|^(has|allow|use|with)/i.test(name));
      // A tenant is costly, and one with many flags serves all the operations that are searched for.
      const singles = this.engine.context.catalog.isTenant(steps[index]?.resource)
        ? named.filter((flag) => features.includes(flag))
        : named;
      const trials = [...singles.map((flag) => [flag]), features, flags].filter(
        (one) => one.length > 0,
      );
      for (const trial of trials) {
        if (await this.helps(trial, parents, refusal)) {
          return this.adopt(await this.shrink(trial, parents, refusal), parents);
        }
      }
    }
    return false;
  }

  private listFlags(parents: readonly BoundStep[]): Input[] {
    const { context, validRequests } = this.engine;
    const maker = parents.at(-1)?.item?.sources[0]?.prepared.profile.operation;
    const prepared = maker && validRequests.discoveries.get(maker)?.acceptedRequest;
    if (prepared === undefined) {
      return [];
    }
    const { template, profile } = prepared;
    return listOpenInputs(template.validCase, profile, context).filter(
      (input) =>
        isTopField(input) &&
        toPlainSchema(input.schema).type === "boolean" &&
        readInput(template.validCase, input) !== true &&
        !findRole(input, profile, context).reachesFar,
    );
  }

  private async shrink(
    flags: readonly Input[],
    parents: readonly BoundStep[],
    refusal: Attempt,
  ): Promise<readonly Input[]> {
    const middle = Math.ceil(flags.length / 2);
    for (const half of flags.length > 1 ? [flags.slice(0, middle), flags.slice(middle)] : []) {
      if (await this.helps(half, parents, refusal)) {
        return this.shrink(half, parents, refusal);
      }
    }
    return flags;
  }

  private async helps(
    flags: readonly Input[],
    parents: readonly BoundStep[],
    { prepared }: Attempt,
  ): Promise<boolean> {
    const { context, validRequests, remover } = this.engine;
    const variant = await this.makeVariant(flags, parents);
    const template = context.findTemplate(prepared.profile.operation);
    if (variant === undefined || template === undefined) {
      return false;
    }
    const scope = { steps: [...parents.slice(0, -1), variant.step], depth: 0, lease: this.lease };
    const again = await validRequests.prepare(template, prepared.plan, { scope });
    const attempt = await context.send(again, again.template.validCase);
    await remover.discard(attempt);
    return isAccepted(attempt);
  }

  private makeVariant(
    flags: readonly Input[],
    parents: readonly BoundStep[],
  ): Promise<Variant | undefined> {
    const { context } = this.engine;
    const parent = parents.at(-1);
    const maker = parent?.item?.sources[0]?.prepared.profile.operation;
    const make = async (): Promise<Variant | undefined> => {
      const template = maker && context.findTemplate(maker);
      const bindings = flags.map(
        (input): Binding => ({ input, source: { kind: "fixed", value: true } }),
      );
      const scope = {
        steps: withLineage(parent?.item?.lineage ?? []),
        depth: 0,
        lease: this.lease,
      };
      const prepared = template && (await context.prepare(template, scope, bindings));
      const creation = prepared && (await context.send(prepared, prepared.template.validCase));
      const item = creation?.items.find((one) => isOwnItem(one, context));
      const address = context.holdings.get(item?.id)?.address;
      const step = address && toSteps(address, context, item).at(-1);
      if (item !== undefined) {
        this.lease.add(item);
      }
      return creation && step && step.resource.id === parent?.resource.id
        ? { creation, step: { ...step, standing: "own" } }
        : undefined;
    };
    return getOrPut(
      this.variants,
      `${maker?.name} ${listKeys(parents.slice(0, -1))} ${flags.map(({ key }) => key)}`,
      make,
    );
  }

  private async adopt(flags: readonly Input[], parents: readonly BoundStep[]): Promise<boolean> {
    const { context, validRequests, recipes } = this.engine;
    const creation = (await this.makeVariant(flags, parents))?.creation;
    const template = creation && context.findTemplate(creation.prepared.profile.operation);
    if (creation === undefined || template === undefined) {
      return false;
    }
    validRequests.noteAccepted(template, creation);
    recipes.renew(template.operation);
    this.variants.clear();
    return true;
  }
}
