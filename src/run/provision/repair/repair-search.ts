import { isObject } from "../../../data/values.ts";
import type { Binding } from "../../../resources/requests/binding.ts";
import { type Input, readInput } from "../../../resources/requests/inputs.ts";
import { listOpenInputs } from "../../../resources/requests/request-plan.ts";
import { onlyReads } from "../../../resources/safety.ts";
import { findInScope } from "../instance.ts";
import {
  type Attempt,
  type PreparedRequest,
  type RequestPlan,
  type RequestScope,
  readStatus,
} from "../prepared-request.ts";
import type { ProvisionContext } from "../provision-context.ts";
import {
  BROAD_REPAIRS,
  type BroadRepair,
  REPAIRS_FOR_A_MISSING_ITEM,
  withBindings,
} from "./broad-repairs.ts";
import { countFaults, describeAnswer, describeRequest } from "./compare-attempts.ts";
import { readComplaints } from "./complaints.ts";
import { findNamedInputs } from "./named-inputs.ts";
import { bindNewFields, spreadOverInstances } from "./repair-bindings.ts";
import { describeSource, listSourceGuesses } from "./source-guesses.ts";

const BAD_INPUT_STATUSES = [400, 409, 412, 415, 422, 428, 500];
const NOT_FOUND_STATUSES = [404, 410];
const MISSING_ITEM_STATUSES = [403, ...NOT_FOUND_STATUSES];
const MOST_CANDIDATES = 4;
const MOST_GUESSES_FOR_ONE_INPUT = 5;
const MOST_PROPOSALS = 40;

/** Looks for a valid request that the server accepts, guided by its refusals. */
export class RepairSearch {
  private readonly triedSources = new Map<string, Set<string>>();
  private readonly triedRepairs = new Set<BroadRepair>();
  private readonly sentRequests = new Set<string>();
  private nextCandidate = 1;
  private hasTriedPreparation = false;
  private proposals = 0;
  private isGuided = false;

  constructor(
    /** The attempt that has come furthest. */
    public current: Attempt,
    private readonly context: ProvisionContext,
    private readonly scope: RequestScope,
  ) {}

  propose(): RequestPlan | undefined {
    const status = readStatus(this.current) ?? 0;
    // No other value makes up for an item that is not there.
    const lacksItem = this.current.prepared.missing.some(
      (resource) => findInScope(this.current.prepared.steps, resource)?.standing === "unlikely",
    );
    if (
      this.proposals++ >= MOST_PROPOSALS ||
      lacksItem ||
      this.context.client.stopped !== undefined
    ) {
      return undefined;
    }
    this.isGuided = false;
    if (MISSING_ITEM_STATUSES.includes(status)) {
      return (
        this.proposePreparation() ??
        this.proposeForNamedInputs() ??
        this.proposeOtherInstance() ??
        this.proposeBroadly(REPAIRS_FOR_A_MISSING_ITEM) ??
        this.proposeWithBody()
      );
    }
    if (!BAD_INPUT_STATUSES.includes(status)) {
      return undefined;
    }
    return (
      this.proposeForNamedInputs() ??
      this.proposePreparation() ??
      this.proposeBroadly(BROAD_REPAIRS) ??
      this.proposeOtherInstance()
    );
  }

  /** A repair has to stay valid by the schema, find what it names, and be new. */
  isWorthSending(prepared: PreparedRequest): boolean {
    const before = this.current.prepared;
    if (prepared.heldBack !== undefined || countFaults(prepared) > countFaults(before)) {
      return false;
    }
    const lacksInPath = ({ missing, steps }: PreparedRequest): number =>
      missing.filter((resource) => findInScope(steps, resource)).length;
    if (lacksInPath(prepared) > lacksInPath(before)) {
      this.nextCandidate = MOST_CANDIDATES;
      // Once the candidates have run out, a read may still succeed with the generated id.
      if (!onlyReads(prepared.profile)) {
        return false;
      }
    }
    this.sentRequests.add(describeRequest(before));
    const description = describeRequest(prepared);
    const isNew = !this.sentRequests.has(description);
    this.sentRequests.add(description);
    return isNew;
  }

