import { compareText } from "../../../data/collections.ts";
import { type JsonObject, without } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import { type TestCase, type TestSuite, VALID_CASE_NAME } from "../../../model/test-case.ts";
import type { ArtifactContext, Drift } from "../../artifact-generator.ts";
import type { SuiteWriterOptions } from "../options.ts";
import { buildDetails, isDetails } from "./details.ts";
import { isSameRoute, whyOutdated } from "./outdated.ts";

/** A suite from a file. */
export interface SavedSuite {
  readonly file: string;
  /** Exactly what the file holds. */
  readonly written: JsonObject;
  /** The same suite, with the defaults filled in. */
  readonly suite: TestSuite;
}

/** A case as the file holds it, and the same case with the defaults filled in. */
interface FileCase {
  readonly written: JsonObject;
  readonly testCase: TestCase;
}

/** A saved suite, and the suite of the same name that is generated now. */
interface SuitePair {
  readonly saved: SavedSuite;
  readonly generated: GeneratedSuite;
}

/**
 * Decides what a file holds of each suite, and reports the cases that have drifted from the
 * document.
 */
export class SuiteMerger {
  constructor(
    private readonly options: SuiteWriterOptions,
    private readonly context: ArtifactContext,
    private readonly validSecurityValues: Readonly<Record<string, string>>,
  ) {}

  /** Gives what is written of a suite that no file has yet. */
  buildNewSuite(generated: GeneratedSuite): { testCases: readonly object[] } {
    const { suite } = generated;
    if (!this.options.details) {
      return suite;
    }
    return {
      ...suite,
      testCases: suite.testCases.map((testCase) => this.buildNewCase(testCase, generated).written),
    };
  }

  /** Gives what a saved suite becomes, or nothing once all its cases are pruned. */
  merge(saved: SavedSuite, generated: GeneratedSuite | undefined): JsonObject | undefined {
    if (generated && this.options.writeMode === "OVERWRITE") {
      return { ...this.buildNewSuite(generated) };
    }
    const merged = generated ? this.mergeSuite({ saved, generated }) : this.pruneSuite(saved);
    return this.options.preventOverwriteSuites ? saved.written : merged;
  }

  private pruneSuite(saved: SavedSuite): JsonObject | undefined {
    const cases = listCases(saved);
    const kept = cases.filter(({ testCase }) => !this.reportStaleAndPrune(testCase, saved));
    if (kept.length === cases.length) {
      return saved.written;
    }
    return kept.length === 0 ? undefined : withCases(saved.written, kept);
  }

  private mergeSuite(pair: SuitePair): JsonObject {
    const { saved, generated } = pair;
    const freshByName = new Map(
      generated.suite.testCases.map((testCase) => [testCase.name, testCase]),
    );
    const matched = new Set<TestCase>();
    const kept: FileCase[] = [];
    for (const old of listCases(saved)) {
      const fresh = freshByName.get(old.testCase.name);
      if (fresh === undefined) {
        const isStale = !generated.isBeyondBudget(old.testCase.name);
        const isPruned = isStale && this.reportStaleAndPrune(old.testCase, saved);
        if (!isPruned) {
          kept.push(old);
        }
        continue;
      }
      // The Kotlin tool repeats names. A repeat is another request than the fresh case, so it is
      // never replaced.
      const next = matched.has(fresh) ? old : this.mergeCase(old, fresh, generated);
      matched.add(fresh);
      this.reportIfOutdated(next.testCase, fresh, pair);
      kept.push(next);
    }

    const added = generated.suite.testCases
      .filter((testCase) => !matched.has(testCase))
      .map((testCase) => this.buildNewCase(testCase, generated));
    const merged = withCases(saved.written, interleave(kept, added));
    const { path, method } = generated.suite;
    const keepsRoute =
      isSameRoute(saved.suite, generated.suite) ||
      kept.some(({ testCase }) => isSameRoute(testCase, saved.suite));
    return keepsRoute ? merged : { ...merged, path, method };
  }

  private buildNewCase(testCase: TestCase, generated: GeneratedSuite): FileCase {
    const details = this.options.details ? { details: buildDetails(generated, testCase) } : {};
    return { testCase, written: { ...testCase, ...details } };
  }

  private mergeCase(old: FileCase, fresh: TestCase, generated: GeneratedSuite): FileCase {
    const { preventOverwriteSuites, preventOverwriteCases, protectedTestCaseFields, details } =
      this.options;
    const isReplaced = !preventOverwriteSuites && !preventOverwriteCases;
    const isProtected = (field: string): boolean =>
      protectedTestCaseFields.includes(field) && field in old.written;
    const replacedFields = isReplaced
      ? Object.entries(fresh).filter(([field]) => !isProtected(field))
      : [];
    const changes = Object.fromEntries(replacedFields);
    const testCase = { ...old.testCase, ...changes };
    const written = { ...old.written, ...changes };

    const hasOwnDetails =
      "details" in old.written && (isProtected("details") || !isDetails(old.written.details));
    if (hasOwnDetails) {
      return { testCase, written };
    }
    if (details) {
      return {
        testCase,
        written: { ...written, details: buildDetails(generated, fresh, testCase) },
      };
    }
    return { testCase, written: isReplaced ? without(written, "details") : written };
  }

  private reportIfOutdated(kept: TestCase, fresh: TestCase, { saved, generated }: SuitePair): void {
    const context = {
      generated,
      document: this.context.document,
      validSecurityValues: this.validSecurityValues,
    };
    const reason = whyOutdated({ kept, savedSuite: saved.suite, fresh }, context);
    if (reason !== undefined) {
      this.report("outdated", kept, saved, reason);
    }
  }

  /** Reports a case that is no longer generated, and says whether it is removed. */
  private reportStaleAndPrune(testCase: TestCase, saved: SavedSuite): boolean {
    const isHandWritten = testCase.rule === null && testCase.name !== VALID_CASE_NAME;
    // An operation that failed or was filtered out tells nothing about its cases.
    if (isHandWritten || this.context.incomplete.has(saved.suite.operationName)) {
      return false;
    }
    const isPruned = this.options.prune && !this.options.preventOverwriteSuites;
    this.report(isPruned ? "pruned" : "stale", testCase, saved, "is no longer generated");
    return isPruned;
  }

  private report(
    kind: Drift["kind"],
    { name }: TestCase,
    { file, suite }: SavedSuite,
    reason: string,
  ): void {
    this.context.reportDrift({
      kind,
      file,
      operationName: suite.operationName,
      caseName: name,
      reason,
    });
  }
}

function listCases({ suite, written }: SavedSuite): FileCase[] {
  const writtenCases = written.testCases as JsonObject[];
  return suite.testCases.map((testCase, index) => ({
    testCase,
    written: writtenCases[index] as JsonObject,
  }));
}

function withCases(suite: JsonObject, cases: readonly FileCase[]): JsonObject {
  return { ...suite, testCases: cases.map(({ written }) => written) };
}

/**
 * The kept cases stay in the user's order, and a new one goes before the first with a later name.
 */
function interleave(kept: readonly FileCase[], added: readonly FileCase[]): FileCase[] {
  const all: FileCase[] = [];
  let next = 0;
  for (const newCase of added) {
    let old = kept[next];
    while (old && compareText(old.testCase.name, newCase.testCase.name) < 0) {
      all.push(old);
      old = kept[++next];
    }
    all.push(newCase);
  }
  return [...all, ...kept.slice(next)];
}
