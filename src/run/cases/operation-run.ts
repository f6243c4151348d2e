import { sameValue } from "../../data/values.ts";
import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import type { TestCase } from "../../model/test-case.ts";
import { type Input, readInput } from "../../resources/requests/inputs.ts";
import type { WrittenCase } from "../../resources/requests/rebase.ts";
import type { Engine } from "../engine.ts";
import { forEachLimited } from "../execute/concurrency.ts";
import type { Item, RequestScope } from "../execute/prepared-request.ts";
import {
  type Attempt,
  type RequestTemplate,
  readStatus,
  TOP_SCOPE,
} from "../execute/prepared-request.ts";
import type { Culprit } from "../findings/shrink.ts";
import { Blame } from "./blame.ts";
import { CaseSender, type SentCase } from "./case-sender.ts";
import { judgeCase, judgeUnsent } from "./judge-case.ts";
import { findObstacle, NO_VALID_REQUEST, type Obstacle } from "./obstacles.ts";
import type { ShardedSuite } from "./plan.ts";
import { isValidCase } from "./planned-suite.ts";
import type { Judgement } from "./trial.ts";
import { inconclusive } from "./trial.ts";

/**
 * How many cases about input are still sent after the valid request is refused, to see whether the
 * server checks anything.
 */
const CASES_AFTER_A_REFUSAL = 3;

/** A case with its verdict. One that was not even built has no attempt. */
export interface CaseOutcome {
  /** As the suite has it. */
  readonly testCase: TestCase;
  readonly judgement: Judgement;
  readonly attempt?: Attempt;
  /** Set where a crash has turned out to need no fault at all. */
  readonly culprit?: Culprit;
}

/** An operation whose valid request has had its turn. */
export interface OpenedOperation {
  readonly suite: ShardedSuite;
  readonly template: RequestTemplate;
  readonly valid: Attempt;
  /** The first valid request that got a 5xx. */
  readonly crash: Attempt | undefined;
  readonly obstacle: Obstacle | undefined;
  readonly sender: CaseSender;
}

/**
 * Sends the valid request of a suite, with real ids and repaired if need be. Nothing where the
 * suite has no request at all.
 */
export async function openOperation(
  suite: ShardedSuite,
  engine: Engine,
): Promise<OpenedOperation | undefined> {
  const template = toTemplate(suite);
  if (template === undefined) {
    return undefined;
  }
  const { validRequests } = engine;
  const scope = { ...TOP_SCOPE, lease: new Set<Item>() };
  const hasValidRequest = suite.validCase !== undefined;
  const valid = hasValidRequest
    ? await validRequests.send(template, scope)
    : await standInForValid(template, scope, engine);
  return {
    suite,
    template,
    valid,
    crash: hasValidRequest ? validRequests.recall(template).crash : undefined,
    obstacle: hasValidRequest ? findObstacle(valid, engine) : NO_VALID_REQUEST,
    sender: new CaseSender(template, valid, engine),
  };
}

function toTemplate(suite: ShardedSuite): RequestTemplate | undefined {
  const { operation, encode } = suite;
  const [firstCase] = suite.cases;
  const validCase = suite.validCase ?? (firstCase && suite.findGenerated(firstCase));
  if (validCase === undefined) {
    return undefined;
  }
  const generated = suite.findGenerated(validCase);
  const isEdited = (input: Input): boolean =>
    !sameValue(readInput(validCase, input), readInput(generated, input));
  const hasEdits = !sameValue(encode(validCase), encode(generated));
  return { operation, encode, validCase, isEdited: hasEdits ? isEdited : undefined };
}

/** The cases of an operation without a valid request still need safe ids. */
async function standInForValid(
  template: RequestTemplate,
  scope: RequestScope,
  { validRequests }: Engine,
): Promise<Attempt> {
  const prepared = await validRequests.prepare(template, { bindings: [], candidate: 0 }, { scope });
  const result = {
    kind: "not-sent",
    cause: "unsendable",
    message: "No valid request was found.",
  } as const;
  return { prepared, testCase: template.validCase, result, items: [] };
}

