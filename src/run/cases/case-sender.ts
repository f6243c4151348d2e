import { sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { onlyReads } from "../../resources/safety.ts";
import { type BuiltCase, buildCase } from "../case-builder.ts";
import { isCrash } from "../provision/crash-log.ts";
import type { DispatchOptions } from "../provision/dispatcher.ts";
import {
  type Attempt,
  isAccepted,
  listNamedSteps,
  type PreparedRequest,
  type RequestTemplate,
  TOP_SCOPE,
} from "../provision/prepared-request.ts";
import type { Provisioner } from "../provision/provisioner.ts";
import type { WrittenCase } from "../written-case.ts";

export interface SentCase extends Attempt, Pick<BuiltCase, "changesId"> {}

/**
 * Sends the cases of one operation, each built on its valid request, and replaces a target that one
 * has changed.
 */
export class CaseSender {
  /** A prepared request whose instances no request has changed. */
  private untouched: PreparedRequest | undefined;

  constructor(
    private readonly template: RequestTemplate,
    private readonly valid: Attempt,
    private readonly provisioner: Provisioner,
  ) {
    this.untouched = mayHaveChangedTarget(valid) ? undefined : valid.prepared;
  }

  /** Cases that share an instance which they may change have to go one after another. */
  get needsTurns(): boolean {
    return listNamedSteps(this.valid.prepared).some(({ isExclusive }) => isExclusive);
  }

  async send(
    written: WrittenCase,
    options: Omit<DispatchOptions, "evidence"> = {},
  ): Promise<SentCase> {
    const sent = await this.sendOnce(written, options);
    const isInDoubt = this.provisioner.context.dispatcher.crashes.isInDoubt(sent);
    return isInDoubt ? this.sendOnce(written, { ...options, isAlone: true }) : sent;
  }

  private async sendOnce(
    written: WrittenCase,
    options: Omit<DispatchOptions, "evidence">,
  ): Promise<SentCase> {
    const edited = listEditedPathParameters(written);
    const prepared = await this.prepare(edited);
    const built = buildCase(written, prepared, this.provisioner.context);
    const attempt = await this.provisioner.context.dispatcher.send(built.prepared, built.testCase, {
      ...options,
      evidence: written.evidence,
    });
    if (edited === undefined) {
      this.untouched = mayHaveChangedTarget(attempt) ? undefined : prepared;
    }
    return { ...attempt, changesId: built.changesId };
  }

  private async prepare(edited: Record<string, unknown> | undefined): Promise<PreparedRequest> {
    const { prepared } = this.valid;
    const isStopped = this.provisioner.context.client.stopped !== undefined;
    if (
      isStopped ||
      (edited === undefined && (onlyReads(prepared.profile) || prepared.heldBack !== undefined))
    ) {
      return prepared;
    }
    const reusing = edited === undefined ? this.untouched : undefined;
    return this.provisioner.validRequests.prepare(this.template, prepared.plan, {
      scope: TOP_SCOPE,
      reusing,
      edited,
    });
  }
}

/** After a crash or a lost answer, nobody knows what the request did. */
function mayHaveChangedTarget(attempt: Attempt): boolean {
  const { result, testCase, prepared } = attempt;
  const { profile } = prepared;
  const isRead = onlyReads(profile) && testCase.method === profile.operation.method;
  if (result.kind === "not-sent" || isRead || isRepeatableValidRequest(attempt)) {
    return false;
  }
  return result.kind === "unanswered" || isAccepted(attempt) || isCrash(attempt);
}

/**
 * A PUT or a PATCH that sends the same values each time leaves its target as the next one would
 * find it anyway.
 */
function isRepeatableValidRequest({ testCase, prepared }: Attempt): boolean {
  const { profile, template, assignments } = prepared;
  const isUpdate =
    profile.effect === "change" && (testCase.method === "PUT" || testCase.method === "PATCH");
  return (
    isUpdate &&
    testCase === template.validCase &&
    assignments.every(({ binding }) => binding === undefined)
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
