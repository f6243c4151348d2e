import { own } from "../../../data/values.ts";
import type { Binding } from "../../../resources/requests/binding.ts";
import { isIdentityInput } from "../../../resources/requests/fresh-formats.ts";
import { ANY_MARK } from "../../../resources/requests/fresh-values.ts";
import type { Input } from "../../../resources/requests/inputs.ts";
import { isChosenKey, isTopField } from "../../../resources/requests/references.ts";
import { isValid } from "../../../schema/validation/validate.ts";
import type { RequestPlan } from "../../execute/prepared-request.ts";
import type { RepairSubject } from "./source-guesses.ts";
import { describeSource, OWN_NAME } from "./source-guesses.ts";
import { withBindings } from "./with-bindings.ts";

/** A word such as `oidc` names a kind of thing. Any other text may be a person's, or lead to one. */
const KIND = /^[a-z][a-z\d]*([._-][a-z\d]+)*$/i;

/** Gives a new item the kinds that a like record has, which a server may want in pairs. */
export const imitateRecord =
  (rank: number) =>
  ({ prepared, inputs, seen }: RepairSubject): RequestPlan | undefined => {
    const fields = inputs.filter((input) => input.kind === "field" && isTopField(input));
    const isOpen = (input: Input): boolean =>
      !OWN_NAME.test(input.name) &&
      !isChosenKey(input, prepared.profile) &&
      prepared.plan.bindings.every(
        (one) =>
          one.input.key !== input.key || one.source.kind !== "resource" || !isIdentityInput(input),
      ) &&
      (!isIdentityInput(input) || /.id$/i.test(input.name));
    const imitations = seen.listLikeRecords(fields.map(({ name }) => name)).map((record) =>
      fields.filter(isOpen).flatMap((input): Binding[] => {
        const value = own(record, input.name);
        const isKind =
          typeof value === "string" &&
          KIND.test(value) &&
          !/\d{3}/.test(value) &&
          !ANY_MARK.test(value);
        return isKind && isValid(input.schema, value)
          ? [{ input, source: { kind: "fixed", value } }]
          : [];
      }),
    );
    const byValues = new Map(
      imitations
        .filter((one) => one.length > 0)
        .map((one) => [one.map(({ source }) => describeSource(source)).join(), one]),
    );
    return withBindings(prepared.plan, [...byValues.values()][rank] ?? []);
  };
