import { getOrPut } from "../../data/collections.ts";
import { childPointer, pointerSteps } from "../../data/pointer.ts";
import { asList, toCanonicalText } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { isParameter } from "../../proof/element.ts";
import type { Evidence } from "../../proof/ledger.ts";
import {
  assign,
  findFieldInput,
  findMediaType,
  readInput,
  toParameterInput,
} from "../../resources/requests/inputs.ts";
import type { WrittenCase } from "../../resources/requests/rebase.ts";
import { ANY } from "../../spec/schema.ts";
import { toExchange } from "../checks/to-exchange.ts";
import type { RunContext } from "../execute/context.ts";
import { isFailure } from "../execute/crash-log.ts";
import type { Attempt, RequestTemplate } from "../execute/prepared-request.ts";
import { readStatus } from "../execute/prepared-request.ts";
import type { CrashTrial, Culprit } from "../findings/shrink.ts";
import { listAdditions, shrinkCrash } from "../findings/shrink.ts";
import { hasValidBody } from "../probes/valid-body.ts";
import type { CaseSender } from "./case-sender.ts";

/** Makes sure that what a failed case breaks is what the server trips over. */
export class Blame {
  /** By the place that was put right. */
  private readonly culprits = new Map<string, Promise<Culprit | undefined>>();
  private readonly known: Culprit[] = [];

  constructor(
    private readonly template: RequestTemplate,
    private readonly sender: CaseSender,
    private readonly context: RunContext,
  ) {}

  /**
   * Whether the valid request now gets the same answer. Then the run has brought that about, as by
   * filling a quota, and the case is not to blame.
   */
  async isUsualAnswer(attempt: Attempt): Promise<boolean> {
    const control = await this.sender.sendControl(this.template.validCase);
    return readStatus(control) !== undefined && readStatus(control) === readStatus(attempt);
  }

  /** Whether the case gets the same status with its fault put right, for the input that carries it. */
  async isCarriersAnswer(written: WrittenCase, attempt: Attempt): Promise<boolean> {
    const control = this.buildControl(written);
    return (
      control !== undefined &&
      readStatus(await this.sender.sendControl(control)) === readStatus(attempt)
    );
  }

  /** A case may add an optional input to carry its fault, and the server may crash on any value there. */
  async findCulprit(written: WrittenCase): Promise<Culprit | undefined> {
    const { operation, validCase } = this.template;
    const { document } = this.context;
    const control = this.buildControl(written);
    if (control === undefined) {
      return undefined;
    }
    const isIn = ({ testCase: smallest, additions: inputs }: Culprit): boolean =>
      inputs.every(
        (input) => typeof readInput(control, input) === typeof readInput(smallest, input),
      );
    const investigate = async (): Promise<Culprit | undefined> => {
      const exchange = (await this.crashesOn(control)) && (await this.crashesOn(control));
      const crash = exchange && { testCase: control, exchange };
      const culprit =
        crash && (await shrinkCrash(crash, { validCase, operation, document }, this.crashesOn));
      this.known.push(...asList(culprit).filter(({ additions: inputs }) => inputs.length > 0));
      return culprit;
    };
    return this.known.find(isIn) ?? getOrPut(this.culprits, toCanonicalText(control), investigate);
  }

  /** The valid request with the optional inputs that a case adds, if it adds any. */
  private buildControl({ testCase, evidence }: WrittenCase): TestCase | undefined {
    const { operation, validCase } = this.template;
    const additions = listAdditions(testCase, validCase, operation, this.context.document);
    const right = additions.length > 0 && evidence ? this.putRight(testCase, evidence) : undefined;
    return right && testCase.requestBodyMediaType === validCase.requestBodyMediaType
      ? { ...validCase, ...right, name: "Valid request with an optional input" }
      : undefined;
  }

  private readonly crashesOn: CrashTrial = async (testCase) => {
    const attempt = await this.sender.sendControl(testCase);
    return isFailure(attempt) ? toExchange("probe", attempt) : undefined;
  };

  /** Gives the broken place a valid value, or else the nearest place around it that can take one. */
  private putRight(
    testCase: TestCase,
    { element, place = "" }: Evidence,
  ): Pick<TestCase, "body" | "queryParams" | "headers" | "cookie"> | undefined {
    const { operation } = this.template;
    const { document, values } = this.context;
    const schema = findMediaType(testCase, operation)?.schema ?? ANY;
    const steps = pointerSteps(place);
    const inputs =
      element !== undefined && isParameter(element)
        ? [toParameterInput(element, document)]
        : steps.map((_, index) =>
            findFieldInput(
              schema,
              steps.slice(0, steps.length - index).reduce<string>(childPointer, ""),
              document,
            ),
          );
    for (const input of element === undefined ? [] : inputs) {
      const right = assign(testCase, [{ input, value: values.valid(input.schema, 0) }]);
      if (
        hasValidBody(right, operation) &&
        listAdditions(right, this.template.validCase, operation, document).length > 0
      ) {
        const { body, queryParams, headers, cookie } = right;
        return { body, queryParams, headers, cookie };
      }
    }
    return undefined;
  }
}
