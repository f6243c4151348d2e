import { type ConsolaReporter, createConsola } from "consola";
import { printable } from "../data/escapes.ts";

// consola takes `text` and _text_ for markup and drops the marks, but in a name from a document
// they are part of the name. So they pass through it as two control characters, which `printable`
// leaves in no message.
const BACKTICK = "\u0001";
const UNDERSCORE = "\u0002";

/** Lets consola format each message for a terminal, with its icon and colour. */
export function createTerminalReporter(): ConsolaReporter {
  const write = (line: string): boolean =>
    process.stderr.write(line.replaceAll(BACKTICK, "`").replaceAll(UNDERSCORE, "_"));
  const stream = { write } as NodeJS.WriteStream;
  const settings = { fancy: true, stdout: stream, stderr: stream, formatOptions: { date: false } };
  const { options } = createConsola(settings);
  return {
    log(entry) {
      const message = printable(entry.args.join(" "))
        .replaceAll("`", BACKTICK)
        .replaceAll("_", UNDERSCORE);
      // A badge takes three lines, which is too much for a list of fifty warnings.
      const compactEntry = { ...entry, args: [message], badge: false };
      for (const reporter of options.reporters) {
        reporter.log(compactEntry, { options });
      }
    },
  };
}
