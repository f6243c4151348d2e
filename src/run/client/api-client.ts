import type { TestGeneratorExecutionOptions } from "../../config/config.ts";
import { describeError } from "../../model/errors.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Permit } from "../../policy/authorize.ts";
import type { Operation } from "../../spec/document.ts";
import type { ReportedRequest } from "../report/run-report.ts";
import { type ClientParts, createClientParts } from "./client-parts.ts";
import { readUserNames } from "./credentials/credential-parts.ts";
import type { CredentialSource } from "./credentials/credential-source.ts";
import { ExpiryWatch } from "./credentials/expiry-watch.ts";
import type { RequestHook } from "./credentials/request-hook.ts";
import type { Secrets } from "./credentials/secrets.ts";
import { type ListCases, WrongPasswords } from "./credentials/wrong-passwords.ts";
import { buildCurlCommand } from "./curl.ts";
import type { BuildOptions, BuiltRequest, NotSent } from "./request-builder.ts";
import { describeDelivery, type SendResult, STOPPED } from "./send-result.ts";
import type { SuiteToSend } from "./suite-to-send.ts";
import type { Delivery, DeliveryOptions } from "./transport/sender.ts";
import { isSlashRedirect, toggleTrailingSlash } from "./transport/slash-redirect.ts";

type SendOptions = BuildOptions & DeliveryOptions;

/** One case on its way. */
interface OutgoingCase {
  readonly testCase: TestCase;
  readonly suite: SuiteToSend;
  readonly options: SendOptions;
  /** Whether it is the one case that tries a wrong password for the real user. */
  readonly mayTryRealUser: boolean;
}

/**
 * A token that serves only a few requests may be spent by others several times before a case has
 * its turn.
 */
const MOST_RENEWALS = 20;

/** Checks the settings, and sends nothing. */
export function createApiClient(
  options: TestGeneratorExecutionOptions,
  sources: readonly CredentialSource[],
  operations: readonly Operation[],
  hooks: readonly RequestHook[] = [],
): ApiClient {
  return new ApiClient(createClientParts(options, sources, operations, hooks));
}

/** Sends cases to one server, with their real credentials. */
export class ApiClient {
  private readonly wrongPasswords = new WrongPasswords();
  private readonly expiry = new ExpiryWatch((request, isCleanUp) =>
    this.parts.sender.send(request, { isCleanUp }),
  );
  /** The first user's credentials that came from a login or a source. */
  private readonly obtained = new Set<string>();

  constructor(private readonly parts: ClientParts) {}

  get baseUrl(): string {
    return this.parts.baseUrl;
  }

  get secrets(): Secrets {
    return this.parts.secrets;
  }

  /** Whether `caller: "other"` has a credential to send. */
  get hasOtherUser(): boolean {
    return this.parts.callers.other !== undefined;
  }

  /** Whether `caller: "anonymous"` sends less than the first user does. */
  get hasCredential(): boolean {
    return this.parts.callers.own.some(
      ({ login, fixedHeaders }) =>
        login !== undefined || fixedHeaders.some(({ content }) => content.names.length > 0),
    );
  }

  /** Why the run was stopped. */
  get stopped(): string | undefined {
    return this.parts.sender.stopped;
  }

  /** Whether the run was stopped because a server that had answered went away. */
  get hasServerDied(): boolean {
    return this.parts.sender.hasServerDied;
  }

  /** Gives a server that has gone away this long to come back. */
  awaitReturn(seconds: number): Promise<boolean> {
    return this.parts.sender.awaitReturn(seconds);
  }

  stop(reason: string): void {
    this.parts.sender.stop(reason);
  }

  close(): void {
    this.parts.sender.close();
  }

  /** Waits as long as `--wait` says, and then logs in. Where either fails, the run is stopped. */
  async waitForServer(): Promise<void> {
    const { sender, callers } = this.parts;
    await sender.waitForServer();
    if (this.stopped) {
      return;
    }
    try {
      for (const token of await callers.logIn()) {
        this.obtained.add(token);
      }
    } catch (thrown) {
      this.stop(describeError(thrown));
    }
  }

  /**
   * Picks, among the operations that the run will test, the cases that try a wrong password for the
   * real user.
   */
  chooseWrongPasswordCases(operations: readonly Operation[], listCases: ListCases): void {
    if (this.parts.isFirstShard) {
      this.wrongPasswords.choose(operations, listCases);
    }
  }

