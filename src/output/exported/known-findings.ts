import { existsSync } from "node:fs";
import { groupBy } from "../../data/collections.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { Warn } from "../../model/report.ts";
import { describeRoute, type TestCase } from "../../model/test-case.ts";
import {
  type AcceptedEntry,
  coversPlace,
  coversRule,
  listPlaces,
  type PlaceKey,
  readAcceptedFile,
} from "../../scenario/accepted-file.ts";
import { CHECKS_OF_CASES, describeCasePart, findCaseRule } from "../../scenario/case-place.ts";
import type { SavedFinding } from "../../scenario/saved-findings.ts";
import type { KnownFinding } from "./model.ts";

/** Tells which tests the file of accepted findings expects to fail. */
export class KnownFindings {
  private constructor(private readonly entries: readonly AcceptedEntry[]) {}

  /** A config may name the file before the first run has written it. */
  static read(path: string | undefined, warn: Warn): KnownFindings {
    if (path !== undefined && !existsSync(path)) {
      warn(`${path} does not exist, so no test is expected to fail. run --accept-all writes it.`);
    }
    return new KnownFindings(path === undefined ? [] : readAcceptedFile(path, true).entries);
  }

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** A place may stand for several cases, of which only some fail. */
  findForCases({ suite, operation, evidenceOf }: GeneratedSuite): Map<TestCase, KnownFinding> {
    const known = new Map<TestCase, KnownFinding>();
    const cases = (this.isEmpty ? [] : suite.testCases).map((testCase) => {
      const subject = { testCase, evidence: evidenceOf(testCase) };
      const part = describeCasePart(subject);
      const place = [describeRoute(operation), ...(part ? [part] : [])].join(", ");
      return { testCase, place, rule: findCaseRule(subject) };
    });
    for (const group of groupBy(cases, ({ rule, place }) => `${rule} ${place}`).values()) {
      for (const { testCase, place, rule } of group) {
        const isValid = testCase.expectedStatusCode < 400;
        const checks = CHECKS_OF_CASES.filter(
          (id) => id !== (isValid ? "accepted-invalid" : "rejected-valid"),
        );
        const [entry] = checks.flatMap((check) => this.find({ check, rule, place }) ?? []);
        // Where the value of a crash was innocent, the file has only one of the place's rules.
        const crash = this.entries.find(
          (one) => one.check === "server-error" && listPlaces(one).includes(place),
        );
        if (entry === undefined && crash !== undefined) {
          known.set(testCase, { reason: describeEntry(crash), isSure: false });
        }
        if (entry !== undefined) {
          // The valid request that failed may be one that the run went on to repair.
          const isSure =
            testCase.rule !== null &&
            group.length === 1 &&
            entry.rule !== undefined &&
            listPlaces(entry).includes(place);
          known.set(testCase, { reason: describeEntry(entry), isSure });
        }
      }
    }
    return known;
  }

  findForFinding({ check, places }: SavedFinding): KnownFinding | undefined {
    const entries = places.map(({ name, rule }) => this.find({ check, rule, place: name }));
    const [entry] = entries;
    return entry && entries.every(Boolean)
      ? { reason: describeEntry(entry), isSure: true }
      : undefined;
  }

  private find(key: PlaceKey): AcceptedEntry | undefined {
    return this.entries.find(
      (entry) =>
        coversRule(entry, key) &&
        listPlaces(entry).some((written) => coversPlace(written, key.place)),
    );
  }
}

function describeEntry({ check, title, reason }: AcceptedEntry): string {
  return `Known finding: ${title || check}${reason ? ` (${reason})` : ""}`;
}
