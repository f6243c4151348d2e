import type { RunSettings } from "../../config/run-settings.ts";
import { nearestOrAll } from "../../data/suggest.ts";
import { UsageError } from "../../model/errors.ts";
import { type AcceptedFile, readAcceptedFile } from "../../scenario/accepted-file.ts";
import { CHECKS_OF_CASES } from "../../scenario/case-place.ts";
import type { Check } from "../checks/check.ts";
import type { ApiClient } from "../client/api-client.ts";
import type { Sighting } from "./sightings.ts";

const ALL = "all";

/** It runs only where the user has given a second credential for it, which is to ask for it. */
const ASKED_FOR = "other-user";

export interface CheckSettings {
  /** Without the skipped ones, and those that lack what they need. */
  readonly checks: readonly Check[];
  readonly acceptedFile: AcceptedFile | undefined;
  readonly acceptsAll: boolean;
  /** Whether a sighting that is not accepted fails the run. */
  failsRun(sighting: Sighting): boolean;
}

/** It is called before the run, so that a slip does not cost one. */
export function readCheckSettings(
  settings: RunSettings,
  available: readonly Check[],
  { hasOtherUser, hasCredential }: Pick<ApiClient, "hasOtherUser" | "hasCredential">,
): CheckSettings {
  const { accepted: path, acceptAll: acceptsAll } = settings;
  const ids = available.map(({ id }) => id);
  const idle = available.find(
    (check) => (check.inspect ?? check.probe ?? check.probeResource) === undefined,
  );
  if (idle) {
    throw new UsageError(`The check "${idle.id}" has neither an inspect nor a probe method.`);
  }
  const skipped = readIds(settings.skipChecks, ids, "--skip-check");
  const failing = readIds(settings.failOn, [ALL, ...ids], "--fail-on");
  if (acceptsAll && path === undefined) {
    throw new UsageError("--accept-all needs --accepted, the file to write.");
  }
  if (hasOtherUser && !settings.allowWrites && !skipped.has(ASKED_FOR)) {
    throw new UsageError(
      "The check other-user needs --allow-writes, to make resources as the first user. Give that, or --skip-check other-user.",
    );
  }
  const given = {
    writes: settings.allowWrites,
    "other-user": hasOtherUser,
    credential: hasCredential,
  };

  const acceptedFile = path === undefined ? undefined : readAcceptedFile(path, acceptsAll);
  for (const { check } of acceptedFile?.entries ?? []) {
    requireKnown(check, ids, `${path}`);
  }
  return {
    checks: available.filter(
      ({ id, needs = [] }) => !skipped.has(id) && needs.every((need) => given[need]),
    ),
    acceptedFile,
    acceptsAll,
    failsRun: ({ check, failedCases, observation }) => {
      const isFailedCase =
        observation.isFatal || (failedCases.length > 0 && CHECKS_OF_CASES.includes(check));
      return isFailedCase || check === ASKED_FOR || failing.has(ALL) || failing.has(check);
    },
  };
}

export function isCheckOfCases(id: string): boolean {
  return CHECKS_OF_CASES.includes(id);
}

function readIds(lists: readonly string[], known: readonly string[], flag: string): Set<string> {
  const ids = lists.flatMap((list) => list.split(",")).map((id) => id.trim());
  for (const id of ids) {
    requireKnown(id, known, flag);
  }
  return new Set(ids);
}

function requireKnown(id: string, known: readonly string[], where: string): void {
  if (!known.includes(id)) {
    throw new UsageError(`${where}: unknown check "${id}".${nearestOrAll(id, known)}`);
  }
}
