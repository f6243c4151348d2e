import { printable } from "../data/escapes.ts";
import { openJob } from "../jobs/job.ts";
import { type DescribedOperation, describeCatalog } from "../policy/describe-catalog.ts";
import { buildCatalog } from "../resources/catalog.ts";
import type { Flags } from "./flags.ts";
import { setUp } from "./setup.ts";
import { logErrors } from "./summary.ts";

export async function resourcesCommand(flags: Flags): Promise<number> {
  const { options, container, logger } = await setUp(flags);
  const { document, generation } = await openJob(container, options);
  const catalog = buildCatalog(document, options.resources);
  const pass = generation.open(document);
  const operations = document.operations
    .filter((operation) => pass.filters.includes(operation))
    .map(
      (operation): DescribedOperation => ({
        operation,
        validCase: pass.generate(operation)?.validCase,
      }),
    );
  const lines = describeCatalog(operations, {
    catalog,
    document,
    settings: options.testGenerationSettings,
  });
  if (lines.length === 0) {
    logger.info("The document has no resources: no request names a stored item.");
  }
  process.stdout.on("error", () => {}).write(printable(lines.join("\n")));
  logErrors(generation.report.errors, logger);
  return Number(generation.report.errors.length > 0);
}
