import { getOrPut } from "../../data/collections.ts";
import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import type { TestCase } from "../../model/test-case.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { Permit } from "../../policy/authorize.ts";
import { findDanger } from "../../policy/dangers.ts";
import { isSuccessStatus, TURNED_AWAY } from "../../policy/statuses.ts";
import type { Evidence } from "../../proof/ledger.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import type { Operation } from "../../spec/document.ts";
import type { ApiClient } from "../client/api-client.ts";
import type { SuiteToSend } from "../client/suite-to-send.ts";
import type { Attempt } from "./prepared-request.ts";
import { isAccepted, readStatus } from "./prepared-request.ts";

/** A read that the server accepted. Sent again, it shows whether the credential still works. */
interface AcceptedRead {
  readonly permit: Permit;
  readonly suite: SuiteToSend;
}

/**
 * Notices when the credential stops working, and stops the run, since every later verdict would be
 * false.
 */
export class CredentialWatch {
  private readonly bySecurity = new Map<string, AcceptedRead>();
  private readonly byOperation = new Map<Operation, AcceptedRead>();
  private readonly checks = new Map<AcceptedRead, Promise<number | undefined>>();
  private lastRead: TestCase | undefined;
  private lastWrite: TestCase | undefined;
  hasDied = false;

  constructor(private readonly client: ApiClient) {}

  async observe(attempt: Attempt, permit: Permit, evidence: Evidence | undefined): Promise<void> {
    const { prepared, testCase, caller } = attempt;
    const suite = prepared.template;
    const isRefused = TURNED_AWAY.includes(readStatus(attempt) ?? 0);
    const known = this.byOperation.get(suite.operation);
    if (caller !== undefined || isAboutCredentials({ testCase, evidence })) {
      // An operation that has refused a bad credential tells more, since a public one answers anybody.
      if (isRefused && known !== undefined) {
        this.bySecurity.set(describeSecurity(suite), known);
      }
    } else if (isAccepted(attempt)) {
      this.noteAccepted(attempt, permit);
    } else if (isRefused) {
      await this.check(known ?? this.bySecurity.get(describeSecurity(suite)));
    }
  }

  /** Some servers answer 404 to a caller whom they no longer know, which proves no item gone. */
  async isWorking(): Promise<boolean> {
    const reads = [...this.bySecurity.values()];
    const statuses = await Promise.all(reads.map((read) => this.repeat(read)));
    return statuses.every(isSuccessStatus);
  }

  private noteAccepted({ prepared, testCase }: Attempt, permit: Permit): void {
    const { template: suite, assignments, profile } = prepared;
    if (!isReadMethod(testCase.method)) {
      this.lastWrite = testCase;
      return;
    }
    this.lastRead = testCase;
    const isLasting = assignments.every(({ step }) => step?.standing !== "own");
    if (testCase !== suite.validCase || !isLasting || findDanger(profile) !== null) {
      return;
    }
    const read = getOrPut(this.byOperation, suite.operation, () => ({ permit, suite }));
    getOrPut(this.bySecurity, describeSecurity(suite), () => read);
  }

  private async check(read: AcceptedRead | undefined): Promise<void> {
    const culprit = this.lastWrite ?? this.lastRead;
    const status =
      read && !this.hasDied && !this.client.stopped ? await this.repeat(read) : undefined;
    if (!read || !culprit || !TURNED_AWAY.includes(status ?? 0)) {
      return;
    }
    this.hasDied = true;
    this.client.stop(
      `The credential stopped working after ${describeRoute(culprit)} ("${culprit.name}"): ${describeRoute(read.permit.testCase)} was accepted before, and now gets ${status}. ` +
        "If that request ends the credential, --exclude it. If the credential runs out, set run.login or --token-url.",
    );
  }

  private repeat(read: AcceptedRead): Promise<number | undefined> {
    return getOrPut(this.checks, read, async () => {
      const result = await this.client.send(read.permit, read.suite, { isCleanUp: true });
      this.checks.delete(read);
      return readStatus({ result });
    });
  }
}

const describeSecurity = ({ operation }: SuiteToSend): string =>
  operation.security.map((entry) => entry.map(({ id }) => id)).join("|");
