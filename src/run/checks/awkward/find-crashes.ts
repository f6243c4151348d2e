import type { TestCase } from "../../../model/test-case.ts";
import type { ParameterLocation } from "../../../spec/document.ts";
import type { Exchange } from "../exchange.ts";
import type { ProbeContext } from "../probe-context.ts";
import { isCrash, isSuccessful } from "../support/documented-answer.ts";
import { listBrokenEnvelopes } from "./envelopes.ts";
import { type AwkwardInput, listAwkwardInputs } from "./inputs.ts";
import { VALUE_VARIATIONS, type ValueVariation, type Variation } from "./variations.ts";

/** For each operation. Each variation has its first request within this, and the rest goes to refused ones. */
const MOST_REQUESTS = 24;
/** For each operation, on top of that: the requests that narrow crashes down to one input each. */
const MOST_NARROWING_REQUESTS = 24;
const NAME = "Awkward request with";
const LOOKS_LIKE_AN_ID = /(?:^|[^a-zA-Z])(?:ids?|IDs?|uuid|pk)(?:\/0)?$|[a-z](?:Id|ID)s?(?:\/0)?$/;

export interface AwkwardCrash {
  readonly variation: Variation;
  /** The fewest inputs that were found to cause it. A broken envelope has none. */
  readonly inputs: readonly AwkwardInput[];
  readonly exchange: Exchange;
}

/** One variation on several inputs at once, which saves a request for each of them. */
interface Trial {
  readonly variation: ValueVariation;
  readonly inputs: readonly AwkwardInput[];
}

interface SentTrial extends Trial {
  readonly exchange: Exchange;
}

/** Sends the awkward requests of one operation. The same answers always lead to the same requests. */
export async function* findAwkwardCrashes(context: ProbeContext): AsyncIterable<AwkwardCrash> {
  for (const { variation, testCase } of listBrokenEnvelopes(context.validCase)) {
    const exchange = await context.send(label(testCase, variation));
    if (exchange && isCrash(exchange.response)) yield { variation, inputs: [], exchange };
  }
  yield* new CrashSearch(context).run();
}

export function isAwkward({ name }: TestCase): boolean {
  return name.startsWith(NAME);
}

function label(testCase: TestCase, { rule, description }: Variation): TestCase {
  return { ...testCase, name: `${NAME} ${description}`, rule };
}

class CrashSearch {
  private requestsLeft = MOST_REQUESTS;
  private narrowingRequestsLeft = MOST_NARROWING_REQUESTS;
  /** An input that has crashed the server once would hide the crashes of the others. */
  private readonly crashing = new Set<AwkwardInput>();

  constructor(private readonly context: ProbeContext) {}

  async *run(): AsyncIterable<AwkwardCrash> {
    const { operation, validCase } = this.context;
    const inputs = listAwkwardInputs({
      operation,
      validCase,
      isReserved: (location, name) => this.isReserved(location, name),
      findValidValue: (schema) => this.context.findValidValue(schema),
    });
    const queue: Trial[] = VALUE_VARIATIONS.map((variation) => ({ variation, inputs }));
    for (const trial of queue) {
      if (this.requestsLeft <= 0) return;
      const sent = await this.send(trial);
      if (sent === undefined) continue;
      this.requestsLeft--;
      if (isCrash(sent.exchange.response)) {
        const crash = await this.narrow(sent);
        for (const input of crash.inputs) this.crashing.add(input);
        queue.push(sent);
        yield crash;
      } else if (sent.exchange.response !== undefined && !isSuccessful(sent.exchange.response)) {
        // The server refused one of the values, and so never got to use the others.
        queue.push(...split(sent));
      }
    }
  }

  /** A write keeps its target, and gets no made-up id, which might name somebody's record. */
  private isReserved(location: ParameterLocation | "body", name: string): boolean {
    if (this.context.isBound(location, name)) return true;
    const isRead = ["GET", "HEAD", "OPTIONS"].includes(this.context.operation.method);
    return !isRead && (location === "path" || LOOKS_LIKE_AN_ID.test(name));
  }

  /** Leaves out each input with which the request would not be valid. */
  private async send({ variation, inputs }: Trial): Promise<SentTrial | undefined> {
    let testCase = this.context.validCase;
    const used: AwkwardInput[] = [];
    for (const input of inputs) {
      const value = this.crashing.has(input) ? undefined : variation.offer(input);
      const isUnchanged = input.isPresent && value === input.usualValue;
      const changed = value === undefined || isUnchanged ? undefined : input.assign(testCase, value);
      if (changed === undefined) continue;
      testCase = changed;
      used.push(input);
    }
    const exchange = used.length > 0 ? await this.context.send(label(testCase, variation)) : undefined;
    return exchange && { variation, inputs: used, exchange };
  }

  private async narrow(crash: SentTrial): Promise<SentTrial> {
    for (const half of split(crash)) {
      if (this.narrowingRequestsLeft-- <= 0) break;
      const sent = await this.send(half);
      if (sent && isCrash(sent.exchange.response)) return this.narrow(sent);
    }
    return crash;
  }
}

/** The inputs of the valid request go apart from the optional ones, which a server is likelier to refuse. */
function split({ variation, inputs }: Trial): Trial[] {
  if (inputs.length < 2) return [];
  const firstOptional = inputs.findIndex(({ isPresent }) => !isPresent);
  const middle = firstOptional > 0 ? firstOptional : Math.ceil(inputs.length / 2);
  return [inputs.slice(0, middle), inputs.slice(middle)].map((half) => ({ variation, inputs: half }));
}
