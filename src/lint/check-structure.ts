import { validate } from "@scalar/openapi-parser";
import { pointerSteps } from "../data/pointer.ts";
import { describeError } from "../model/errors.ts";
import type { ReadContext } from "../spec/read-context.ts";
import { Bundle } from "./bundle.ts";
import type { ReportProblem } from "./document-problem.ts";

/** Validates the document against the official JSON Schema of its OpenAPI version. */
export async function checkStructure(context: ReadContext, report: ReportProblem): Promise<void> {
  try {
    const bundle = new Bundle(context);
    mendVersion(bundle, context, report);
    const { errors = [] } = await validate(bundle.content);
    for (const { message, path = "", code } of errors) {
      // An error with a code is about a reference. It has no place, so `checkReferences` reports it
      // instead.
      if (code !== undefined) {
        continue;
      }
      const steps = typeof path === "string" ? pointerSteps(path) : path;
      const [, unexpected] = /^Property (.*) is not expected to be here$/s.exec(message) ?? [];
      const holder = bundle.findOriginal(steps);
      const sentence = message.startsWith("must") ? `This ${message}.` : `${message}.`;
      const place = unexpected === undefined ? holder : holder.child(unexpected);
      report("error", sentence, place.pointer);
    }
  } catch (thrown) {
    const cause =
      thrown instanceof RangeError ? "its references nest too deeply" : describeError(thrown);
    report("error", `The document cannot be held against the OpenAPI schema: ${cause}.`, "#");
  }
}

/** With a version that it does not know, scalar would check nothing else. */
function mendVersion(
  { content }: Bundle,
  { root, version }: ReadContext,
  report: ReportProblem,
): void {
  const [key, proper] = version === "2.0" ? ["swagger", version] : ["openapi", `${version}.0`];
  const written = content[key];
  if (typeof written === "string" && (written === proper || written.startsWith(`${version}.`))) {
    return;
  }
  report("error", `"${key}" must be text such as "${proper}".`, root.child(key).pointer);
  content[key] = proper;
}
