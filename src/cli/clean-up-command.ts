import { printable } from "../data/escapes.ts";
import { asList } from "../data/values.ts";
import { counted } from "../data/words.ts";
import { openJob } from "../jobs/job.ts";
import type { OpenedEngine } from "../jobs/open-engine.ts";
import { openEngine } from "../jobs/open-engine.ts";
import { UsageError } from "../model/errors.ts";
import type { Logger } from "../model/logger.ts";
import { TURNED_AWAY } from "../policy/statuses.ts";
import { CREDENTIAL_ADVICE } from "../run/cases/obstacles.ts";
import type { Recovery } from "../run/clean-up/recover.ts";
import { recover } from "../run/clean-up/recover.ts";
import { readBaseUrl } from "../run/client/client-parts.ts";
import type { Engine } from "../run/engine.ts";
import { readStatus } from "../run/execute/prepared-request.ts";
import type { LastingEntry } from "../run/journal/entries.ts";
import { awaitHeartbeat } from "../run/journal/liveness.ts";
import type { SavedJournal } from "../run/journal/saved-journals.ts";
import { readJournals } from "../run/journal/saved-journals.ts";
import { describeLeftBehind, describeUnconfirmed } from "../run/reporters/reach-details.ts";
import type { Flags } from "./flags.ts";
import { failAsUsage, forWholeDocument, print } from "./server-commands.ts";
import { setUp } from "./setup.ts";

const SOMETHING_LEFT = 1;
const COULD_NOT_LOOK = 2;

export function cleanUpCommand(flags: Flags): Promise<number> {
  return failAsUsage(async () => {
    const { options, container, logger } = await setUp(flags);
    const mark = readMark(flags);
    const job = await openJob(container, forWholeDocument(options));
    const pass = job.generation.open(job.document);
    const baseUrl = readBaseUrl(options.run);
    const { journal } = options.run;
    const codes: number[] = [];
    const saved = readJournals(baseUrl, journal, (message) => {
      logger.error(message);
      codes.push(mark === undefined ? COULD_NOT_LOOK : 0);
    });
    const other = saved.find(({ started }) => started.baseUrl !== baseUrl);
    if (other !== undefined) {
      throw new UsageError(
        `${other.path} is the journal of a run against ${other.started.baseUrl}, not ${baseUrl}.`,
      );
    }
    const chosen = saved.filter(({ started }) => mark === undefined || started.mark === mark);
    const isDryRun = flags.has("dry-run");
    for (const one of chosen) {
      const earlier = { mark: one.started.mark, path: isDryRun ? undefined : one.path };
      if (await isStillGoing(one, logger)) {
        print(`The run ${earlier.mark} is still going, and was left alone.\n`);
      } else {
        codes.push(await cleanUpRun(openEngine(job, pass, earlier), one.entries, isDryRun));
      }
    }
    if (mark !== undefined && chosen.length === 0) {
      codes.push(await cleanUpRun(openEngine(job, pass, { mark }), undefined, isDryRun));
    } else if (chosen.length + codes.length === 0) {
      print(
        `No run has left a journal for ${baseUrl}. For a run on another machine, give its --mark.\n`,
      );
    }
    return Math.max(0, ...codes);
  });
}

function readMark(flags: Flags): string | undefined {
  const mark = flags.text("mark");
  if (mark !== undefined && !/^tg[a-z]{6}$/.test(mark)) {
    throw new UsageError(
      `--mark takes the mark that a run prints at its start, such as tgqhzmwk, not "${mark}".`,
    );
  }
  return mark;
}

async function isStillGoing(
  { liveness, started, path }: SavedJournal,
  logger: Logger,
): Promise<boolean> {
  if (liveness !== "unknown") {
    return liveness === "going";
  }
  logger.info(`Waiting to see whether the run ${started.mark} is still going.`);
  return (await awaitHeartbeat(path)) === "going";
}

async function cleanUpRun(
  { engine, journalFile }: OpenedEngine,
  entries: readonly LastingEntry[] | undefined,
  isDryRun: boolean,
): Promise<number> {
  const { client } = engine.context;
  try {
    await client.waitForServer();
    const recovery = await recover(engine, entries, isDryRun);
    const fault = client.stopped ?? describeBlindness(engine, recovery);
    journalFile.close(!isDryRun && !recovery.hasWorkLeft && fault === undefined);
    if (fault === undefined || recovery.leftBehind.length > 0) {
      print(
        printable(`${describeRecovery(recovery, isDryRun, entries !== undefined).join("\n")}\n`),
      );
    }
    if (fault !== undefined) {
      throw new UsageError(client.secrets.hide(fault));
    }
    return !isDryRun && recovery.leftBehind.length > 0 ? SOMETHING_LEFT : 0;
  } finally {
    client.close();
  }
}

/** A list that cannot be read is not empty. */
function describeBlindness(
  { executor, validRequests }: Engine,
  { removed }: Recovery,
): string | undefined {
  const statuses = executor.recent.map(readStatus);
  const hasSeen =
    removed > 0 || [...validRequests.discoveries.values()].some(({ acceptedPlan }) => acceptedPlan);
  return hasSeen ||
    !statuses.some((status) => TURNED_AWAY.includes(status ?? 0) || status === undefined)
    ? undefined
    : `The server has refused every request, so nothing can be said of what is left. ${CREDENTIAL_ADVICE}`;
}

function describeRecovery(
  { mark, removed, unconfirmed, leftBehind, wouldRemove, unsearched }: Recovery,
  isDryRun: boolean,
  hasJournal: boolean,
): string[] {
  const gaps =
    unsearched.length === 0
      ? []
      : [`No whole list was searched for the mark at ${unsearched.join(", ")}.`];
  if (isDryRun) {
    const items = wouldRemove.map((line) => `  ${line}`);
    return [
      `Of the run ${mark}, clean-up would remove ${counted(items.length, "resource")}.`,
      ...items,
      ...gaps,
      "Nothing was changed.",
    ];
  }
  const left = leftBehind.flatMap((one) => [
    `  ${describeLeftBehind(one)}`,
    ...asList(one.curl ?? undefined).map((curl) => `    ${curl}`),
  ]);
  const allClear = hasJournal
    ? "Nothing is left behind."
    : "Nothing else shows its mark. What it made without one cannot be found.";
  const ending = left.length === 0 ? allClear : "Left behind:";
  return [
    `Of the run ${mark}, ${counted(removed, "resource")} ${removed === 1 ? "is" : "are"} gone now${describeUnconfirmed(unconfirmed)}. ${ending}`,
    ...left,
    ...gaps,
  ];
}
