import type { TestGenerationSettings } from "../config/generation-settings.ts";
import type { SchemaExampleValueGenerator } from "../example-value/generator.ts";
import type { Warn } from "../model/report.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Ledger } from "../proof/ledger.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";

/** What rules and providers know of the operation that they work on. */
export interface TestGenerationContext {
  readonly document: ApiDocument;
  readonly operation: Operation;
  /** A request that a correct server accepts. Cases are copies of it with one change. */
  readonly validCase: TestCase;
  readonly values: SchemaExampleValueGenerator;
  readonly settings: TestGenerationSettings;
  /**
   * Tells the user of something, once a run. The second argument is a JSON pointer into the
   * document.
   */
  readonly warn: Warn;
  /** @internal */
  readonly ledger: Ledger;
}
