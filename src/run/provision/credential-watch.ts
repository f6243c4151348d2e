import type { TestCase } from "../../model/test-case.ts";
import { describeOperation } from "../../resources/describe-catalog.ts";
import type { ApiClient } from "../client/api-client.ts";
import type { SuiteToSend } from "../client/suite-to-send.ts";

/**
 * A read that the server accepted, and that can be sent again to see whether the credential still
 * works.
 */
interface Witness {
  readonly testCase: TestCase;
  readonly suite: SuiteToSend;
}

/**
 * Notices when the credential stops working, and stops the run, since every later verdict would be
 * false.
 */
export class CredentialWatch {
  /** By the security that they need. */
  private readonly witnesses = new Map<string, Witness>();
  private readonly accepted = new Map<SuiteToSend["operation"], Witness>();
  private readonly checks = new Map<Witness, Promise<boolean>>();
  private lastRead: string | undefined;
  private lastWrite: string | undefined;
  hasDied = false;

  constructor(private readonly client: ApiClient) {}

  noteAccepted(testCase: TestCase, suite: SuiteToSend, isLastingRead: boolean): void {
    const description = `${describeOperation(testCase)} ("${testCase.name}")`;
    if (testCase.method === "GET" || testCase.method === "HEAD") {
      this.lastRead = description;
    } else {
      this.lastWrite = description;
    }
    if (!isLastingRead || this.accepted.has(suite.operation)) {
      return;
    }
    const witness = { testCase, suite };
    this.accepted.set(suite.operation, witness);
    if (!this.witnesses.has(describeSecurity(suite))) {
      this.witnesses.set(describeSecurity(suite), witness);
    }
  }

  /**
   * An operation that has refused a bad credential is the better witness, since a public one
   * answers anybody.
   */
  noteGuarded(suite: SuiteToSend): void {
    const witness = this.accepted.get(suite.operation);
    if (witness !== undefined) {
      this.witnesses.set(describeSecurity(suite), witness);
    }
  }

  /**
   * Called when a request with the real credential is turned away. Says whether the credential has
   * died.
   */
  async check(suite: SuiteToSend): Promise<boolean> {
    const witness =
      this.accepted.get(suite.operation) ?? this.witnesses.get(describeSecurity(suite));
    if (witness === undefined || this.hasDied) {
      return this.hasDied;
    }
    const check =
      this.checks.get(witness) ?? this.ask(witness).finally(() => this.checks.delete(witness));
    this.checks.set(witness, check);
    return check;
  }

  private async ask({ testCase, suite }: Witness): Promise<boolean> {
    const culprit = this.lastWrite ?? this.lastRead;
    const result = await this.client.send(testCase, suite);
    const status = result.kind === "answered" ? result.response.status : undefined;
    if (status === undefined || !isTurnedAway(status)) {
      return this.hasDied;
    }
    this.hasDied = true;
    this.client.stop(
      `The credential stopped working after ${culprit}: ${describeOperation(testCase)} was accepted before, and now gets ${status}. ` +
        "If that request ends the credential, --exclude it. If the credential runs out, set run.login or --token-url.",
    );
    return true;
  }
}

export const isTurnedAway = (status: number): boolean => [302, 303, 401, 403].includes(status);

const describeSecurity = ({ operation }: SuiteToSend): string =>
  operation.security.map((entry) => entry.map(({ id }) => id)).join("|");
