import { getOrPut } from "../../../data/collections.ts";
import { asList, isObject, own } from "../../../data/values.ts";
import { onlyReads } from "../../../policy/dangers.ts";
import {
  BAD_INPUT,
  isCrashStatus,
  isSuccessStatus,
  NO_ITEM,
  NOT_FOUND,
  WRONG_STATE,
} from "../../../policy/statuses.ts";
import type { Binding } from "../../../resources/requests/binding.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { describeInput, listInputs, readInput } from "../../../resources/requests/inputs.ts";
import { listOpenInputs } from "../../../resources/requests/request-plan.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Attempt, PreparedRequest, RequestPlan } from "../../execute/prepared-request.ts";
import { findInScope, readResponse, readStatus } from "../../execute/prepared-request.ts";
import { BROAD_REPAIRS, REPAIRS_BY_STATUS, REPAIRS_FOR_A_MISSING_ITEM } from "./broad-repairs.ts";
import { countFaults, describeRefusal, describeRequest } from "./compare-attempts.ts";
import { readComplaints } from "./complaints.ts";
import { imitateRecord } from "./imitate-records.ts";
import { ASKS_FOR_VALUE, findNamedInputs } from "./named-inputs.ts";
import { rankActions } from "./rank-actions.ts";
import { bindNewFields, spreadOverItems } from "./repair-bindings.ts";
import type { SearchMemory } from "./search-memory.ts";
import type { RepairSubject } from "./source-guesses.ts";
import { describeSource, listSourceGuesses } from "./source-guesses.ts";
import type { BroadRepair } from "./with-bindings.ts";
import { withBindings } from "./with-bindings.ts";

const MOST_CANDIDATES = 5;
const MOST_GUESSES_FOR_ONE_INPUT = 6;
const MOST_PROPOSALS = 60;
const MOST_PREPARATIONS = 3;
const IMITATIONS = [imitateRecord(0), imitateRecord(1)];

interface Knowledge extends Pick<RepairSubject, "context" | "seen"> {
  isReached(operation: Operation): boolean;
}

/** Looks for a valid request that the server accepts, guided by its refusals. */
export class RepairSearch {
  /** The attempts that have each got further than the one before. */
  private readonly trail: Attempt[];
  private readonly refusals: Set<string>;
  private readonly sentRequests = new Set<string>();
  private nextCandidate = 1;
  private proposals = 0;
  private isGuided = false;
  /** The last request whose items no crash can have changed. */
  reusable: PreparedRequest | undefined;

  constructor(
    private readonly first: Attempt,
    private readonly knowledge: Knowledge,
    readonly memory: SearchMemory,
  ) {
    this.trail = [first, ...(memory.furthest ? [memory.furthest] : [])];
    this.refusals = new Set(this.trail.map(describeRefusal));
    this.reusable = first.prepared;
  }

  /** How often the refusal has changed for the better. */
  get steps(): number {
    return this.trail.length - 1;
  }

  private get current(): Attempt {
    return this.trail.at(-1) ?? this.first;
  }

  /** Where nothing is left to try, the last step is taken back. */
  propose(): RequestPlan | undefined {
    // No other value makes up for an item that is not there.
    const lacksItem = this.first.prepared.steps.some(
      (step) => step.isMadeUp && step.standing === "unlikely",
    );
    const isForNewKey = this.first.prepared.missing.length === 0;
    if (
      this.proposals++ >= MOST_PROPOSALS ||
      (lacksItem && !isForNewKey) ||
      this.knowledge.context.client.stopped
    ) {
      return undefined;
    }
    this.isGuided = false;
    const plan = this.proposeForRefusal();
    if (plan !== undefined || this.trail.length === 1) {
      return plan;
    }
    this.trail.pop();
    return this.propose();
  }

