import { childPointer, pointerSteps } from "../../../data/pointer.ts";
import { isContainer, isObject } from "../../../data/values.ts";
import { mayLockItem, namesSecret, namesStamp, namesState } from "../../../policy/field-words.ts";
import { findRole } from "../../../policy/input-roles.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { findMediaType, toFieldInput } from "../../../resources/requests/inputs.ts";
import { isJsonPatch, listOpenInputs } from "../../../resources/requests/request-plan.ts";
import { findWriteOnly } from "../../../schema/conjunction.ts";
import { ANY } from "../../../spec/schema.ts";
import type { RunContext } from "../../execute/context.ts";
import type { PreparedRequest } from "../../execute/prepared-request.ts";
import type { ValueKind } from "./field-values.ts";
import { classifyInput } from "./field-values.ts";

const MOST_FIELDS = 40;
/** The key that goes into an object which takes any. */
const FREE_KEY = "note";

/** A field of a write for which the run can choose values, and know them again. */
export interface Field {
  readonly input: Input;
  readonly kind: ValueKind;
  /** It may change what else the item takes or where it shows, so it is written by itself. */
  readonly isState: boolean;
  /** It may name something, or the document does not declare it. A server may pass over it. */
  readonly mayBeUnknown: boolean;
}

/** Without ids, secrets, stamps, and what the user or a repair has settled. The shallowest come first. */
export function listFields(prepared: PreparedRequest, context: RunContext): Field[] {
  const { profile, plan, template } = prepared;
  const { validCase } = template;
  if (isJsonPatch(validCase) || !isObject(validCase.body)) {
    return [];
  }
  const isSettled = ({ key }: Input): boolean =>
    plan.bindings.some(
      ({ input, source }) =>
        `${key}/`.startsWith(`${input.key}/`) &&
        (source.kind === "fresh"
          ? (source.prefix ?? source.suffix ?? source.limits) !== undefined
          : !(source.kind === "fixed" && isContainer(source.value))),
    );
  const inputs = listOpenInputs(validCase, profile, context).filter(
    (input) => input.kind === "field" && !/\/\d+(\/|$)/.test(input.key) && !isSettled(input),
  );
  const root = toFieldInput("", findMediaType(validCase, profile.operation)?.schema ?? ANY);
  const free = [root, ...inputs].flatMap(listFreeKeys);
  const fields = [...inputs, ...free].flatMap((input): Field[] => {
    const kind = classifyInput(input);
    const { isId, reachesFar, resource } = findRole(input, profile, context);
    const isChoice = kind === "flag" || kind === "choice";
    const isLeftOut =
      isId ||
      reachesFar ||
      findWriteOnly(input.schema) !== undefined ||
      namesSecret(input.key) ||
      namesStamp(input.name) ||
      (kind === "flag" && mayLockItem(input.name));
    const mayBeUnknown = free.includes(input) || (resource !== undefined && kind !== "text");
    return kind === undefined || isLeftOut
      ? []
      : [{ input, kind, isState: isChoice && namesState(input.name), mayBeUnknown }];
  });
  const measureDepth = ({ input }: Field): number => pointerSteps(input.key).length;
  return fields.sort((a, b) => measureDepth(a) - measureDepth(b)).slice(0, MOST_FIELDS);
}

function listFreeKeys({ key, schema }: Input): Input[] {
  const { additionalProperties: values, properties = {} } = toPlainSchema(schema);
  const isTaken = key === "" ? Object.keys(properties).length > 0 : FREE_KEY in properties;
  if (!values || isTaken) {
    return [];
  }
  const isAnyValue = toPlainSchema(values).type === undefined;
  return [toFieldInput(childPointer(key, FREE_KEY), isAnyValue ? { type: "string" } : values)];
}
