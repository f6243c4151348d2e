import { getOrPut } from "../../data/collections.ts";
import { listSentValues } from "../../policy/input-roles.ts";
import { planSafely } from "../../policy/plan-safely.ts";
import { judgePath, listStrayValues } from "../../policy/read-request.ts";
import type { Binding } from "../../resources/requests/binding.ts";
import { guessFreshFormat } from "../../resources/requests/fresh-formats.ts";
import { listOpenInputs } from "../../resources/requests/request-plan.ts";
import type { Operation } from "../../spec/document.ts";
import type { Surveyor } from "../evidence/surveyor.ts";
import type { RunContext } from "../execute/context.ts";
import type { CrashLog } from "../execute/crash-log.ts";
import { isFailure } from "../execute/crash-log.ts";
import type {
  Attempt,
  PreparedRequest,
  RequestPlan,
  RequestScope,
  RequestTemplate,
} from "../execute/prepared-request.ts";
import { isAccepted, readResponse, toSentRequest } from "../execute/prepared-request.ts";
import { findSlowMs } from "../execute/turns.ts";
import { addReferences } from "./repair/broad-repairs.ts";
import { describeRefusal } from "./repair/compare-attempts.ts";
import { RepairSearch } from "./repair/repair-search.ts";
import type { SearchMemory } from "./repair/search-memory.ts";
import { createSearchMemory } from "./repair/search-memory.ts";
import { withBindings } from "./repair/with-bindings.ts";
import type { PrepareOptions, RequestPreparer } from "./request-preparer.ts";
import type { SeenValues } from "./seen-values.ts";

const MOST_REPAIRS = 12;
/** A search that keeps getting further may go on for so many requests more. */
const MOST_EXTRA_REPAIRS = 10;

/** What the run has found out about one operation's valid request. */
export interface Discovery {
  /** The plan before any repair. */
  readonly firstPlan: RequestPlan;
  /** The plan that the server last accepted. */
  acceptedPlan?: RequestPlan;
  acceptedRequest?: PreparedRequest;
  /** The first valid request that got a 5xx. It is a bug, even if another one is accepted. */
  crash?: Attempt;
  /** A request of a search took the server so long that more of them would crowd out the run. */
  isTooSlow?: boolean;
  /** The searches that have come to nothing, by the refusal that each began with. */
  readonly searches: Map<string, SearchMemory>;
}

export interface DiscoveryParts {
  readonly preparer: RequestPreparer;
  readonly surveyor: Surveyor;
  readonly crashes: CrashLog;
  readonly seen: SeenValues;
  /** A crash may come from an odd value that another operation has stored in a shared item. */
  replaceBrokenItems(prepared: PreparedRequest): void;
}

/** Sends valid requests, and repairs those that are refused. */
export class ValidRequests {
  /** An edited valid request has one of its own, since recipes send the generated one. */
  readonly discoveries = new Map<Operation | RequestTemplate, Discovery>();

  constructor(
    private readonly context: RunContext,
    private readonly parts: DiscoveryParts,
  ) {}

  recall(template: RequestTemplate): Discovery {
    const { operation, validCase, isEdited } = template;
    return getOrPut(this.discoveries, isEdited === undefined ? operation : template, () => {
      const planned = planSafely(this.context.catalog.profile(operation), validCase, this.context);
      const bindings = planned.filter(({ input }) => !isEdited?.(input));
      return { firstPlan: { bindings, candidate: 0 }, searches: new Map() };
    });
  }

  recallPlan(template: RequestTemplate): RequestPlan {
    const { acceptedPlan, firstPlan } = this.recall(template);
    return acceptedPlan ?? firstPlan;
  }

  isReached = (operation: Operation): boolean =>
    this.discoveries.get(operation)?.acceptedPlan !== undefined;

  /** Gives the attempt that was accepted, or else the first, whose refusal no repair has caused. */
  async send(template: RequestTemplate, scope: RequestScope): Promise<Attempt> {
    const plan = this.recallPlan(template);
    const first = await this.deliver(await this.prepare(template, plan, { scope }), template);
    const last = isAccepted(first) ? first : await this.repair(template, first, scope);
    // While this request was under way, another may have found a better plan.
    const isOutdated = last === first && this.recallPlan(template) !== plan;
    if (isAccepted(last) && !isOutdated) {
      this.noteAccepted(template, last);
    }
    return last;
  }

  /** Sends an accepted request again, with its optional ids too, and says whether they stay. */
  async addReferences(template: RequestTemplate, scope: RequestScope): Promise<boolean> {
    const prepared = this.recall(template).acceptedRequest;
    const inputs =
      prepared && listOpenInputs(prepared.template.validCase, prepared.profile, this.context);
    const { context, parts } = this;
    const plan = inputs && addReferences({ prepared, inputs, context, seen: parts.seen });
    const attempt =
      plan && (await this.deliver(await this.prepare(template, plan, { scope }), template));
    if (attempt !== undefined && isAccepted(attempt)) {
      this.noteAccepted(template, attempt);
    }
    return attempt !== undefined && isAccepted(attempt);
  }

  noteAccepted(template: RequestTemplate, attempt: Attempt): void {
    const { prepared } = attempt;
    Object.assign(this.recall(template), {
      acceptedPlan: prepared.plan,
      acceptedRequest: prepared,
    });
    this.parts.seen.note(attempt);
  }