  /** A repair has to stay valid by the schema, find what it names, and be new. */
  isWorthSending(prepared: PreparedRequest): boolean {
    const before = this.current.prepared;
    if (countFaults(prepared) > countFaults(before)) {
      return false;
    }
    const countMadeUp = ({ steps }: PreparedRequest): number =>
      steps.filter(({ isMadeUp }) => isMadeUp).length;
    if (
      countMadeUp(prepared) > countMadeUp(before) &&
      prepared.missing.length > before.missing.length
    ) {
      this.nextCandidate = MOST_CANDIDATES;
      // Once the candidates have run out, a read may still succeed with the generated id.
      if (!onlyReads(prepared.profile)) {
        return false;
      }
    }
    this.sentRequests.add(describeRequest(before));
    return this.sentRequests.size < this.sentRequests.add(describeRequest(prepared)).size;
  }

  /** A refusal that has changed is a step forward, unless it is a worse one. */
  learnFrom(attempt: Attempt): void {
    const { current, memory } = this;
    const [status, before] = [readStatus(attempt), readStatus(current) ?? 0];
    if (status === undefined) {
      return;
    }
    memory.sent++;
    for (const { input } of attempt.prepared.plan.bindings.filter(
      (one) => !this.first.prepared.plan.bindings.includes(one),
    )) {
      memory.changed.add(describeInput(input));
    }
    const refusal = describeRefusal(attempt);
    const hasOtherItem = attempt.prepared.plan.candidate !== current.prepared.plan.candidate;
    const isWorse =
      (isCrashStatus(status) && !isCrashStatus(before)) ||
      (status === 415 && before !== 415) ||
      // An item that was listed may be gone by now.
      (hasOtherItem && NOT_FOUND.includes(status)) ||
      (refusal !== describeRefusal(current) && this.refusals.has(refusal));
    if (isWorse) {
      return;
    }
    if (!this.refusals.has(refusal)) {
      this.refusals.add(refusal);
      this.trail.push(attempt);
    } else if (this.isGuided) {
      this.trail.splice(-1, 1, attempt);
    }
    this.reusable = this.current.prepared;
    memory.furthest = this.steps > 0 ? this.current : memory.furthest;
  }

  private proposeForRefusal(): RequestPlan | undefined {
    const { prepared } = this.current;
    const status = readStatus(this.current) ?? 0;
    if (NO_ITEM.includes(status)) {
      // Where every item of the path is real, a 404 is about something that the body names, or fails to.
      const isAboutBody =
        status === 404 && prepared.missing.length === 0 && prepared.profile.operation.requestBody;
      return (
        this.proposePreparation() ??
        this.proposeBroadly(isAboutBody ? IMITATIONS : []) ??
        this.proposeForNamedInputs() ??
        this.proposeOtherItem() ??
        this.proposeBroadly(isAboutBody ? BROAD_REPAIRS : REPAIRS_FOR_A_MISSING_ITEM) ??
        this.proposeAction()
      );
    }
    if (!BAD_INPUT.includes(status) && !isSuccessStatus(status)) {
      return WRONG_STATE.includes(status) ? this.proposeAction() : undefined;
    }
    return (
      this.proposeBroadly(own(REPAIRS_BY_STATUS, String(status)) ?? []) ??
      this.proposeBroadly(IMITATIONS) ??
      this.proposeForNamedInputs() ??
      this.proposePreparation() ??
      this.proposeBroadly(BROAD_REPAIRS) ??
      this.proposeOtherItem() ??
      this.proposeAction()
    );
  }

  private describeSubject(): RepairSubject {
    const { prepared } = this.current;
    const { template, profile } = prepared;
    const inputs = listOpenInputs(template.validCase, profile, this.knowledge.context);
    const stated = this.knowledge.context.catalog.listUsersBindings(profile.operation);
    const isUsers = (input: Input): boolean =>
      template.isEdited?.(input) === true || own(stated, input.key)?.value !== undefined;
    return { ...this.knowledge, prepared, inputs: inputs.filter((input) => !isUsers(input)) };
  }

