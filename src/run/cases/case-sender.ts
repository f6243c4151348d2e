import { sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { disarm } from "../../policy/disarm.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import { readInput } from "../../resources/requests/inputs.ts";
import type { WrittenCase } from "../../resources/requests/rebase.ts";
import { isEdited, rebaseCase } from "../../resources/requests/rebase.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Engine } from "../engine.ts";
import { noteLaxKeys } from "../evidence/lax-keys.ts";
import { listLaterKeys } from "../evidence/presence.ts";
import type { SendOptions } from "../execute/context.ts";
import { isSpent } from "../execute/context.ts";
import { isFailure } from "../execute/crash-log.ts";
import type { Attempt, PreparedRequest, RequestTemplate } from "../execute/prepared-request.ts";
import { isAccepted, listNamedSteps } from "../execute/prepared-request.ts";

export interface SentCase extends Attempt {
  /** Whether the place that it changes holds the id of something. */
  readonly changesId: boolean;
}

/**
 * Sends the cases of one operation, each built on its valid request, and replaces a target that one
 * has changed.
 */
export class CaseSender {
  /** A prepared request whose items no request has changed. */
  private untouched: PreparedRequest | undefined;
  /** One whose target a request has changed, and which may serve again all the same. */
  private touched: PreparedRequest | undefined;
  /** Unknown until the valid request has been sent to one target twice. */
  private isRepeatable: boolean | undefined;

  constructor(
    private readonly template: RequestTemplate,
    private readonly valid: Attempt,
    private readonly engine: Engine,
  ) {
    this.noteTarget(valid);
  }

  /** Cases that share an item which they may change have to go one after another. */
  get needsTurns(): boolean {
    const { prepared } = this.valid;
    const changesTarget = prepared.profile.effect === "change" && prepared.steps.at(-1)?.item;
    return (
      Boolean(changesTarget) || listNamedSteps(prepared).some(({ isExclusive }) => isExclusive)
    );
  }

  send(written: WrittenCase): Promise<SentCase> {
    const { crashes } = this.engine;
    return crashes.confirm(this.template.operation.name, (isAlone, isNewFailure) => {
      if (isNewFailure) {
        this.touched = undefined;
      }
      return this.sendOnce(written, { isAlone });
    });
  }

  /** Sends a valid variant of the operation's generated request, and removes what it makes. */
  async sendControl(testCase: TestCase): Promise<Attempt> {
    const written = { testCase, generated: testCase, evidence: undefined };
    const attempt = await this.sendOnce(written, { isProbe: true });
    await this.engine.remover.discard(attempt);
    return attempt;
  }

  private async sendOnce(written: WrittenCase, options: SendOptions): Promise<SentCase> {
    const { context } = this.engine;
    const edited = listEditedPathParameters(written);
    const prepared = await this.prepare(edited);
    const { profile, base, assignments, template } = prepared;
    const subject = { ...written, operation: profile.operation, validCase: base };
    const isUsers = (input: Input): boolean =>
      template.isEdited?.(input) === true || (isEdited(written, input) && !isStale(written, input));
    const request = { profile, testCase: rebaseCase(subject, assignments), isEdited: isUsers };
    const testCase = disarm(request, template.validCase, context, context.fresh, {
      ...context.consent,
      isProbe: options.isProbe,
    });
    const { evidence } = written;
    if (!onlyReads(profile) && testCase.expectedStatusCode >= 400) {
      await noteLaxKeys(prepared, testCase, context);
    }
    const attempt = await context.send(prepared, testCase, {
      ...options,
      evidence,
      isEdited: isUsers,
    });
    if (edited === undefined) {
      this.noteTarget(attempt);
    }
    const changesId = assignments.some(({ input, value, step, binding }) => {
      const namesItem = step !== undefined || /resource|unlikely/.test(binding?.source.kind ?? "");
      const sent = namesItem ? readInput(testCase, input) : undefined;
      return sent !== undefined && !sameValue(sent, value) && !isUsers(input);
    });
    return { ...attempt, changesId };
  }

  private noteTarget(attempt: Attempt): void {
    const hasChanged = mayHaveChangedTarget(attempt);
    this.untouched = hasChanged ? undefined : attempt.prepared;
    this.touched = hasChanged ? attempt.prepared : undefined;
  }

  /**
   * To make an item may take a server seconds. A changed target serves again if it still takes the
   * valid request, and the operation is one that can be repeated.
   */
  private async restoreTarget(): Promise<PreparedRequest | undefined> {
    const { context, validRequests, remover } = this.engine;
    const { touched: reusing, valid } = this;
    const target = reusing?.steps.at(-1);
    const owned = context.holdings.get(target?.item?.id);
    const isWorthIt =
      this.isRepeatable !== false && target?.isExclusive && valid.testCase.method !== "DELETE";
    if (
      !reusing ||
      !isWorthIt ||
      !owned ||
      !context.holdings.isLive(owned) ||
      listLaterKeys(owned).length > 0
    ) {
      return undefined;
    }
    // Where the valid request is refused anyway, a new target would prove no more.
    if (!isAccepted(valid)) {
      return reusing;
    }
    const prepared = await validRequests.prepare(this.template, reusing.plan, {
      scope: reusing.scope,
      reusing,
    });
    const attempt = await context.send(prepared, prepared.template.validCase);
    await remover.discard(attempt);
    this.isRepeatable ??= isAccepted(attempt) && reusing === valid.prepared ? true : undefined;
    if (this.isRepeatable === undefined && valid.testCase.method === "POST") {
      this.isRepeatable = false;
    }
    return isAccepted(attempt) && this.isRepeatable !== false ? prepared : undefined;
  }

  private async prepare(edited: Record<string, unknown> | undefined): Promise<PreparedRequest> {
    const { context, validRequests, remover } = this.engine;
    const { prepared } = this.valid;
    const isPlainRead =
      onlyReads(prepared.profile) && prepared.steps.every(({ item }) => !isSpent(item, context));
    if (context.client.stopped !== undefined || (edited === undefined && isPlainRead)) {
      return prepared;
    }
    const reusing =
      edited === undefined ? (this.untouched ?? (await this.restoreTarget())) : undefined;
    const { lease } = prepared.scope;
    if (reusing === undefined && lease !== undefined && edited === undefined && this.needsTurns) {
      await remover.release(lease);
      lease.clear();
    }
    return validRequests.prepare(this.template, prepared.plan, {
      scope: prepared.scope,
      reusing,
      edited,
    });
  }
}

/** What a user wrote into a case is meant, but a stale generated case still has a made-up wrong id. */
function isStale({ testCase, evidence }: WrittenCase, input: Input): boolean {
  return (
    evidence === undefined &&
    testCase.rule !== null &&
    !isValid(input.schema, readInput(testCase, input))
  );
}

/** After a crash or a lost answer, nobody knows what the request did. */
function mayHaveChangedTarget(attempt: Attempt): boolean {
  const { result, testCase, prepared } = attempt;
  const { profile } = prepared;
  const isRead = onlyReads(profile) && testCase.method === profile.operation.method;
  if (result.kind === "not-sent" || isRead || isRepeatableValidRequest(attempt)) {
    return false;
  }
  return isAccepted(attempt) || isFailure(attempt);
}

/**
 * A PUT or a PATCH that sends the same values each time leaves its target as the next one would
 * find it anyway.
 */
function isRepeatableValidRequest({ testCase, prepared }: Attempt): boolean {
  const { profile, template, assignments } = prepared;
  const isUpdate = profile.effect === "change" && ["PUT", "PATCH"].includes(testCase.method);
  return (
    isUpdate && testCase === template.validCase && assignments.every(({ binding }) => !binding)
  );
}

function listEditedPathParameters({
  testCase,
  generated,
}: WrittenCase): TestCase["pathParams"] | undefined {
  if (testCase === generated) {
    return undefined;
  }
  const edited = Object.entries(testCase.pathParams).filter(
    ([name, value]) => !sameValue(value, generated.pathParams[name]),
  );
  return edited.length === 0 ? undefined : Object.fromEntries(edited);
}
