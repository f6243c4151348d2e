import type { TestCase } from "../../../model/test-case.ts";
import type { CrashTrial, Culprit } from "../../findings/shrink.ts";
import { shrinkCrash } from "../../findings/shrink.ts";
import type { Exchange } from "../exchange.ts";
import type { ProbeContext } from "../probe-context.ts";
import { isCrash } from "../support/documented-answer.ts";
import { type AwkwardCrash, type KnownCrashes, labelAwkward } from "./awkward-request.ts";
import { type AwkwardInput, listAwkwardInputs } from "./inputs.ts";
import { ID_VARIATIONS, UNKNOWN_ID, VALUE_VARIATIONS, type ValueVariation } from "./variations.ts";

/**
 * For each operation. Each variation has its first request within this, and the rest goes to
 * refused ones.
 */
const MOST_REQUESTS = 30;
/** For each operation, on top of that: the requests that narrow crashes down to one input each. */
const MOST_FOLLOW_UPS = 24;
const USUAL_VALUES: ValueVariation = {
  rule: "valid-request",
  description: "its usual values, for comparison",
  offer: (input) => input.usualValue,
};

/** One variation on several inputs at once, which saves a request for each of them. */
interface AwkwardTrial {
  readonly variation: ValueVariation;
  readonly inputs: readonly AwkwardInput[];
}

interface SentTrial extends AwkwardTrial {
  readonly testCase: TestCase;
  readonly culprit?: Culprit;
  readonly exchange: Exchange;
}

/**
 * Tries awkward values on the inputs of one operation, and finds the input to blame for a crash.
 */
export class CrashSearch {
  private requestsLeft = MOST_REQUESTS;
  private followUpsLeft = MOST_FOLLOW_UPS;
  /**
   * An optional input that crashes the server with any value would hide the crashes of the others.
   */
  private readonly crashing = new Set<AwkwardInput>();

  constructor(
    private readonly context: ProbeContext,
    private readonly known: KnownCrashes,
  ) {}

  async *run(): AsyncIterable<AwkwardCrash> {
    const queue = planTrials(listAwkwardInputs(this.context));
    for (const trial of queue) {
      if (this.requestsLeft <= 0) {
        return;
      }
      const sent = await this.send(trial, true);
      if (sent === undefined) {
        continue;
      }
      this.requestsLeft--;
      // The server refused one of the values, and so never got to use the others.
      if (wasRefused(sent)) {
        queue.push(...split(sent));
      }
      const crash = isCrash(sent.exchange.response) ? await this.investigate(sent) : undefined;
      if (crash === undefined) {
        continue;
      }
      yield crash;
      if (crash.culprit === undefined) {
        continue;
      }
      this.noteCrashing(crash.inputs);
      queue.push(sent);
    }
  }

  private noteCrashing(inputs: readonly AwkwardInput[]): void {
    for (const input of inputs) {
      this.crashing.add(input);
    }
  }

  /** The values are to blame only if the crash comes again, and ordinary values get none. */
  private async investigate(first: SentTrial): Promise<SentTrial | undefined> {
    const { context } = this;
    const { variation } = first;
    const isNew = variation.addsOptionalInputs || this.known.claimInvestigation(variation);
    const crash = await this.send(isNew ? await this.narrow(first) : first, false);
    if (crash === undefined || !isCrash(crash.exchange.response)) {
      return undefined;
    }
    const ordinary = variation.addsOptionalInputs
      ? crash
      : await this.send({ ...crash, variation: USUAL_VALUES }, true);
    if (ordinary !== undefined && !isCrash(ordinary.exchange.response)) {
      return crash;
    }
    const usual = await context.send(labelAwkward(context.validCase, USUAL_VALUES), {
      isOnce: true,
    });
    if (usual?.response === undefined || usual.response.status >= 500) {
      return undefined;
    }
    const crashesOn: CrashTrial = async (testCase) => {
      const exchange = await context.send(testCase, { isOnce: true });
      return isCrash(exchange?.response) ? exchange : undefined;
    };
    return { ...crash, culprit: ordinary && (await shrinkCrash(ordinary, context, crashesOn)) };
  }

  /**
   * Leaves out each input with which the request would not be valid, or could touch what it must
   * not.
   */
  private async send(
    { variation, inputs }: AwkwardTrial,
    isOnce: boolean,
  ): Promise<SentTrial | undefined> {
    let testCase = this.context.validCase;
    const used: AwkwardInput[] = [];
    for (const input of inputs) {
      const value = this.crashing.has(input) ? undefined : variation.offer(input);
      const isUnchanged = input.isPresent && value === input.usualValue;
      const changed =
        value === undefined || isUnchanged ? undefined : input.assign(testCase, value);
      if (changed === undefined || !this.context.maySend(changed)) {
        continue;
      }
      testCase = changed;
      used.push(input);
    }
    const labelled = labelAwkward(testCase, variation);
    const exchange = used.length > 0 ? await this.context.send(labelled, { isOnce }) : undefined;
    return exchange && { variation, inputs: used, exchange, testCase: labelled };
  }

  private async narrow(crash: SentTrial): Promise<SentTrial> {
    for (const half of split(crash)) {
      if (this.followUpsLeft-- <= 0) {
        break;
      }
      const sent = await this.send(half, true);
      if (sent && isCrash(sent.exchange.response)) {
        return this.narrow(sent);
      }
    }
    return crash;
  }
}

/**
 * An input that names an item gets its trials apart, since its 404 would hide what the other inputs
 * do.
 */
function planTrials(inputs: readonly AwkwardInput[]): AwkwardTrial[] {
  const free = inputs.filter(({ isBound }) => !isBound);
  const lastId = inputs.filter(({ isBound, location }) => isBound && location === "path").slice(-1);
  return [
    ...VALUE_VARIATIONS.map((variation) => ({ variation, inputs: free })),
    { variation: UNKNOWN_ID, inputs },
    ...ID_VARIATIONS.map((variation) => ({ variation, inputs: lastId })),
  ];
}

/**
 * The inputs of the valid request go apart from the optional ones, which a server is likelier to
 * refuse.
 */
function split({ variation, inputs }: AwkwardTrial): AwkwardTrial[] {
  if (inputs.length < 2) {
    return [];
  }
  const firstOptional = inputs.findIndex(({ isPresent }) => !isPresent);
  const middle = firstOptional > 0 ? firstOptional : Math.ceil(inputs.length / 2);
  return [inputs.slice(0, middle), inputs.slice(middle)].map((half) => ({
    variation,
    inputs: half,
  }));
}

function wasRefused({ exchange }: SentTrial): boolean {
  const status = exchange.response?.status ?? 0;
  return status >= 400 && status < 500;
}