/** Takes each case to its verdict. `onOutcome` also gets the case's place in the suite. */
export async function runCases(
  opened: OpenedOperation,
  engine: Engine,
  onOutcome: (outcome: CaseOutcome, index: number) => void,
): Promise<void> {
  const { suite, sender } = opened;
  const chosen = chooseCasesToSend(opened);
  const blame = new Blame(opened.template, sender, engine.context);
  const limit = sender.needsTurns ? 1 : engine.context.run.concurrency;
  await forEachLimited(suite.cases.entries(), limit, async ([index, testCase]) => {
    if (isValidCase(testCase) && suite.validCase !== undefined) {
      return onOutcome(judgeValidRequest(testCase, opened, engine), index);
    }
    if (!chosen.has(testCase)) {
      return onOutcome({ testCase, judgement: judgeUnsent(opened) }, index);
    }
    const evidence = suite.evidenceOf(testCase);
    const written = { testCase, evidence, generated: suite.findGenerated(testCase) };
    const attempt = await sender.send(written);
    // The odd values of what a case has made would spoil the lists and the parents that others read.
    if (attempt.items.length > 0) {
      await engine.remover.discard(attempt);
    }
    const outcome = { testCase, attempt, judgement: judgeCase(attempt, evidence, opened, engine) };
    const needsControl = outcome.judgement.verdict === "failed" && opened.obstacle === undefined;
    onOutcome(needsControl ? await checkBlame(outcome, written, blame, engine) : outcome, index);
  });
}

async function checkBlame(
  outcome: CaseOutcome & { readonly attempt: Attempt },
  written: WrittenCase,
  blame: Blame,
  { executor }: Engine,
): Promise<CaseOutcome> {
  const { attempt, judgement } = outcome;
  const status = readStatus(attempt) ?? 0;
  const mayBeQuota =
    judgement.cause === "rejected" || [402, 403, 409, 413, 503, 507].includes(status);
  const target = attempt.prepared.steps.at(-1)?.item;
  const mayBeBroken = status === 500 && target !== undefined && executor.oddlyWritten.has(target);
  if ((mayBeQuota || mayBeBroken) && (await blame.isUsualAnswer(attempt))) {
    const message = `The valid request gets ${status} too by now, as where the run has filled a quota or broken an item.`;
    return { ...outcome, judgement: inconclusive("valid-refused", message) };
  }
  if (judgement.cause === "unexpected-status" && (await blame.isCarriersAnswer(written, attempt))) {
    const message = `It gets ${status} with its fault put right too.`;
    return { ...outcome, judgement: inconclusive("valid-refused", message) };
  }
  const culprit = judgement.cause === "server-error" ? await blame.findCulprit(written) : undefined;
  return culprit?.additions.length ? { ...outcome, culprit } : outcome;
}

/**
 * A crash of the valid request is one failed case, whether or not the suite has the valid request
 * among its cases.
 */
export function findExtraFailure(opened: OpenedOperation, engine: Engine): CaseOutcome | undefined {
  const { suite, crash, template } = opened;
  const isDue =
    crash !== undefined &&
    suite.reportsValidRequest &&
    !suite.ignoresValidCase &&
    !suite.hasValidCase;
  return isDue ? judgeValidRequest(template.validCase, opened, engine) : undefined;
}

function judgeValidRequest(
  testCase: TestCase,
  opened: OpenedOperation,
  engine: Engine,
): CaseOutcome {
  const valid = opened.crash ?? opened.valid;
  const attempt: SentCase = { ...valid, changesId: false };
  return {
    testCase,
    attempt,
    judgement: judgeCase(attempt, undefined, { ...opened, valid }, engine),
  };
}

/**
 * After a refusal, the cases about credentials still prove something, and those that the user wrote
 * are meant to be sent.
 */
function chooseCasesToSend({ suite, valid, obstacle }: OpenedOperation): Set<TestCase> {
  if (valid.result.kind === "unanswered") {
    return new Set();
  }
  if (valid.result.kind === "not-sent" || obstacle === undefined) {
    return new Set(suite.cases);
  }
  const chosen = new Set<TestCase>();
  const rules = new Set<string | null>();
  for (const testCase of suite.cases.filter((one) => !isValidCase(one))) {
    const evidence = suite.evidenceOf(testCase);
    const isEdited =
      suite.findGenerated(testCase) !== testCase &&
      !sameValue(suite.encode(testCase), suite.encode(suite.findGenerated(testCase)));
    const isDue = isAboutCredentials({ testCase, evidence }) || isEdited;
    const isSample = !isDue && rules.size < CASES_AFTER_A_REFUSAL && !rules.has(testCase.rule);
    if (isSample) {
      rules.add(testCase.rule);
    }
    if (isDue || isSample) {
      chosen.add(testCase);
    }
  }
  return chosen;
}
