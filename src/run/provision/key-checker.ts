import { percentEncode } from "../../http/text.ts";
import { readIdentity, type Scalar } from "../../resources/entities.ts";
import { toShape } from "../../resources/inference/route.ts";
import type { PathStep } from "../../resources/model.ts";
import { type FieldValue, listFieldValues } from "../../resources/requests/field-values.ts";
import {
  type BoundStep,
  containsAny,
  holdsAny,
  type Instance,
  isSameEntity,
  readInstanceField,
} from "./instance.ts";
import type { Offer } from "./instance-supply.ts";
import { type Attempt, isAccepted, type RequestScope, readStatus } from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import { readAnswer } from "./read-answer.ts";

/** What a read of the item says about a guess at its keys. */
export type KeyVerdict = "same-item" | "some-item" | "no-item" | "unknown";

/** A guess at the fields of an instance that are the keys of a step. */
export interface KeyChoice {
  readonly fields: readonly string[];
  readonly values: readonly Scalar[];
}

const MOST_CHOICES = 3;
const MISSING_STATUSES = [400, 403, 404, 410, 422];

/**
 * Finds out which fields of an instance name it in a path. The document proposes, and the server
 * decides.
 */
export class KeyChecker {
  constructor(
    private readonly context: ProvisionContext,
    private readonly sendRead: (
      step: BoundStep,
      scope: RequestScope,
    ) => Promise<Attempt | undefined>,
    private readonly literalShapes: ReadonlySet<string>,
  ) {}

  /** The likely keys, best first. With `fields`, only those. */
  listChoices(step: PathStep, instance: Instance, fields: Offer["recipe"]["fields"]): KeyChoice[] {
    const { chosenKeys } = instance;
    if (chosenKeys?.resource.id === step.resource.id) {
      return [{ fields: [], values: chosenKeys.values }];
    }
    const byKey = step.parameters.map(({ schema }, index) =>
      listFieldValues(
        fields[index] ?? [],
        (field) => readInstanceField(instance, field),
        schema,
      ).filter(({ value }) => this.staysInPlace(value, step)),
    );
    const holders = byKey.slice(0, -1).map(([best]) => best);
    if (holders.includes(undefined)) {
      return [];
    }
    return (byKey.at(-1) ?? [])
      .slice(0, MOST_CHOICES)
      .map((last) => toChoice([...holders.flatMap((one) => one ?? []), last]));
  }

  /** One read tells for all instances of a recipe, unless `isForThisInstance`. */
  async check(
    step: PathStep,
    offer: Offer,
    choice: KeyChoice,
    scope: RequestScope,
    isForThisInstance: boolean,
  ): Promise<KeyVerdict> {
    const { resource } = step;
    if (resource.read === undefined || choice.fields.length === 0) {
      return "unknown";
    }
    const place = isForThisInstance
      ? [...scope.steps.map(({ values }) => values), choice.values]
      : [offer.instance.origin?.operation.name, offer.instance.lineage.length, choice.fields];
    const bound: BoundStep = {
      resource,
      values: choice.values,
      standing: "found",
      instance: offer.instance,
    };
    // By the time of clean-up, a server may have given the id of something that is gone to somebody
    // else's item.
    const phase = this.context.dispatcher.isCleaningUp ? "clean-up" : "tests";
    const verdict = await this.context.tasks.run(
      `keys ${phase} ${resource.id} ${place.join(" ")}`,
      scope.task,
      async (task) =>
        judgeRead(await this.sendRead(bound, { ...scope, task }), offer, resource.noun),
    );
    return verdict ?? "unknown";
  }

  /**
   * A value from an answer is data. It must not lead a request to another path, however a server
   * decodes it.
   */
  private staysInPlace(value: Scalar, { resource, parameters }: PathStep): boolean {
    const text = String(value);
    const pieces = text.split(/[/\\]|%2f|%5c/i);
    if (pieces.some((piece) => /^(\.|%2e){0,2}(;.*)?$/i.test(piece))) {
      return false;
    }
    if (parameters.some(({ allowReserved }) => allowReserved) && percentEncode(text) !== text) {
      return false;
    }
    return !this.literalShapes.has(toShape(resource.id).replace(/\{\}$/, () => text));
  }
}

const toChoice = (picked: readonly FieldValue[]): KeyChoice => ({
  fields: picked.map(({ field }) => field),
  values: picked.map(({ value }) => value),
});

function judgeRead(
  attempt: Attempt | undefined,
  { instance, recipe }: Offer,
  noun: string,
): KeyVerdict {
  if (attempt?.result.kind !== "answered") {
    return "unknown";
  }
  if (!isAccepted(attempt)) {
    return MISSING_STATUSES.includes(readStatus(attempt) ?? 0) ? "no-item" : "unknown";
  }
  const [entity] = readAnswer(attempt.result.response, noun).entities;
  if (entity === undefined) {
    return "unknown";
  }
  if (!isSameEntity(instance, entity, recipe.isDirect)) {
    return "some-item";
  }
  // A creation that answered with no more than an id has its evidence now.
  if (
    recipe.kind === "make" &&
    holdsAny(entity, instance.freshValues) &&
    !instance.wasThereBefore
  ) {
    instance.isMade = true;
  }
  return "same-item";
}

/**
 * Whether keys name this very instance even without a read: the run chose them, or they are the
 * answer's own id.
 */
export function areKeysBeyondDoubt(
  { instance, recipe }: Offer,
  choice: KeyChoice,
  verdict: KeyVerdict,
): boolean {
  const last = choice.values.at(-1);
  if (choice.fields.length === 0 || containsAny(last, instance.freshValues)) {
    return true;
  }
  if (verdict !== "unknown") {
    return verdict === "same-item";
  }
  const rank = recipe.fields.at(-1)?.indexOf(choice.fields.at(-1) ?? "") ?? -1;
  return (
    recipe.isDirect && (String(last) === readIdentity(instance.entity) || rank === 0 || rank === 1)
  );
}
