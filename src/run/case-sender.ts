import { sameValue } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import { onlyReads } from "../resources/safety.ts";
import { type BuiltCase, buildCase, type WrittenCase } from "./case-builder.ts";
import type { DispatchOptions } from "./provision/dispatcher.ts";
import {
  type Attempt,
  isAccepted,
  listNamedSteps,
  type PreparedRequest,
  readStatus,
  type Template,
  TOP_SCOPE,
} from "./provision/prepared-request.ts";
import type { Provisioner } from "./provision/provisioner.ts";

export interface SentCase extends Attempt, Pick<BuiltCase, "changesId"> {}

/** Sends the cases of one operation, each built on its valid request, and replaces a target that one has changed. */
export class CaseSender {
  /** A prepared request whose instances no request has changed. */
  private untouched: PreparedRequest | undefined;

  constructor(
    private readonly template: Template,
    private readonly valid: Attempt,
    private readonly provisioner: Provisioner,
  ) {
    this.untouched = mayHaveChangedTarget(valid) ? undefined : valid.prepared;
  }

  /** Cases that share an instance which they may change have to go one after another. */
  get needsTurns(): boolean {
    return listNamedSteps(this.valid.prepared).some(({ isExclusive }) => isExclusive);
  }

  async send(written: WrittenCase, options: Omit<DispatchOptions, "evidence"> = {}): Promise<SentCase> {
    const edited = listEditedPathParameters(written);
    const prepared = await this.prepare(edited);
    const built = buildCase(written, prepared);
    const attempt = await this.provisioner.context.dispatcher.send(built.prepared, built.testCase, {
      ...options,
      evidence: written.evidence,
    });
    if (edited === undefined) this.untouched = mayHaveChangedTarget(attempt) ? undefined : prepared;
    return { ...attempt, changesId: built.changesId };
  }

  private async prepare(edited: Record<string, unknown> | undefined): Promise<PreparedRequest> {
    const { prepared } = this.valid;
    const isStopped = this.provisioner.context.client.stopped !== undefined;
    if (isStopped || (edited === undefined && (onlyReads(prepared.profile) || prepared.heldBack !== undefined)))
      return prepared;
    const reusing = edited === undefined ? this.untouched : undefined;
    return this.provisioner.validRequests.prepare(this.template, prepared.plan, { scope: TOP_SCOPE, reusing, edited });
  }
}

/** After a crash or a lost answer, nobody knows what the request did. */
function mayHaveChangedTarget(attempt: Attempt): boolean {
  const { result, testCase, prepared } = attempt;
  if (
    result.kind === "not-sent" ||
    (onlyReads(prepared.profile) && testCase.method === prepared.profile.operation.method)
  )
    return false;
  const isRepeatable =
    testCase.method !== "DELETE" && testCase.method !== "POST" && prepared.profile.effect === "change";
  if (
    isRepeatable &&
    testCase === prepared.template.validCase &&
    prepared.freshValues.length === 0 &&
    prepared.assignments.every(({ binding }) => binding === undefined)
  )
    return false;
  return result.kind === "unanswered" || isAccepted(attempt) || (readStatus(attempt) ?? 0) >= 500;
}

function listEditedPathParameters({ testCase, generated }: WrittenCase): TestCase["pathParams"] | undefined {
  if (testCase === generated) return undefined;
  const edited = Object.entries(testCase.pathParams).filter(
    ([name, value]) => !sameValue(value, generated.pathParams[name]),
  );
  return edited.length === 0 ? undefined : Object.fromEntries(edited);
}
