import { childPointer, valueUnder } from "../../data/pointer.ts";
import { isContainer } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import {
  assign,
  findFieldInput,
  findMediaType,
  readParameter,
  toParameterInput,
} from "../../resources/requests/inputs.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import { ANY } from "../../spec/schema.ts";
import type { Exchange } from "../checks/exchange.ts";
import type { ProbeContext } from "../checks/probe-context.ts";
import { hasValidBody } from "../probes/valid-body.ts";

const MOST_REQUESTS = 10;

/** The smallest valid request that was found to crash, and what it has beyond the usual one. */
export interface Culprit {
  readonly testCase: TestCase;
  readonly exchange: Exchange;
  /** Outermost first. */
  readonly additions: readonly Input[];
}

/** Sends a valid request. Gives its exchange if the server crashes on it. */
export type CrashTrial = (testCase: TestCase) => Promise<Exchange | undefined>;

/** The inputs that a request has and another lacks, with all that lies inside them, outermost first. */
export function listAdditions(
  testCase: TestCase,
  usual: TestCase,
  operation: Operation,
  document: ApiDocument,
): Input[] {
  const parameters = operation.parameters
    .filter(
      (one) =>
        readParameter(testCase, one) !== undefined && readParameter(usual, one) === undefined,
    )
    .map((parameter) => toParameterInput(parameter, document));
  const schema = findMediaType(testCase, operation)?.schema ?? ANY;
  const fields: Input[] = [];
  const queue: [pointer: string, value: unknown, usual: unknown][] = [
    ["", testCase.body, usual.body],
  ];
  for (const [pointer, value, usualValue] of queue) {
    if (usualValue === undefined) {
      fields.push(findFieldInput(schema, pointer, document));
    }
    for (const [key, member] of isContainer(value) ? Object.entries(value) : []) {
      queue.push([childPointer(pointer, key), member, valueUnder(usualValue ?? {}, [key])]);
    }
  }
  return [...parameters, ...fields];
}

/** Takes away what a crashing valid request has beyond the usual one, for as long as it crashes. */
export async function shrinkCrash(
  crash: Omit<Culprit, "additions">,
  { validCase, operation, document }: Pick<ProbeContext, "validCase" | "operation" | "document">,
  crashesOn: CrashTrial,
): Promise<Culprit> {
  let { testCase, exchange } = crash;
  const needed = new Set<string>();
  const list = (): Input[] => listAdditions(testCase, validCase, operation, document);
  for (let requests = 0; requests < MOST_REQUESTS; ) {
    const additions = list();
    const isOnly = (input: Input): boolean =>
      additions.every(({ key }) => `${key}/`.startsWith(`${input.key}/`));
    const input = additions.find((one) => !needed.has(one.key) && !isOnly(one));
    if (input === undefined) {
      break;
    }
    const smaller = assign(testCase, [{ input, value: undefined }]);
    const isValidRequest = hasValidBody(smaller, operation);
    const crashed = isValidRequest ? await crashesOn(smaller) : undefined;
    requests += Number(isValidRequest);
    if (crashed === undefined) {
      needed.add(input.key);
    } else {
      [testCase, exchange] = [smaller, crashed];
    }
  }
  return { testCase, exchange, additions: list() };
}
