import { getOrPut } from "../../../data/collections.ts";
import type { CodeWriter } from "../code-writer.ts";
import { writeKind } from "../set-up-view.ts";
import type { ExportedFinding, Mending } from "./model.ts";

/** What the tests of findings may call in the support code. */
export const SUPPORT_OF_FINDINGS = [
  "assert status",
  "cookie credential",
  "credential",
  "http",
  "known finding",
  "parse",
  "query credential",
  "value at",
];

/** Gives a finding's test as expressions. `writer` also writes whatever else that test holds. */
export function buildFindingView(finding: ExportedFinding, outer: CodeWriter) {
  const { literal } = outer.syntax;
  const freshValues = new Map<string, { variable: string; mask: string }>();
  const writer = outer.within({
    nameFresh: ({ name, mask }) =>
      getOrPut(freshValues, `${name} ${mask}`, () => ({
        variable: `fresh${freshValues.size + 1}`,
        mask: literal(mask),
      })).variable,
  });
  const steps = finding.steps.map(({ variable, request, item, isSetUp }, index) => ({
    variable,
    isSetUp,
    kind: item && writeKind(item, `kind${index + 1}`, writer),
    request: writer.writeChain(request),
  }));
  const lastStep = steps.at(-1)?.variable ?? "";
  const checks = writeChecks(finding.mending, lastStep, writer);
  return {
    writer,
    fingerprint: finding.fingerprint,
    skipReason: finding.skipReason && literal(finding.skipReason),
    known: writer.writeKnown(finding.known),
    freshValues: [...freshValues.values()],
    steps,
    lastStep,
    checks,
  };
}

function writeChecks(
  { statuses, refuted, content, field }: Mending,
  answer: string,
  writer: CodeWriter,
): string[] {
  const texts = [...(content?.shows ?? []), ...(content?.lacks ?? [])].map((parts) =>
    writer.writeParts(parts),
  );
  return [
    statuses && writer.call("assert status", answer, writer.writeStatuses(statuses)),
    refuted && writer.call("refute status", answer, writer.writeStatuses(refuted)),
    content && writer.call("refute content", answer, String(content.shows.length), ...texts),
    field &&
      writer.call(
        "refute field",
        answer,
        writer.syntax.literal(field.pointer),
        writer.writeBoolean(field.isEqual),
        writer.writeParts(field.json),
      ),
  ].filter((check) => check !== undefined);
}
