import { isVerbose } from "../config/config.ts";
import { groupBy } from "../data/collections.ts";
import { counted } from "../data/words.ts";
import type { Job } from "../jobs/job.ts";
import type { Logger } from "../model/logger.ts";
import type { Difference } from "../spec/document.ts";

const MOST_CAUSES = 20;
const MOST_NAMES = 5;

/** Says which operations `changedSince` found, with one line for each cause. */
export function logChanges({ document, options }: Job, logger: Logger): void {
  if (document.changes === undefined) {
    return;
  }
  const { base, changed, removed } = document.changes;
  const limit = (items: readonly string[], most: number): readonly string[] =>
    items.length <= most || isVerbose(options)
      ? items
      : [...items.slice(0, most), `and ${items.length - most} more`];
  const describe = ({ what, pointer }: Difference): string =>
    pointer === undefined ? what : `${what} (${document.describePlace(pointer)})`;
  const list = (names: readonly string[]): string => limit(names, MOST_NAMES).join(", ");

  const byCause = groupBy(changed, ([, difference]) => describe(difference));
  const lines = [...byCause].map(([cause, all]) => `${list(all.map(([name]) => name))}: ${cause}`);
  const gone = removed.length === 0 ? [] : [`${list(removed)}: the operation is gone`];
  const total = counted(document.operations.length, "operation");
  logger.info(`Changed since ${base}: ${changed.size || "none"} of ${total}.`);
  for (const line of [...limit(lines, MOST_CAUSES), ...gone]) {
    logger.info(`  ${line}`);
  }
}