  /**
   * The caller's own user names, as far as the credentials tell them. A source's count once they
   * have been used.
   */
  identityHints(): string[] {
    const { own } = this.parts.callers;
    const values = [
      ...this.parts.givenCredentials,
      ...own.flatMap(({ fixedHeaders }) => fixedHeaders).map(({ content }) => content.value),
      ...this.obtained,
    ];
    return [
      ...new Set([
        ...own.flatMap(({ login }) => login?.userNames ?? []),
        ...values.flatMap(readUserNames),
      ]),
    ];
  }

  /** `encodedNames` are variables whose values are fit for their places as they are. */
  curl(request: ReportedRequest, encodedNames?: ReadonlySet<string>): string {
    return buildCurlCommand(request, this.parts.curlOptions, encodedNames);
  }

  /**
   * The request of a case as reports show it, without sending it. Nothing where it could not be
   * sent either.
   */
  async show(
    testCase: TestCase,
    suite: SuiteToSend,
    caller?: BuildOptions["caller"],
  ): Promise<ReportedRequest | undefined> {
    const building = this.parts.builder.build(testCase, suite, {
      caller,
      expired: [],
      mayTryRealUser: false,
    });
    const built = await building.catch(() => undefined);
    return built?.kind === "built" ? built.shown : undefined;
  }

  /** A request that was turned away because its token had run out is sent again with a new one. */
  async send(
    { testCase }: Permit,
    suite: SuiteToSend,
    options: SendOptions = {},
  ): Promise<SendResult> {
    const { operation } = suite;
    const outgoing = {
      testCase,
      suite,
      options,
      mayTryRealUser: this.wrongPasswords.claim(testCase, operation),
    };
    let built = await this.build(outgoing, []);
    for (let renewals = 0; built.kind === "built"; renewals++) {
      const result = await this.deliver(built, outgoing);
      if (result.kind !== "answered" || renewals === MOST_RENEWALS) {
        return result;
      }
      const { status } = result.response;
      if (testCase.expectedStatusCode === 401 || testCase.expectedStatusCode === status) {
        return result;
      }

      const context = { operation, isRetry: renewals > 0, isCleanUp: options.isCleanUp === true };
      const expired = await this.expiry.findExpired(built, status, context);
      if (expired.length === 0) {
        return result;
      }
      const renewed = await this.build(outgoing, expired);
      if (renewed.kind === "built" && expired.every((token) => renewed.renewable.includes(token))) {
        return result;
      }
      built = renewed;
    }
    return built;
  }

  private async build(
    outgoing: OutgoingCase,
    expired: readonly string[],
  ): Promise<BuiltRequest | NotSent> {
    const { testCase, suite, options, mayTryRealUser } = outgoing;
    if (this.stopped && !options.isCleanUp) {
      return STOPPED;
    }
    try {
      const built = await this.parts.builder.build(testCase, suite, {
        ...options,
        expired,
        mayTryRealUser,
      });
      const isOwn = built.kind === "built" && options.caller !== "other";
      for (const token of isOwn ? built.renewable : []) {
        this.obtained.add(token);
      }
      return built;
    } catch (thrown) {
      this.stop(describeError(thrown));
      return STOPPED;
    }
  }

  private async deliver(built: BuiltRequest, outgoing: OutgoingCase): Promise<SendResult> {
    const delivery = await this.transmit(built, outgoing);
    const { path } = outgoing.suite.operation;
    if (
      delivery?.kind !== "answered" ||
      !isSlashRedirect(built.real.url, path, delivery.response)
    ) {
      return describeDelivery(delivery, built.shown);
    }
    const real = { ...built.real, url: toggleTrailingSlash(built.real.url) };
    const shown = { ...built.shown, url: toggleTrailingSlash(built.shown.url) };
    return describeDelivery(await this.transmit({ ...built, real }, outgoing), shown);
  }

  private transmit(built: BuiltRequest, outgoing: OutgoingCase): Promise<Delivery | undefined> {
    const { suite, options, mayTryRealUser } = outgoing;
    const sending = this.parts.sender.send(built.real, { ...options, isOnceOnly: mayTryRealUser });
    return this.expiry.watch(built, suite.operation, sending);
  }
}
