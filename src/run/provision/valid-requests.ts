import { listOpenInputs, planBindings } from "../../resources/requests/request-plan.ts";
import type { Operation } from "../../spec/document.ts";
import { isCrash } from "./crash-log.ts";
import {
  type Attempt,
  isAccepted,
  type PreparedRequest,
  type RequestPlan,
  type RequestScope,
  type RequestTemplate,
} from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import { addReferences } from "./repair/broad-repairs.ts";
import { RepairSearch } from "./repair/repair-search.ts";
import type { PrepareOptions, RequestPreparer } from "./request-preparer.ts";
import { surveyResource } from "./surveyor.ts";

const MOST_REPAIRS = 12;
/** An operation that could not be repaired so often is not repaired again. */
const MOST_FAILED_SEARCHES = 2;

/** What the run has found out about one operation's valid request. */
export interface Lesson {
  /** The plan before any repair. */
  readonly firstPlan: RequestPlan;
  /** The plan that the server last accepted. */
  acceptedPlan?: RequestPlan;
  acceptedRequest?: PreparedRequest;
  /**
   * The first valid request that got a 5xx. It is a bug, even if another valid request is accepted.
   */
  crash?: Attempt;
  failedSearches: number;
}

/** Sends valid requests, and repairs those that are refused. */
export class ValidRequests {
  /** An edited valid request has a lesson of its own, since recipes send the generated one. */
  readonly lessons = new Map<Operation | RequestTemplate, Lesson>();

  constructor(
    private readonly context: ProvisionContext,
    private readonly preparer: RequestPreparer,
  ) {}

  recall(template: RequestTemplate): Lesson {
    const { operation, validCase, isEdited } = template;
    const key = isEdited === undefined ? operation : template;
    const known = this.lessons.get(key);
    if (known !== undefined) {
      return known;
    }
    const planned = planBindings(this.context.catalog.profile(operation), validCase, this.context);
    const bindings = planned.filter(({ input }) => !isEdited?.(input));
    const lesson = {
      firstPlan: { bindings, candidate: 0, needsPreparation: false },
      failedSearches: 0,
    };
    this.lessons.set(key, lesson);
    return lesson;
  }

  /**
   * Gives the attempt that was accepted, or else the one that came furthest, whose refusal says
   * what is still wrong.
   */
  async send(template: RequestTemplate, options: PrepareOptions): Promise<Attempt> {
    const lesson = this.recall(template);
    const prepared = await this.prepare(template, this.recallPlan(template), options);
    const first = await this.deliver(template, prepared, options);
    const mayRepair = !isAccepted(first) && lesson.failedSearches < MOST_FAILED_SEARCHES;
    const last = mayRepair ? await this.repair(template, first, options) : first;
    // While this request was under way, another may have found a better plan.
    const isOutdated = last === first && this.recallPlan(template) !== prepared.plan;
    if (isAccepted(last) && !isOutdated) {
      noteAccepted(lesson, last);
    }
    return last;
  }

  /**
   * Sends an accepted request again, with its optional ids too. If the server takes that, it is the
   * plan from now on.
   */
  async addReferences(template: RequestTemplate, scope: RequestScope): Promise<boolean> {
    const lesson = this.recall(template);
    const prepared = lesson.acceptedRequest;
    if (prepared === undefined) {
      return false;
    }
    const inputs = listOpenInputs(prepared.template.validCase, prepared.profile, this.context);
    const plan = addReferences({ prepared, inputs, context: this.context });
    if (plan === undefined) {
      return false;
    }
    const attempt = await this.deliver(template, await this.prepare(template, plan, { scope }), {
      scope,
    });
    if (isAccepted(attempt)) {
      noteAccepted(lesson, attempt);
    }
    return isAccepted(attempt);
  }

  /** Sends the request with a guessed id. Its refusal or crash says nothing about the operation. */
  async sendOnce(template: RequestTemplate, options: PrepareOptions): Promise<Attempt> {
    const prepared = await this.prepare(template, this.recallPlan(template), options);
    return this.context.dispatcher.send(prepared, prepared.template.validCase);
  }

  recallPlan(template: RequestTemplate): RequestPlan {
    const { acceptedPlan, firstPlan } = this.recall(template);
    return acceptedPlan ?? firstPlan;
  }

  /** Prepares a request, and does what has to come before it. */
  async prepare(
    template: RequestTemplate,
    plan: RequestPlan,
    options: PrepareOptions,
  ): Promise<PreparedRequest> {
    const prepared = await this.preparer.prepare(template, plan, options);
    if (prepared.heldBack !== undefined) {
      return prepared;
    }
    const { makes, preparation } = prepared.profile;
    const scope: RequestScope = {
      ...options.scope,
      steps: prepared.steps,
      depth: options.scope.depth + 1,
    };
    if (makes !== undefined && !this.context.dispatcher.isCleaningUp) {
      await surveyResource(makes, scope, this.context);
    }
    const isPrepared =
      options.reusing?.plan.needsPreparation && options.reusing.steps === prepared.steps;
    const first =
      plan.needsPreparation && !isPrepared && preparation
        ? this.context.findTemplate(preparation)
        : undefined;
    if (first !== undefined) {
      await this.send(first, { scope });
    }
    return prepared;
  }

  private async deliver(
    template: RequestTemplate,
    prepared: PreparedRequest,
    options: PrepareOptions,
  ): Promise<Attempt> {
    const { dispatcher } = this.context;
    let attempt = await dispatcher.send(prepared, prepared.template.validCase);
    if (dispatcher.crashes.isInDoubt(attempt)) {
      const anew = await this.prepare(template, prepared.plan, options);
      attempt = await dispatcher.send(anew, anew.template.validCase, { isAlone: true });
    }
    if (isCrash(attempt) && !dispatcher.isCleaningUp) {
      this.recall(template).crash ??= attempt;
    }
    return attempt;
  }

  private async repair(
    template: RequestTemplate,
    first: Attempt,
    options: PrepareOptions,
  ): Promise<Attempt> {
    const search = new RepairSearch(first, this.context, options.scope);
    let tries = 0;
    for (
      let plan = search.propose();
      plan !== undefined && tries < MOST_REPAIRS;
      plan = search.propose()
    ) {
      const prepared = await this.prepare(template, plan, {
        ...options,
        reusing: search.current.prepared,
      });
      if (!search.isWorthSending(prepared)) {
        continue;
      }
      tries++;
      const attempt = await this.deliver(template, prepared, options);
      if (isAccepted(attempt)) {
        return attempt;
      }
      search.learnFrom(attempt);
    }
    if (tries > 1) {
      this.recall(template).failedSearches++;
    }
    return search.current.result.kind === "answered" ? search.current : first;
  }
}

function noteAccepted(lesson: Lesson, { prepared }: Attempt): void {
  lesson.acceptedPlan = prepared.plan;
  lesson.acceptedRequest = prepared;
}
