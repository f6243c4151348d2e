import { asList } from "../../data/values.ts";
import { findDanger } from "../../policy/dangers.ts";
import { isSuccessStatus } from "../../policy/statuses.ts";
import { seemsPublic } from "../checks/support/public-operations.ts";
import type { RunContext } from "./context.ts";
import { readStatus, TOP_SCOPE } from "./prepared-request.ts";

const MOST_READS = 10;

/**
 * The statuses of reads that need no item, up to the first that is accepted. A wrong address or
 * credential may get 404 for everything, so a 404 says nothing until one of these has worked.
 */
export async function tryPlainReads(context: RunContext): Promise<number[]> {
  const { document, catalog, findTemplate } = context;
  const reads = document.operations
    .filter((one) => one.method === "GET" && !one.path.includes("{") && !seemsPublic(one))
    .filter((one) => findDanger(catalog.profile(one)) === null);
  const statuses: number[] = [];
  for (const operation of reads) {
    const template = findTemplate(operation);
    if (template !== undefined) {
      const attempt = await context.send(
        await context.prepare(template, TOP_SCOPE),
        template.validCase,
      );
      statuses.push(...asList(readStatus(attempt)));
    }
    if (isSuccessStatus(statuses.at(-1)) || statuses.length === MOST_READS) {
      break;
    }
  }
  return statuses;
}
