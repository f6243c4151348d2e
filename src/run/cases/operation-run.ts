import { sameValue } from "../../data/values.ts";
import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import type { TestCase } from "../../model/test-case.ts";
import { type Input, readInput } from "../../resources/requests/inputs.ts";
import { forEachLimited } from "../concurrency.ts";
import { Remover } from "../provision/clean-up/remover.ts";
import { type Attempt, type RequestTemplate, TOP_SCOPE } from "../provision/prepared-request.ts";
import type { Provisioner } from "../provision/provisioner.ts";
import { CaseSender, type SentCase } from "./case-sender.ts";
import { judgeCase, judgeUnsent } from "./judge-case.ts";
import { findObstacle, NO_VALID_REQUEST, type Obstacle } from "./obstacles.ts";
import type { ShardedSuite } from "./plan.ts";
import { isValidCase } from "./planned-suite.ts";
import type { Judgement } from "./trial.ts";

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
  provisioner: Provisioner,
): Promise<OpenedOperation | undefined> {
  const template = toTemplate(suite);
  if (template === undefined) {
    return undefined;
  }
  const { validRequests, recipes } = provisioner;
  const hasValidRequest = suite.validCase !== undefined;
  const valid = hasValidRequest
    ? await validRequests.send(template, { scope: TOP_SCOPE })
    : await standInForValid(template, provisioner);
  return {
    suite,
    template,
    valid,
    crash: hasValidRequest ? validRequests.recall(template).crash : undefined,
    obstacle: hasValidRequest ? findObstacle(valid, recipes) : NO_VALID_REQUEST,
    sender: new CaseSender(template, valid, provisioner),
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
  { validRequests }: Provisioner,
): Promise<Attempt> {
  const prepared = await validRequests.prepare(
    template,
    { bindings: [], candidate: 0, needsPreparation: false },
    { scope: TOP_SCOPE },
  );
  const result = {
    kind: "not-sent",
    cause: "unsendable",
    message: "No valid request was found.",
  } as const;
  return { prepared, testCase: template.validCase, result, made: [] };
}

/** Takes each case to its verdict. `onOutcome` also gets the case's place in the suite. */
export async function runCases(
  opened: OpenedOperation,
  provisioner: Provisioner,
  onOutcome: (outcome: CaseOutcome, index: number) => void,
): Promise<void> {
  const { suite, sender } = opened;
  const chosen = chooseCasesToSend(opened);
  const limit = sender.needsTurns ? 1 : provisioner.context.run.concurrency;
  await forEachLimited(suite.cases.entries(), limit, async ([index, testCase]) => {
    if (isValidCase(testCase) && suite.validCase !== undefined) {
      return onOutcome(judgeValidRequest(testCase, opened, provisioner), index);
    }
    if (!chosen.has(testCase)) {
      return onOutcome({ testCase, judgement: judgeUnsent(opened) }, index);
    }
    const evidence = suite.evidenceOf(testCase);
    const attempt = await sender.send({
      testCase,
      evidence,
      generated: suite.findGenerated(testCase),
    });
    onOutcome(
      { testCase, attempt, judgement: judgeCase(attempt, evidence, opened, provisioner) },
      index,
    );
    // The odd values of what a case has made would spoil the lists and the parents that others
    // read.
    await new Remover(provisioner).discard(attempt);
  });
}

/**
 * A crash of the valid request is one failed case, whether or not the suite has the valid request
 * among its cases.
 */
export function findExtraFailure(
  opened: OpenedOperation,
  provisioner: Provisioner,
): CaseOutcome | undefined {
  const { suite, crash, template } = opened;
  const isDue =
    crash !== undefined &&
    suite.reportsValidRequest &&
    !suite.ignoresValidCase &&
    !suite.hasValidCase;
  return isDue ? judgeValidRequest(template.validCase, opened, provisioner) : undefined;
}

function judgeValidRequest(
  testCase: TestCase,
  opened: OpenedOperation,
  provisioner: Provisioner,
): CaseOutcome {
  const valid = opened.crash ?? opened.valid;
  const attempt: SentCase = { ...valid, changesId: false };
  return {
    testCase,
    attempt,
    judgement: judgeCase(attempt, undefined, { ...opened, valid }, provisioner),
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
