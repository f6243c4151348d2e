import { isReadMethod } from "./inference/effects.ts";
import type { OperationProfile } from "./model.ts";

/** Whose item one step of a request's path names. */
export type Standing =
  /** The run made it, or it lies inside something that the run made. */
  | "own"
  /** The user gave its id. */
  | "given"
  /** It was there before. */
  | "found"
  /** Its id is most unlikely to exist. */
  | "unlikely"
  /** Its id is the generated one, such as `1`, and may be anybody's. */
  | "made-up";

/** What a request needs at one step of its path. */
export type Need =
  /** Any instance, since it is only read. */
  | "any"
  /** One to hold a new member, or an own item. One that was only found will do. */
  | "parent"
  /** One that the run made. */
  | "own"
  /** One that the run made for this operation alone, since the request changes or removes it. */
  | "exclusive"
  /** A key that no item has yet. */
  | "new";

export function onlyReads({ effect, danger }: OperationProfile): boolean {
  return effect === "read" || (effect === "search" && danger === undefined);
}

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

const NO_SAFE_ID =
  "its path allows no id that is unlikely to exist, and the run has no item of its own";

/**
 * The table of what a run may touch. Gives the reason for which a request is held back, if it is.
 */
export function findReasonToHoldBack(
  profile: OperationProfile,
  standings: readonly Standing[],
  allowDestructive: boolean,
): string | undefined {
  if (standings.includes("own")) {
    return undefined;
  }
  if (profile.danger !== undefined && !allowDestructive) {
    return profile.danger;
  }
  if (onlyReads(profile) || standings.length === 0) {
    return undefined;
  }
  if (standings.at(-1) === "given" || standings.includes("unlikely")) {
    return undefined;
  }
  const addsRemovableMember = profile.effect === "create" && profile.makes?.remove !== undefined;
  return addsRemovableMember && standings.at(-1) === "found" ? undefined : NO_SAFE_ID;
}
