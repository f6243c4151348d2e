import { isReadMethod } from "../resources/inference/effects.ts";
import type { OperationProfile } from "../resources/model.ts";
import { onlyReads } from "./dangers.ts";

/** What a request needs at one step of its path. */
export type Need =
  /** Any item, since it is only read. */
  | "any"
  /** One to hold a new member, or an own item. One that was only found will do. */
  | "parent"
  /** One that the run made. */
  | "own"
  /** One that the run made for this operation alone, since the request changes or removes it. */
  | "exclusive"
  /** A key that no item has yet. */
  | "new";

/** A POST that is called a search may still change what it names, as by marking it as seen. */
export function mayUseRealIds({ operation }: OperationProfile, allowWrites: boolean): boolean {
  return allowWrites || isReadMethod(operation.method);
}

export function chooseNeed(profile: OperationProfile, stepIndex: number): Need {
  if (onlyReads(profile)) {
    return "any";
  }
  const isLast = stepIndex === profile.steps.length - 1;
  if (profile.effect === "change") {
    return isLast ? "exclusive" : "parent";
  }
  if (profile.effect === "create-item" && isLast) {
    return "new";
  }
  // A new member that cannot be removed would change a found parent for good.
  return profile.makes?.remove === undefined ? "own" : "parent";
}