  /** Prepares a request, and does what has to come before it. */
  async prepare(
    template: RequestTemplate,
    plan: RequestPlan,
    options: PrepareOptions,
  ): Promise<PreparedRequest> {
    const { context, parts } = this;
    let prepared = await parts.preparer.prepare(template, plan, options);
    const { makes } = prepared.profile;
    const scope: RequestScope = {
      ...options.scope,
      steps: prepared.steps,
      depth: options.scope.depth + 1,
    };
    if (
      makes !== undefined &&
      context.phase.current !== "clean-up" &&
      (await parts.surveyor.survey(makes, scope))
    ) {
      prepared = await this.avoidTakenKeys(prepared, template, options);
    }
    const { reusing } = options;
    if (reusing?.before !== undefined && reusing.steps === prepared.steps) {
      return { ...prepared, before: reusing.before };
    }
    const first = plan.preparation && context.findTemplate(plan.preparation);
    return first ? { ...prepared, before: toSentRequest(await this.send(first, scope)) } : prepared;
  }

  /** The document's example may be the key of a member that is there already. */
  private async avoidTakenKeys(
    prepared: PreparedRequest,
    template: RequestTemplate,
    options: PrepareOptions,
  ): Promise<PreparedRequest> {
    const { context } = this;
    const { profile, plan } = prepared;
    const request = { profile, testCase: prepared.template.validCase, isEdited: template.isEdited };
    const sent = listSentValues(request.testCase, profile, context);
    const bindings = listStrayValues(sent, judgePath(request, context), request, context).flatMap(
      ({ input, role }): Binding[] => {
        const source = plan.bindings.find((one) => one.input.key === input.key)?.source;
        const format =
          role.mayBeKey && (source?.kind ?? "fresh") === "fresh"
            ? guessFreshFormat(input)
            : undefined;
        return format === undefined ? [] : [{ input, source: source ?? { kind: "fresh", format } }];
      },
    );
    const other = withBindings(plan, bindings);
    return other
      ? this.parts.preparer.prepare(template, other, { ...options, reusing: prepared })
      : prepared;
  }

  /** Only the first crash is reported, so a search does not confirm the later ones. */
  private async deliver(
    first: PreparedRequest,
    template: RequestTemplate,
    isSearching = false,
  ): Promise<Attempt> {
    let prepared: PreparedRequest | undefined;
    const attempt = await this.parts.crashes.confirm(
      template.operation.name,
      async (isAlone) => {
        if (prepared !== undefined) {
          this.parts.replaceBrokenItems(prepared);
        }
        prepared = prepared
          ? await this.prepare(template, first.plan, { scope: first.scope })
          : first;
        return this.context.send(prepared, prepared.template.validCase, {
          isAlone,
          readsIds: true,
        });
      },
      isSearching && this.recall(template).crash !== undefined,
    );
    if (isFailure(attempt) && readResponse(attempt) && this.context.phase.current !== "clean-up") {
      this.recall(template).crash ??= attempt;
    }
    return attempt;
  }

  /** Of several requests that get the same refusal, one searches, and the others take its plan. */
  private async repair(
    template: RequestTemplate,
    first: Attempt,
    scope: RequestScope,
  ): Promise<Attempt> {
    const { tasks, consent } = this.context;
    const { operation } = template;
    const { plan } = first.prepared;
    if (readResponse(first) === undefined || this.recall(template).isTooSlow) {
      return first;
    }
    const refusal = describeRefusal(first);
    const memory = getOrPut(this.recall(template).searches, refusal, createSearchMemory);
    const stage = `${this.parts.seen.isReady} ${consent.allowsHarm(operation)}`;
    let found: Attempt | undefined;
    await tasks.run(
      `repair ${operation.name} ${refusal} ${stage} ${memory.turn}`,
      scope.task,
      async (task) => {
        found = await this.search(template, first, { ...scope, task }, memory);
        if (isAccepted(found)) {
          this.noteAccepted(template, found);
        }
        // A search that had little to try may have more under other parents.
        memory.turn += Number(isAccepted(found) || memory.sent <= 1);
      },
    );
    const isMended = found === undefined && this.recallPlan(template) !== plan;
    const again = isMended
      ? await this.deliver(
          await this.prepare(template, this.recallPlan(template), { scope }),
          template,
        )
      : found;
    return again !== undefined && isAccepted(again) ? again : first;
  }

  private async search(
    template: RequestTemplate,
    first: Attempt,
    scope: RequestScope,
    memory: SearchMemory,
  ): Promise<Attempt> {
    const { context, parts } = this;
    const search = new RepairSearch(
      first,
      { context, seen: parts.seen, isReached: this.isReached },
      memory.hasEnded ? memory : createSearchMemory(),
    );
    const isWithinBudget = (tries: number): boolean =>
      !this.recall(template).isTooSlow &&
      tries < MOST_REPAIRS + Math.min(2 * search.steps, MOST_EXTRA_REPAIRS);
    for (
      let tries = 0, plan = search.propose();
      plan && isWithinBudget(tries);
      plan = search.propose()
    ) {
      const prepared = await this.prepare(template, plan, { scope, reusing: search.reusable });
      if (search.isWorthSending(prepared)) {
        tries++;
        const attempt = await this.deliver(prepared, template, true);
        if (isAccepted(attempt)) {
          return attempt;
        }
        this.recall(template).isTooSlow =
          attempt.result.kind !== "not-sent" && attempt.result.durationMs > findSlowMs(context.run);
        search.learnFrom(attempt);
      }
    }
    Object.assign(memory, search.memory, { hasEnded: search.memory.sent > 1, turn: memory.turn });
    return first;
  }
}
