import { compareText } from "../../../data/collections.ts";
import { type JsonObject, without } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import { type TestCase, type TestSuite, VALID_CASE_NAME } from "../../../model/test-case.ts";
import type { ArtifactContext, Drift } from "../../artifact-generator.ts";
import type { SuiteWriterOptions } from "../options.ts";
import { detailsOf, isDetails } from "./details.ts";
import { sameRoute, whyOutdated } from "./outdated.ts";

/** A suite from a file. */
export interface SavedSuite {
  readonly file: string;
  /** Exactly what the file holds. */
  readonly written: JsonObject;
  /** The same, with the defaults filled in. */
  readonly suite: TestSuite;
}

interface Case {
  readonly written: object;
  readonly testCase: TestCase;
}

/** Decides what a file holds of each suite, and reports the cases that have drifted from the document. */
export class SuiteMerger {
  constructor(
    private readonly options: SuiteWriterOptions,
    private readonly context: ArtifactContext,
  ) {}

  /** What is written of a suite that no file has yet. */
  fresh(generated: GeneratedSuite): { testCases: object[] } {
    const { suite } = generated;
    return { ...suite, testCases: suite.testCases.map((testCase) => this.freshCase(testCase, generated).written) };
  }

  /** What a saved suite becomes; nothing, once all its cases are pruned. */
  merge(saved: SavedSuite, generated: GeneratedSuite | undefined): JsonObject | undefined {
    const unmatched = new Map(generated?.suite.testCases.map((testCase) => [testCase.name, testCase]));
    const kept = saved.suite.testCases.flatMap((testCase, i) => {
      const old = { testCase, written: (saved.written.testCases as JsonObject[])[i] as JsonObject };
      const fresh = unmatched.get(testCase.name);
      unmatched.delete(testCase.name);
      if (generated && fresh) return this.mergeCase(old, fresh, generated, saved);
      return this.prunes(testCase, saved) ? [] : old;
    });
    if (this.options.preventOverwriteSuites) return saved.written;
    if (generated === undefined && kept.length === saved.suite.testCases.length) return saved.written;
    if (generated === undefined) return kept.length === 0 ? undefined : withCases(saved.written, kept);
    const added = [...unmatched.values()].map((testCase) => this.freshCase(testCase, generated));
    const merged = withCases(saved.written, interleaved(kept, added));
    const { path, method } = generated.suite;
    const keepsRoute =
      sameRoute(saved.suite, generated.suite) || kept.some((one) => sameRoute(one.testCase, saved.suite));
    return keepsRoute ? merged : { ...merged, path, method };
  }

  private freshCase(testCase: TestCase, generated: GeneratedSuite): Case {
    const written = this.options.details ? { ...testCase, details: detailsOf(generated, testCase) } : testCase;
    return { testCase, written };
  }

  private mergeCase(
    old: Case & { written: JsonObject },
    fresh: TestCase,
    generated: GeneratedSuite,
    saved: SavedSuite,
  ): Case {
    const { preventOverwriteSuites, preventOverwriteCases, protectedTestCaseFields, details } = this.options;
    const isReplaced = !preventOverwriteSuites && !preventOverwriteCases;
    const isProtected = (field: string): boolean => protectedTestCaseFields.includes(field) && field in old.written;
    const changes = isReplaced
      ? Object.fromEntries(Object.entries(fresh).filter(([field]) => !isProtected(field)))
      : {};
    const testCase = { ...old.testCase, ...changes };
    const reason = whyOutdated({ kept: testCase, savedSuite: saved.suite, fresh }, generated, this.context.document);
    if (reason !== undefined) this.report("outdated", testCase, saved, reason);
    const written = { ...old.written, ...changes };
    const hasOwnDetails = "details" in old.written && (isProtected("details") || !isDetails(old.written.details));
    if (hasOwnDetails || !(details || isReplaced)) return { testCase, written };
    return {
      testCase,
      written: details ? { ...written, details: detailsOf(generated, fresh, testCase) } : without(written, "details"),
    };
  }

  /** A case without a rule was written by hand, and an operation that was left out tells nothing of its cases. */
  private prunes(testCase: TestCase, saved: SavedSuite): boolean {
    const isOwn = testCase.rule === null && testCase.name !== VALID_CASE_NAME;
    if (isOwn || this.context.incomplete.has(saved.suite.operationName)) return false;
    const isPruned = this.options.prune && !this.options.preventOverwriteSuites;
    this.report(isPruned ? "pruned" : "stale", testCase, saved, "is no longer generated");
    return isPruned;
  }

  private report(kind: Drift["kind"], { name }: TestCase, { file, suite }: SavedSuite, reason: string): void {
    this.context.reportDrift({ kind, file, operationName: suite.operationName, caseName: name, reason });
  }
}

function withCases(suite: JsonObject, cases: readonly Case[]): JsonObject {
  return { ...suite, testCases: cases.map(({ written }) => written) };
}

/** The kept cases stay in the user's order, and a new one goes before the first with a later name. */
function interleaved(kept: readonly Case[], added: readonly Case[]): Case[] {
  const all: Case[] = [];
  let next = 0;
  for (const one of added) {
    for (let old = kept[next]; old && compareText(old.testCase.name, one.testCase.name) < 0; old = kept[++next])
      all.push(old);
    all.push(one);
  }
  return [...all, ...kept.slice(next)];
}
