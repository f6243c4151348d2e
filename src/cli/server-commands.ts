import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import { describeError, UsageError } from "../model/errors.ts";

/** Exit 1 has a meaning of its own for the commands that send requests, so any error gives 2. */
export async function failAsUsage(command: () => Promise<number>): Promise<number> {
  try {
    return await command();
  } catch (thrown) {
    throw Object.assign(
      new UsageError(describeError(thrown)),
      thrown instanceof Error && { stack: thrown.stack },
    );
  }
}

export function print(text: string): void {
  process.stdout.write(text);
}

const SIGNAL_EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
/** A second signal ends the process at once, unless it is the echo from a wrapper such as npx. */
const ECHO_MS = 500;

/** The reason of the abort is the exit code for the signal that came. */
export function abortOnSignals(onFirstSignal: () => void): AbortSignal {
  const controller = new AbortController();
  let firstTime: number | undefined;
  for (const [name, code] of Object.entries(SIGNAL_EXIT_CODES)) {
    const onSignal = (): void => {
      if (firstTime === undefined) {
        onFirstSignal();
      }
      firstTime ??= Date.now();
      // A terminal that closes may say so more than once.
      if (Date.now() - firstTime > ECHO_MS && name !== "SIGHUP") {
        process.exit(code);
      }
      controller.abort(code);
    };
    if (name !== "SIGHUP" || process.platform !== "win32") {
      process.on(name, onSignal);
    }
  }
  return controller.signal;
}

/** The config of a job may select operations for its run, while its other steps need them all. */
export function forWholeDocument(
  options: TestGeneratorExecutionOptions,
): TestGeneratorExecutionOptions {
  const testGenerationSettings = {
    ...options.testGenerationSettings,
    include: [],
    changedSince: undefined,
  };
  return { ...options, testGenerationSettings, run: { ...options.run, keepResources: false } };
}
