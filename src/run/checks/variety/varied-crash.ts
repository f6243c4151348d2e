import { describeRoute } from "../../../model/test-case.ts";
import { describeInput, readInput } from "../../../resources/requests/inputs.ts";
import { quote } from "../behaviour/words.ts";
import type { Observation } from "../check.ts";
import type { Exchange } from "../exchange.ts";

/** A crash on one of the valid requests that differ from the usual one. */
export function describeVariedCrash(
  { operation, testCase }: Exchange,
  { description, inputs }: NonNullable<Exchange["variation"]>,
): Observation {
  const [input] = inputs;
  const rule = "valid-variety";
  if (input === undefined) {
    return {
      title: `${describeRoute(operation)} crashes on ${description}`,
      rule,
      detail: "The request is valid.",
    };
  }
  const sent = inputs.map((one) => `${describeInput(one)} = ${quote(readInput(testCase, one))}`);
  const pointer = input.kind === "parameter" ? input.parameter.pointer : input.schema.$pointer;
  const title = `The server crashes on a valid request that has ${description}`;
  return {
    title,
    habits: [{ title, fewestCauses: 2 }],
    isRuleInnocent: true,
    // An awkward request that adds the same input has this cause too.
    cause: `valid with ${description} at ${pointer ?? operation.name}`,
    rule,
    pointer,
    detail: `Sent ${sent.join(", ")}. The request is valid.`,
  };
}
