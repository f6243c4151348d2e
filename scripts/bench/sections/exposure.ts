import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { $ } from "bun";
import { listPublishedDocuments } from "../corpus.ts";
import { percent, table, whole } from "../markdown.ts";
import { findRefereeProgram } from "../referee.ts";
import { atLeastPercent, type Section, type Target } from "../section.ts";

type Totals = Partial<Record<string, number>>;

const SETTINGS = [
  // A larger budget would write files that are too large for the referee to read.
  ...["--setting", "maxTestCasesPerOperation=5000"],
  // The referee knows no integer format but int32 and int64, so it takes 256 for a valid uint8.
  ...["--setting", "ignoreSchemaValidationRules[]=OutOfFormatRangeSchemaValidationRule"],
];
const OTHER_FAULTS = [
  "severalFaults",
  "misrouted",
  "unsendable",
  "unauthorised",
  "invalidBaseline",
];
const WORK = "Published documents";

export const exposure: Section = {
  id: "referee",
  title: "The referee on published documents",
  async measure(workspace) {
    const referee = findRefereeProgram("corpus", workspace.options);
    const folder = workspace.newFolder();
    const documents = await listPublishedDocuments(workspace.options);
    for (const [index, document] of documents.entries()) {
      copyFileSync(document, join(folder, `${index}.json`));
    }
    // Bun would take a `--` right after the program for its own.
    const output =
      await $`${process.execPath} ${referee} --every 1 -- ${folder} ${workspace.binary} ${SETTINGS}`.text();
    const totals: Totals = JSON.parse(output.trim().split("\n").at(-1) ?? "");
    const {
      cases = 0,
      constraints = 0,
      exposed = 0,
      falseAlarm = 0,
      failedRuns = 0,
      tooLargeToScore = 0,
    } = totals;
    const otherFaults = OTHER_FAULTS.reduce((sum, name) => sum + (totals[name] ?? 0), 0);
    const header = [
      "Documents scored",
      "Cases",
      "Constraints exposed",
      "False alarms",
      "Other faults",
      "Failed runs",
    ];
    const row = [
      `${whole(documents.length - failedRuns - tooLargeToScore)} of ${whole(documents.length)}`,
      whole(cases),
      `${whole(exposed)} of ${whole(constraints)} (${percent(exposed / constraints)})`,
      ...[falseAlarm, otherFaults, failedRuns].map(whole),
    ];
    return {
      markdown: table(header, [row]),
      targets: [
        atLeastPercent(97.6, "exposed", WORK, exposed / constraints),
        expectNone("false alarm", falseAlarm),
        expectNone("failed run", failedRuns),
      ],
    };
  },
};

function expectNone(what: string, count: number): Target {
  return { work: WORK, target: `no ${what}`, measured: whole(count), isMet: count === 0 };
}
