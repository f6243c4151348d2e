import type { RunSettings } from "../../config/run-settings.ts";
import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Evidence } from "../../proof/ledger.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import type { ApiClient, SendOptions } from "../client/api-client.ts";
import { Semaphore } from "../concurrency.ts";
import { BusyItems } from "./busy-items.ts";
import { CrashLog } from "./crash-log.ts";
import { CredentialWatch, isTurnedAway } from "./credential-watch.ts";
import type { Inventory } from "./inventory.ts";
import {
  type Attempt,
  isAccepted,
  type PreparedRequest,
  readStatus,
  type Withheld,
} from "./prepared-request.ts";
import { MOST_BYTES_FOR_IDS } from "./read-answer.ts";
import { EffectRecorder } from "./record-effects.ts";

export interface DispatchOptions extends Pick<SendOptions, "caller" | "rewrite"> {
  readonly evidence?: Evidence;
  /** Sends it while no other request is under way. */
  readonly isAlone?: boolean;
}

const WRITES_NOT_ALLOWED: Withheld = {
  kind: "not-sent",
  cause: "writes-not-allowed",
  message: "It is a valid request that may change data. --allow-writes sends it.",
};

/**
 * The evidence of cases that were given real values, and so are no longer the objects that
 * generation knows.
 */
const evidenceByCase = new WeakMap<TestCase, Evidence>();

export const findDispatchedEvidence = (testCase: TestCase): Evidence | undefined =>
  evidenceByCase.get(testCase);

/**
 * The gate for set-up, cases, probes and clean-up. It holds back what may not be sent, and records
 * what was made.
 */
export class Dispatcher {
  readonly watch: CredentialWatch;
  readonly crashes = new CrashLog();
  /**
   * Once it is set, requests are sent even after a stop, and removing needs no `--allow-writes`.
   */
  isCleaningUp = false;
  hasSentWrites = false;
  private writesUnderWay = 0;
  private endedWrites = 0;
  private readonly busyItems = new BusyItems();
  private readonly turns: Semaphore;
  private readonly recorder: EffectRecorder;

  constructor(
    private readonly client: ApiClient,
    private readonly settings: RunSettings,
    private readonly inventory: Inventory,
  ) {
    this.watch = new CredentialWatch(client);
    this.turns = new Semaphore(settings.concurrency);
    this.recorder = new EffectRecorder(inventory);
  }

  async send(
    prepared: PreparedRequest,
    testCase: TestCase,
    options: DispatchOptions = {},
  ): Promise<Attempt> {
    const withheld = this.findReasonToWithhold(prepared, testCase);
    if (withheld !== undefined) {
      return { prepared, testCase, result: withheld, made: [] };
    }
    if (options.evidence !== undefined) {
      evidenceByCase.set(testCase, options.evidence);
    }
    const sendInTurn = () =>
      this.turns.use(() => this.deliver(prepared, testCase, options), options.isAlone);
    // A wrong password is never repeated, and a 423 for it may mean that the user is locked out.
    return isAboutCredentials({ testCase, evidence: options.evidence })
      ? sendInTurn()
      : this.busyItems.sendWhenReady(sendInTurn);
  }

  private findReasonToWithhold(
    { heldBack, profile }: PreparedRequest,
    testCase: TestCase,
  ): Withheld | undefined {
    if (heldBack !== undefined) {
      const remedy =
        heldBack === profile.danger
          ? "--allow-destructive sends it."
          : "Give an id in validValues.";
      return {
        kind: "not-sent",
        cause: "held-back",
        message: `It was held back, since ${heldBack}. ${remedy}`,
      };
    }
    const isValidWrite = testCase.expectedStatusCode < 400 && !isReadMethod(testCase.method);
    return isValidWrite && !this.settings.allowWrites && !this.isCleaningUp
      ? WRITES_NOT_ALLOWED
      : undefined;
  }

  private async deliver(
    prepared: PreparedRequest,
    testCase: TestCase,
    options: DispatchOptions,
  ): Promise<Attempt> {
    const knownBefore = this.inventory.size;
    const attempt = await this.transmit(prepared, testCase, options);
    const { result } = attempt;
    if (result.kind !== "answered") {
      return attempt;
    }
    this.crashes.note(attempt);
    if (!this.isCleaningUp) {
      await this.watchCredential(attempt, options);
    }
    const hasEffect =
      !isReadMethod(testCase.method) && (isAccepted(attempt) || result.response.status === 303);
    return hasEffect
      ? { ...attempt, made: this.recorder.record({ prepared, testCase, knownBefore, ...result }) }
      : attempt;
  }

  private async transmit(
    prepared: PreparedRequest,
    testCase: TestCase,
    options: DispatchOptions,
  ): Promise<Attempt> {
    const isWrite = !isReadMethod(testCase.method);
    const mayHoldIds = isWrite || testCase.expectedStatusCode < 400;
    const endedBefore = this.endedWrites;
    this.hasSentWrites ||= isWrite;
    if (isWrite) {
      this.writesUnderWay++;
    }
    const result = await this.client.send(testCase, prepared.template, {
      caller: options.caller,
      rewrite: options.rewrite,
      maxBytes: mayHoldIds
        ? Math.max(MOST_BYTES_FOR_IDS, this.settings.maxResponseBytes)
        : undefined,
      mustFinish: isWrite,
      isCleanUp: this.isCleaningUp,
    });
    if (isWrite) {
      this.writesUnderWay--;
    }
    const metWrite =
      this.settings.allowWrites && (this.endedWrites > endedBefore || this.writesUnderWay > 0);
    if (isWrite) {
      this.endedWrites++;
    }
    return { prepared, testCase, result, made: [], metWrite };
  }

  private async watchCredential(
    attempt: Attempt,
    { evidence, caller }: DispatchOptions,
  ): Promise<void> {
    const { prepared, testCase } = attempt;
    const isRefused = isTurnedAway(readStatus(attempt) ?? 0);
    if (caller !== undefined || isAboutCredentials({ testCase, evidence })) {
      if (isRefused) {
        this.watch.noteGuarded(prepared.template);
      }
    } else if (isAccepted(attempt)) {
      const isLasting = prepared.assignments.every(({ step }) => step?.standing !== "own");
      const isValidRead = testCase === prepared.template.validCase && isReadMethod(testCase.method);
      this.watch.noteAccepted(
        testCase,
        prepared.template,
        isValidRead && isLasting && prepared.profile.danger === undefined,
      );
    } else if (isRefused) {
      await this.watch.check(prepared.template);
    }
  }
}
