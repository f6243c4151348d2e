import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { HeldBack, Permit } from "../../policy/authorize.ts";
import { authorize } from "../../policy/authorize.ts";
import { onlyReads } from "../../policy/dangers.ts";
import {
  isRefusalStatus,
  isSuccessStatus,
  leadsToLogin,
  WRONG_STATE,
} from "../../policy/statuses.ts";
import type { Evidence } from "../../proof/ledger.ts";
import { WRONG_PASSWORD_RULE_ID } from "../../rules/auth/forged-credentials.ts";
import type { SendResult } from "../client/send-result.ts";
import { STOPPED } from "../client/send-result.ts";
import type { Answered, Intended } from "../journal/entries.ts";
import type { RunContext, SendOptions } from "./context.ts";
import { CredentialWatch } from "./credential-watch.ts";
import { describeWrite } from "./describe-write.ts";
import { isErrorInSuccess } from "./error-in-success.ts";
import { noteIssuedSecrets } from "./issued-secrets.ts";
import { LARGE_ANSWER, LargeAnswers } from "./large-answers.ts";
import type { Pauses } from "./pauses.ts";
import { isThrottled } from "./pauses.ts";
import type {
  Attempt,
  Item,
  PreparedRequest,
  RequestTemplate,
  Withheld,
} from "./prepared-request.ts";
import { isAccepted, readResponse, readStatus } from "./prepared-request.ts";
import { cutResponse, MOST_BYTES_FOR_IDS } from "./read-answer.ts";
import { findSlowMs, Turns } from "./turns.ts";
import type { UnusedItems } from "./unused-items.ts";

/** A request that kills a server may still get its answer, so the last few are suspects too. */
const MOST_RECENT = 3;

/**
 * The evidence of cases that were given real values, and so are no longer the objects that
 * generation knows.
 */
const evidenceByCase = new WeakMap<TestCase, Evidence>();

export const findSentEvidence = (testCase: TestCase): Evidence | undefined =>
  evidenceByCase.get(testCase);

/** Finds out what an accepted write has made or changed. */
type EffectReader = (attempt: Attempt, intended: Intended) => Promise<readonly Item[]>;

/** Every request of a run passes here: it is judged, written to the journal, and then sent. */
export class Executor {
  readonly watch: CredentialWatch;
  /** The requests that were under way when the server was last seen to go away. */
  suspects: Attempt[] = [];
  recent: Attempt[] = [];
  /** The items into which the server has taken a wrong request or a probe, and which may be broken. */
  readonly oddlyWritten = new WeakSet<Item>();
  private writesUnderWay = 0;
  private endedWrites = 0;
  private readonly largeAnswers = new LargeAnswers();
  readonly turns: Turns;

  constructor(
    private readonly context: RunContext,
    private readonly pauses: Pauses,
    private readonly unused: UnusedItems,
    private readonly readEffects: EffectReader,
  ) {
    this.watch = new CredentialWatch(context.client);
    this.turns = new Turns(context.run.concurrency, findSlowMs(context.run));
  }

  async send(
    prepared: PreparedRequest,
    testCase: TestCase,
    options: SendOptions = {},
  ): Promise<Attempt> {
    const { evidence, isAlone } = options;
    const isCleanUp = options.isCleanUp === true || this.context.phase.current === "clean-up";
    if (evidence !== undefined) {
      evidenceByCase.set(testCase, evidence);
    }
    // A wrong password is never repeated, and a 423 for it may mean that the user is locked out.
    const isAboutUser = isAboutCredentials({ testCase, evidence });
    const mayRepeat = (attempt: Attempt): boolean =>
      !isAboutUser ||
      (testCase.rule !== WRONG_PASSWORD_RULE_ID && !WRONG_STATE.includes(readStatus(attempt) ?? 0));
    const { profile } = prepared;
    const turn = { operation: profile.operation, isWrite: !onlyReads(profile), isAlone };
    for (let retries = 0; ; retries++) {
      await this.pauses.waitFor(prepared.profile.operation, isCleanUp);
      const deliver = () => this.deliver(prepared, testCase, { ...options, isCleanUp });
      const { attempt, intended } = await this.turns.use(deliver, turn);
      if (intended !== undefined && !isRefusalStatus(readStatus(attempt))) {
        this.noteWrite(attempt, options);
      }
      if (mayRepeat(attempt) && (await this.pauses.shouldRetry(attempt, retries, isCleanUp))) {
        continue;
      }
      const hasEffect = intended && (isAccepted(attempt) || readStatus(attempt) === 303);
      return hasEffect ? { ...attempt, items: await this.readEffects(attempt, intended) } : attempt;
    }
  }

  private noteWrite({ prepared, testCase }: Attempt, { isProbe }: SendOptions): void {
    const item = prepared.steps.at(-1)?.item;
    this.unused.noteWrite(prepared);
    if (item !== undefined && (isProbe || testCase.expectedStatusCode >= 400)) {
      this.oddlyWritten.add(item);
    }
  }

