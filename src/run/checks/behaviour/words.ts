import { stringifyJson } from "../../../data/json.ts";
import { pointerSteps } from "../../../data/pointer.ts";
import { describeRoute } from "../../../model/test-case.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { describeInput } from "../../../resources/requests/inputs.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Observation } from "../check.ts";
import type { Exchange } from "../exchange.ts";

const LONGEST_QUOTE = 60;

export function quote(value: unknown): string {
  const text = value === undefined ? "nothing" : stringifyJson(value);
  return text.length > LONGEST_QUOTE ? `${[...text].slice(0, LONGEST_QUOTE).join("")}…` : text;
}

export const nameField = (pointer: string): string => pointerSteps(pointer).join(".");

export const nameInput = (input: Input): string =>
  input.kind === "field" ? nameField(input.key) : input.name;

export const describeAnswerTo = ({ operation, response }: Exchange): string =>
  `${describeRoute(operation)} got ${response?.status}`;

export function placeAt(input: Input, operation: Operation): Pick<Observation, "part" | "pointer"> {
  const pointer = input.kind === "parameter" ? input.parameter.pointer : input.schema.$pointer;
  return { part: describeInput(input), pointer: pointer || operation.pointer };
}