  private proposeForNamedInputs(): RequestPlan | undefined {
    const subject = this.describeSubject();
    const { prepared, context } = subject;
    const complaints = readComplaints(readResponse(this.current)?.body ?? "");
    const isDeclared = (input: Input): boolean =>
      listInputs(prepared.template.validCase, prepared.profile.operation, context.document).some(
        ({ key }) => key === input.key,
      );
    const named = findNamedInputs(
      complaints,
      subject.inputs,
      isObject(prepared.template.validCase.body),
    ).filter(({ input }) => subject.inputs.includes(input) || !isDeclared(input));
    const bindings = named.flatMap(
      ({ input, message }) => this.takeNextGuess(input, message, subject) ?? [],
    );
    const plan = withBindings(prepared.plan, spreadOverItems(bindings));
    this.isGuided = plan !== undefined;
    return plan && bindNewFields(plan, prepared, context);
  }

  private takeNextGuess(
    input: Input,
    message: string,
    subject: RepairSubject,
  ): Binding | undefined {
    const { plan, template } = subject.prepared;
    const sent = describeSource({ kind: "fixed", value: readInput(template.validCase, input) });
    const tried = getOrPut(this.memory.sources, input.key, () => new Set([sent]));
    for (const binding of plan.bindings.filter((one) => one.input.key === input.key)) {
      tried.add(describeSource(binding.source));
    }
    const most = MOST_GUESSES_FOR_ONE_INPUT * (this.memory.hasEnded ? 2 : 1);
    const guesses = tried.size > most ? [] : listSourceGuesses(input, message, subject);
    const source = guesses.find((guess) => !tried.has(describeSource(guess)));
    if (source === undefined) {
      return undefined;
    }
    tried.add(describeSource(source));
    const wasDemanded =
      ASKS_FOR_VALUE.test(message) ||
      plan.bindings.some((one) => one.input.key === input.key && one.wasDemanded);
    return { input, source, wasDemanded };
  }

  private proposeBroadly(repairs: readonly BroadRepair[]): RequestPlan | undefined {
    const subject = this.describeSubject();
    for (const repair of repairs.filter((one) => !this.memory.repairs.has(one))) {
      const plan = repair(subject);
      if (plan !== undefined) {
        this.memory.repairs.add(repair);
        return plan.body === subject.prepared.plan.body
          ? bindNewFields(plan, subject.prepared, subject.context)
          : plan;
      }
    }
    return undefined;
  }

  private proposeOtherItem(): RequestPlan | undefined {
    const { plan, steps, profile, scope } = this.current.prepared;
    const last = steps.at(-1);
    const isChosen =
      last !== undefined &&
      findInScope(scope.steps, last.resource) === undefined &&
      (last.item !== undefined || profile.effect === "create-item");
    return isChosen && this.nextCandidate < MOST_CANDIDATES
      ? { ...plan, candidate: this.nextCandidate++ }
      : undefined;
  }

  private proposePreparation(): RequestPlan | undefined {
    return this.prepareWith(asList(this.current.prepared.profile.preparation));
  }

  /** An item may have to be started before it can be stopped. */
  private proposeAction(): RequestPlan | undefined {
    const { context, seen, isReached } = this.knowledge;
    return seen.isReady && this.memory.preparations.size < MOST_PREPARATIONS
      ? this.prepareWith(rankActions(this.current, context).filter(isReached))
      : undefined;
  }

  private prepareWith(operations: readonly Operation[]): RequestPlan | undefined {
    const { plan, steps, scope } = this.current.prepared;
    const preparation = operations.find((one) => !this.memory.preparations.has(one));
    if (preparation === undefined || steps.at(-1)?.standing !== "own" || scope.depth > 3) {
      return undefined;
    }
    this.memory.preparations.add(preparation);
    return { ...plan, preparation };
  }
}
