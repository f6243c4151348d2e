import { validate } from "@scalar/openapi-parser";
import { pointerSteps } from "../data/pointer.ts";
import { messageOf } from "../model/errors.ts";
import type { Reading } from "../spec/reading.ts";
import { Bundle } from "./bundle.ts";
import type { Report } from "./finding.ts";

/** Holds the document against the official schema of its version. */
export async function checkStructure(reading: Reading, report: Report): Promise<void> {
  try {
    const bundle = new Bundle(reading);
    mendVersion(bundle, reading, report);
    const { errors = [] } = await validate(bundle.content);
    for (const { message, path = "", code } of errors) {
      // Those with a code are about references. They come without a place, so references are checked apart.
      if (code !== undefined) continue;
      const steps = typeof path === "string" ? pointerSteps(path) : path;
      const [, unexpected] = /^Property (.*) is not expected to be here$/s.exec(message) ?? [];
      const holder = bundle.written(steps);
      const sentence = message.startsWith("must") ? `This ${message}.` : `${message}.`;
      report("error", sentence, (unexpected === undefined ? holder : holder.child(unexpected)).pointer);
    }
  } catch (thrown) {
    const cause = thrown instanceof RangeError ? "its references nest too deeply" : messageOf(thrown);
    report("error", `The document cannot be held against the OpenAPI schema: ${cause}.`, "#");
  }
}

/** With a version that it does not know, scalar would check nothing else. */
function mendVersion({ content }: Bundle, { root, version }: Reading, report: Report): void {
  const [key, proper] = version === "2.0" ? ["swagger", version] : ["openapi", `${version}.0`];
  const written = content[key];
  if (typeof written === "string" && (written === proper || written.startsWith(`${version}.`))) return;
  report("error", `"${key}" must be text such as "${proper}".`, root.child(key).pointer);
  content[key] = proper;
}