  /** A request is judged when its turn has come, since an item may be gone by then. */
  private async deliver(
    prepared: PreparedRequest,
    testCase: TestCase,
    options: SendOptions,
  ): Promise<{ attempt: Attempt; intended?: Intended }> {
    const { context } = this;
    const { caller, isProbe, isCleanUp, isEdited = prepared.template.isEdited } = options;
    const request = { prepared, testCase, caller, items: [] };
    if (context.client.stopped !== undefined && !isCleanUp) {
      return { attempt: { ...request, result: STOPPED } };
    }
    const consent = isProbe ? { ...context.consent, isProbe } : context.consent;
    const decision = authorize({ profile: prepared.profile, testCase, isEdited }, context, consent);
    if (decision.kind === "held-back") {
      return { attempt: { ...request, result: toWithheld(decision) } };
    }
    const intended = decision.path && describeWrite(decision, prepared, context);
    const endedBefore = this.endedWrites;
    const result = await this.transmit(decision, intended, prepared, options);
    const metWrite =
      this.endedWrites - Number(Boolean(intended)) > endedBefore || this.writesUnderWay > 0;
    const attempt = { ...request, result, metWrite, write: intended?.write };
    await this.observe(attempt, decision, options);
    return { attempt: await this.lighten(attempt, options), intended };
  }

  /** What sets an item up, looks at one or probes is held for long, so only its start is kept. */
  private async lighten(
    attempt: Attempt,
    { readsOneItem, isProbe }: SendOptions,
  ): Promise<Attempt> {
    const { result, prepared, write } = attempt;
    if (result.kind !== "answered") {
      return attempt;
    }
    const { response } = result;
    const isLarge = response.body.length > LARGE_ANSWER;
    if (!isLarge && !(isProbe && response.truncated)) {
      return attempt;
    }
    await this.largeAnswers.admit(response.body.length);
    const isHeld = readsOneItem || isProbe || (write !== undefined && prepared.scope.depth > 0);
    return isHeld
      ? { ...attempt, result: { ...result, response: cutResponse(response) } }
      : attempt;
  }

  private async transmit(
    permit: Permit,
    intended: Intended | undefined,
    { template }: PreparedRequest,
    { caller, readsIds, isCleanUp }: SendOptions,
  ): Promise<SendResult> {
    const { client, journal, run } = this.context;
    if (intended !== undefined) {
      journal.record(intended);
      this.writesUnderWay++;
    }
    const mayHoldIds = readsIds || intended?.adds !== undefined;
    const isValid = permit.testCase.expectedStatusCode < 400;
    const limit = mayHoldIds ? MOST_BYTES_FOR_IDS : Number(isValid) * LARGE_ANSWER;
    const result = await client.send(permit, template, {
      caller,
      maxBytes: Math.max(limit, run.maxResponseBytes),
      mustFinish: intended !== undefined,
      isCleanUp,
    });
    if (intended !== undefined) {
      this.writesUnderWay--;
      this.endedWrites++;
      journal.record({
        kind: "answered",
        write: intended.write,
        status: readOutcome(result, template),
      });
    }
    return result;
  }

  private async observe(attempt: Attempt, permit: Permit, options: SendOptions): Promise<void> {
    const { result, prepared } = attempt;
    if (result.kind === "not-sent") {
      return;
    }
    const response = readResponse(attempt);
    const isLarge = (response?.body.length ?? 0) > LARGE_ANSWER;
    this.turns.noteAnswer(prepared.profile.operation, result.durationMs, isLarge);
    if (result.outage === undefined) {
      this.recent = [...this.recent.slice(1 - MOST_RECENT), attempt];
    } else if (result.outage === "under-way" && !options.isCleanUp) {
      this.suspects.push(attempt);
    }
    if (response === undefined) {
      return;
    }
    if (isAccepted(attempt)) {
      this.turns.noteDuration(prepared.profile.operation, result.durationMs);
    }
    noteIssuedSecrets(response, prepared.profile, this.context);
    if (!options.isCleanUp) {
      await this.watch.observe(attempt, permit, options.evidence);
    }
  }
}

function readOutcome(result: SendResult, { operation }: RequestTemplate): Answered["status"] {
  if (result.kind !== "answered") {
    return result.kind === "unanswered" && result.wasSent ? null : 0;
  }
  const { response } = result;
  const wasNotActedOn =
    isThrottled(response) ||
    leadsToLogin(response) ||
    [301, 307, 308, 501].includes(response.status) ||
    (isSuccessStatus(response.status) && isErrorInSuccess(response, operation));
  return wasNotActedOn ? 0 : response.status;
}

const REMEDIES: Record<HeldBack["remedy"], string> = {
  writes: "--allow-writes sends it.",
  consent: "--allow sends it for this operation, and --allow-destructive for all.",
  id: "To have an item changed or removed, give its id in validValues under this operation.",
};

function toWithheld(heldBack: HeldBack): Withheld {
  const { remedy, reason } = heldBack;
  return {
    kind: "not-sent",
    cause: remedy === "writes" ? "writes-not-allowed" : "held-back",
    message: `It was held back, since ${reason}. ${REMEDIES[remedy]}`,
    heldBack,
  };
}
