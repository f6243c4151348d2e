import { sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import type { SentValue } from "../../policy/input-roles.ts";
import { listSentValues } from "../../policy/input-roles.ts";
import { listStrayValues } from "../../policy/read-request.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import { holdsMark } from "../../resources/records.ts";
import { isIdentityInput } from "../../resources/requests/fresh-formats.ts";
import { readInput } from "../../resources/requests/inputs.ts";
import { isChosenKey, isTopField } from "../../resources/requests/references.ts";
import { normaliseName, splitWords } from "../../resources/words.ts";
import type { Engine } from "../engine.ts";
import type { PreparedRequest } from "../execute/prepared-request.ts";
import { listOperationsOfPath } from "./declared-routes.ts";

/**
 * Says whether a changed copy of a valid request stays within its operation, and leaves the run
 * able to remove what it makes. `authorize` judges it again when it is sent.
 */
export class ProbeLimits {
  constructor(
    private readonly accepted: PreparedRequest,
    private readonly engine: Engine,
    /** Whether the run finds an item again that has this for its key. */
    private readonly isFitKey: (value: unknown) => boolean,
  ) {}

  allow(probe: TestCase): boolean {
    const { context } = this.engine;
    const { profile, template, steps } = this.accepted;
    const hasOwnMethod = probe.method === profile.operation.method;
    const isExcludedSibling = (): boolean =>
      listOperationsOfPath(context.document, profile.operation.path).some(
        (sibling) => sibling.method === probe.method && !context.findTemplate(sibling),
      );
    if (probe.path !== template.validCase.path || (!hasOwnMethod && isExcludedSibling())) {
      return false;
    }
    if (isReadMethod(probe.method) || (hasOwnMethod && onlyReads(profile))) {
      return true;
    }
    if (!sameValue(probe.pathParams, template.validCase.pathParams) || !this.mayWrite(probe)) {
      return false;
    }
    const sent = listSentValues(probe, profile, context);
    const isNew = ({ input, value }: SentValue): boolean =>
      !sameValue(readInput(template.validCase, input), value);
    const path = steps.map((step) => ({ ...step, parameters: [] }));
    const changed = sent.filter(isNew);
    return (
      listStrayValues(changed, path, { profile, testCase: probe }, context).length === 0 &&
      changed.every((one) => this.staysFindable(one))
    );
  }

  /** A probe may use up its target, so the run has to be able to remove the ones that it makes. */
  private mayWrite({ method }: TestCase): boolean {
    const { profile, steps } = this.accepted;
    const outermost = steps.find(({ standing }) => standing === "own")?.resource ?? profile.makes;
    const onlyEdits =
      profile.effect === "change" && !profile.makes && ["PUT", "PATCH"].includes(method);
    return (
      (onlyEdits && method === profile.operation.method) ||
      (outermost !== undefined && this.engine.remover.isReliable(outermost))
    );
  }

  /** Outside an own parent, a name is how the run finds an item again, and so has to keep its mark. */
  private staysFindable({ input, value }: SentValue): boolean {
    const { profile, steps } = this.accepted;
    const { fresh, holdings } = this.engine.context;
    // An action may rename the very item in its path, which then is no parent.
    const mayRename = profile.makes === undefined && splitWords(input.name)[0] === "new";
    const isTarget = mayRename || (profile.isOnItem && profile.effect !== "create");
    const parents = isTarget ? steps.slice(0, -1) : steps;
    if (
      parents.some(({ standing }) => standing === "own") ||
      !isTopField(input) ||
      typeof value === "boolean"
    ) {
      return true;
    }
    const resource = profile.makes ?? steps.at(-1)?.resource;
    if (
      resource?.keys.slice(0, -1).some((key) => normaliseName(key) === normaliseName(input.name))
    ) {
      return false;
    }
    const isName =
      isIdentityInput(input) ||
      isChosenKey(input, { ...profile, makes: resource, effect: "create" });
    const isKeyedByName = (): boolean =>
      holdings
        .listItems()
        .some(
          ({ address, marks }) =>
            address.resource === resource?.id && holdsMark(address.keys.at(-1), marks),
        );
    return (
      !isName ||
      (isKeyedByName()
        ? this.isFitKey(value)
        : typeof value !== "string" || fresh.isUnlikely(value))
    );
  }
}
