import { takes403 } from "../exported/accepted-statuses.ts";
import type { CodeWriter } from "../exported/code-writer.ts";
import type { ExportedTest, PlannedTest } from "../exported/model.ts";
import { listNeeds } from "../exported/set-up/suppliers.ts";
import type { buildCodeView } from "./code-view.ts";

interface Method {
  readonly notes: readonly string[];
  readonly code: ReturnType<typeof buildCodeView>;
}

/** Builds the compact form, in which a row says only how its request differs from `base`. */
export function buildTableView(
  tests: readonly ExportedTest[],
  methods: readonly Method[],
  base: PlannedTest,
  writer: CodeWriter,
) {
  const inRow = writer.within({ callsInPlace: true });
  const compares = tests.some(({ control }) => control !== undefined);
  const rows = methods.flatMap(({ notes, code }, index) => {
    const test = tests[index];
    if (test === undefined) {
      return [];
    }
    const changes = inRow.writeChanges(base.request, test.request).join("");
    const { skipReason, known, missing, expectedFields } = code;
    const isAboutAccess =
      compares && !skipReason && takes403(test.statuses) && test.control === undefined;
    const options = {
      skipReason,
      known,
      missing: skipReason ? null : missing,
      expectedFields,
      isAboutAccess,
    };
    return {
      notes,
      code,
      statuses: writer.syntax.literal(test.statuses.join(" ")),
      changes,
      parameters: listNeeds(test.request)
        .map((needed) => inRow.nameVariable(needed))
        .filter((name) => changes.includes(`${name}.`))
        .join(", "),
      ...options,
      hasOptions: Object.values(options).some(Boolean),
    };
  });
  const { parameters, cleanUp } = writer.writeSetUp(base);
  return {
    rows,
    table: {
      parameters,
      cleanUp,
      compares,
      isValidHeldBack: tests.some(({ control }) => control === null),
    },
  };
}
