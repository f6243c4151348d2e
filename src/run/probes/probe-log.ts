import type { Exchange } from "../checks/exchange.ts";

/** What one check tells the run of its work. */
export interface ProbeLog {
  /**
   * Lists a request in the report, and shows its answer to the checks. They do not see that of a
   * request that is wrong on purpose, since the cases are there to judge such answers.
   */
  record(exchange: Exchange, isWrong?: boolean): void;
  /** Counts one field, filter or list, which is judged if any call says so. */
  count(unit: string, subject: string, isJudged: boolean): void;
}
