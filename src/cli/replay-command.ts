import { memoize } from "../data/collections.ts";
import { printable } from "../data/escapes.ts";
import { didYouMean } from "../data/suggest.ts";
import { asList } from "../data/values.ts";
import { counted } from "../data/words.ts";
import type { GenerationPass } from "../generation/generation.ts";
import type { Job } from "../jobs/job.ts";
import { openJob } from "../jobs/job.ts";
import type { OpenedEngine } from "../jobs/open-engine.ts";
import { checkEarlierJournals, openEngine } from "../jobs/open-engine.ts";
import { UsageError } from "../model/errors.ts";
import { CHECK } from "../run/checks/check.ts";
import { Cleaner } from "../run/clean-up/cleaner.ts";
import { readBaseUrl } from "../run/client/client-parts.ts";
import type { ReplayResult } from "../run/replay/replay.ts";
import { Replay } from "../run/replay/replay.ts";
import { describeCleanUp, describeLeftBehind } from "../run/reporters/reach-details.ts";
import type { SavedFinding } from "../scenario/saved-findings.ts";
import { readSavedReport } from "../scenario/saved-findings.ts";
import type { Operation } from "../spec/document.ts";
import type { Flags } from "./flags.ts";
import { abortOnSignals, failAsUsage, forWholeDocument, print } from "./server-commands.ts";
import { setUp } from "./setup.ts";

const LABELS = { "still-shows": "STILL SHOWS", mended: "MENDED", "not-set-up": "NOT SET UP" };

export function replayCommand(flags: Flags): Promise<number> {
  return failAsUsage(async () => {
    const [path, ...fingerprints] = flags.positionals.splice(0);
    if (path === undefined) {
      throw new UsageError("replay needs the JSON report of a run.");
    }
    const report = readSavedReport(path);
    const findings = chooseFindings(report.findings, fingerprints, path);
    const { options, container, logger } = await setUp(flags);
    readBaseUrl(options.run);
    if (findings.length === 0) {
      print(`${path} has no findings.\n`);
      return 0;
    }
    // A document that the user names may have been mended since.
    const snapshot = options.specFile === undefined ? report.document : undefined;
    const job = await openJob(
      container,
      forWholeDocument(options),
      snapshot === undefined ? undefined : { snapshot },
    );
    const pass = job.generation.open(job.document);
    const opened = openEngine(job, pass);
    const { client, fresh } = opened.engine.context;
    checkEarlierJournals(job, client.baseUrl);
    logger.info(`Sending requests to ${client.baseUrl}, with the mark ${fresh.mark}.`);
    const signal = abortOnSignals(() => client.stop("The replay was interrupted."));
    const outcomes = await replayAll(findings, opened, job, pass);
    const count = (outcome: ReplayResult["outcome"]): number =>
      outcomes.filter((one) => one === outcome).length;
    print(
      `\n${counted(findings.length, "finding")}: ${count("still-shows")} still there, ${count("mended")} mended, ${count("not-set-up")} not set up.\n`,
    );
    if (signal.aborted) {
      return Number(signal.reason);
    }
    return count("still-shows") > 0 ? 1 : 2 * Number(count("not-set-up") > 0);
  });
}

function chooseFindings(
  findings: readonly SavedFinding[],
  wanted: readonly string[],
  path: string,
): readonly SavedFinding[] {
  const known = findings.map(({ fingerprint }) => fingerprint);
  const unknown = wanted.find((start) => !known.some((one) => one.startsWith(start)));
  if (unknown !== undefined) {
    throw new UsageError(
      `${path} has no finding with the fingerprint "${unknown}".${didYouMean(unknown, known)}`,
    );
  }
  return findings.filter(
    ({ fingerprint }) =>
      wanted.length === 0 || wanted.some((start) => fingerprint.startsWith(start)),
  );
}

async function replayAll(
  findings: readonly SavedFinding[],
  { engine, journalFile }: OpenedEngine,
  { scope, options }: Job,
  pass: GenerationPass,
): Promise<ReplayResult["outcome"][]> {
  const { client } = engine.context;
  const generate = memoize(
    (operation: Operation) =>
      (pass.filters.allowsRequests(operation) && pass.generateUnreported(operation)) || null,
  );
  const checks = scope.resolveAll(CHECK);
  const cleaner = new Cleaner(engine);
  const outcomes: ReplayResult["outcome"][] = [];
  const printHidden = (text: string): void => print(printable(client.secrets.hide(text)));
  try {
    await client.waitForServer();
    // One that kills the server would keep all the others from their turn.
    const isFatal = ({ title }: SavedFinding): number =>
      Number(title.includes("brings the server down"));
    // A replay has only the one phase, so --allow-destructive counts from its start.
    engine.context.phase.current = "destructive";
    for (const finding of findings.toSorted((a, b) => isFatal(a) - isFatal(b))) {
      const { check, title, fingerprint } = finding;
      const replay = new Replay(
        engine,
        (operation) => generate(operation) ?? undefined,
        options.specFile !== undefined,
      );
      const { outcome, detail } = await replay.play(
        finding,
        checks.find(({ id }) => id === check),
      );
      outcomes.push(outcome);
      printHidden(
        `${LABELS[outcome].padEnd(11)} ${fingerprint} ${title}\n${" ".repeat(12)}${detail}\n`,
      );
    }
  } finally {
    await cleaner.run();
    journalFile.close(!cleaner.hasWorkLeft);
    const cleanUp = await cleaner.describe();
    const lines = [
      ...asList(client.stopped),
      ...describeCleanUp({ cleanUp }),
      ...cleanUp.leftBehind.map((one) => `  ${describeLeftBehind(one)}`),
    ];
    printHidden(lines.map((line) => `${line}\n`).join(""));
    client.close();
  }
  return outcomes;
}