  /** A change stays if the server asked for it, or if its answer has changed and is no crash. */
  learnFrom(attempt: Attempt): void {
    // An item that was listed may be gone by now, and cases built on it would all get 404.
    const hasOtherItem = attempt.prepared.plan.candidate !== this.current.prepared.plan.candidate;
    if (hasOtherItem && NOT_FOUND_STATUSES.includes(readStatus(attempt) ?? 0)) {
      return;
    }
    const isCrash = (readStatus(attempt) ?? 500) >= 500 && (readStatus(this.current) ?? 0) < 500;
    const { mark } = this.context.fresh;
    const hasChanged = describeAnswer(attempt, mark) !== describeAnswer(this.current, mark);
    if (attempt.result.kind !== "answered" || this.isGuided || (hasChanged && !isCrash)) {
      this.current = attempt;
    }
  }

  private listInputs(): Input[] {
    const { template, profile } = this.current.prepared;
    return listOpenInputs(template.validCase, profile, this.context).filter(
      (input) => !template.isEdited?.(input),
    );
  }

  private proposeForNamedInputs(): RequestPlan | undefined {
    const { result, prepared } = this.current;
    if (result.kind !== "answered") {
      return undefined;
    }
    const complaints = readComplaints(result.response.body);
    const named = findNamedInputs(
      complaints,
      this.listInputs(),
      isObject(prepared.template.validCase.body),
    );
    const bindings = named.flatMap(
      ({ input, message }) => this.takeNextGuess(input, message) ?? [],
    );
    const plan = withBindings(prepared.plan, spreadOverInstances(bindings));
    this.isGuided = plan !== undefined;
    return plan && bindNewFields(plan, this.current.prepared, this.context);
  }

  private takeNextGuess(input: Input, message: string): Binding | undefined {
    const { plan, template } = this.current.prepared;
    const tried =
      this.triedSources.get(input.key) ??
      new Set([describeSource({ kind: "fixed", value: readInput(template.validCase, input) })]);
    this.triedSources.set(input.key, tried);
    for (const binding of plan.bindings) {
      if (binding.input.key === input.key) {
        tried.add(describeSource(binding.source));
      }
    }
    const guesses = listSourceGuesses(input, message, this.current.prepared, this.context);
    const source =
      tried.size > MOST_GUESSES_FOR_ONE_INPUT
        ? undefined
        : guesses.find((guess) => !tried.has(describeSource(guess)));
    if (source === undefined) {
      return undefined;
    }
    tried.add(describeSource(source));
    return { input, source };
  }

  private proposeBroadly(repairs: readonly BroadRepair[]): RequestPlan | undefined {
    const subject = {
      prepared: this.current.prepared,
      inputs: this.listInputs(),
      context: this.context,
    };
    for (const repair of repairs.filter((one) => !this.triedRepairs.has(one))) {
      this.triedRepairs.add(repair);
      const plan = repair(subject);
      if (plan !== undefined) {
        return plan.body === subject.prepared.plan.body
          ? bindNewFields(plan, this.current.prepared, this.context)
          : plan;
      }
    }
    return undefined;
  }

  /**
   * Where every item of the path is real, a 404 is about something that the body names, or fails to
   * name.
   */
  private proposeWithBody(): RequestPlan | undefined {
    const { missing, profile } = this.current.prepared;
    const isWorthIt =
      missing.length === 0 &&
      profile.operation.requestBody !== undefined &&
      readStatus(this.current) === 404;
    return isWorthIt ? this.proposeBroadly(BROAD_REPAIRS) : undefined;
  }

  private proposeOtherInstance(): RequestPlan | undefined {
    const { plan, steps, profile } = this.current.prepared;
    const last = steps.at(-1);
    const isChosen =
      last !== undefined &&
      findInScope(this.scope.steps, last.resource) === undefined &&
      (last.instance !== undefined || profile.effect === "create-item");
    if (!isChosen || this.nextCandidate >= MOST_CANDIDATES) {
      return undefined;
    }
    return { ...plan, candidate: this.nextCandidate++ };
  }

  private proposePreparation(): RequestPlan | undefined {
    const { plan, steps, profile } = this.current.prepared;
    const isInsideOwn = steps.some(({ standing }) => standing === "own");
    if (this.hasTriedPreparation || profile.preparation === undefined || !isInsideOwn) {
      return undefined;
    }
    this.hasTriedPreparation = true;
    return { ...plan, needsPreparation: true };
  }
}
