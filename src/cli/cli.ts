import { cac } from "cac";
import { didYouMean } from "../data/suggest.ts";
import { describeError, InputError, UsageError } from "../model/errors.ts";
import { NAME, VERSION } from "../model/product.ts";
import { chooseCommand, commandName } from "./choose-command.ts";
import { COMMANDS, type CommandDefinition, DEFAULT_COMMAND } from "./commands.ts";
import type { FlagDefinition, Flags } from "./flags.ts";
import { parseArguments } from "./parse-arguments.ts";
import { restorePipesOnExit } from "./restore-pipes.ts";

const GLOBAL_FLAGS: readonly FlagDefinition[] = [
  ["-h, --help", "Print this help"],
  ["-V, --version", "Print the version"],
];

/**
 * cac's alias for the command that runs when none is named. Its help also lists the other commands.
 */
const DEFAULT_ALIAS = "!";

/** Runs a command line, and gives its exit code. */
export async function runCli(args: readonly string[]): Promise<number> {
  try {
    return await runChosenCommand(args);
  } catch (thrown) {
    await logFailure(thrown, args);
    return thrown instanceof UsageError ? 2 : 1;
  }
}

async function runChosenCommand(allArgs: readonly string[]): Promise<number> {
  const { command, args } = chooseCommand(allArgs);
  const flags = parseArguments(args, [...GLOBAL_FLAGS, ...command.flags]);
  refuseExtraPositionals(flags, command);
  if (flags.has("version")) {
    console.log(`${NAME} ${VERSION}`);
    return 0;
  }
  if (allArgs.length === 0 || flags.has("help")) {
    printHelp(command);
    return 0;
  }
  restorePipesOnExit();
  // A reader such as `head` may leave early, and that says nothing about the work.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", () => {});
  }
  // In a build that is split into chunks, tsyringe's chunk may run before the one that imports
  // this.
  await import("reflect-metadata");
  const execute = await command.load();
  return execute(flags);
}

function refuseExtraPositionals({ positionals }: Flags, { usage }: CommandDefinition): void {
  const allowedCount = usage.includes("...") ? positionals.length : usage.split(" ").length - 1;
  const extra = positionals[allowedCount];
  if (extra === undefined) {
    return;
  }
  const hint = didYouMean(positionals[0] ?? "", COMMANDS.map(commandName));
  throw new UsageError(`Unexpected argument "${extra}".${hint}`);
}

function printHelp(chosen: CommandDefinition): void {
  const cli = cac(NAME);
  for (const [flag, description] of GLOBAL_FLAGS) {
    cli.option(flag, description);
  }
  const commands = new Map(COMMANDS.map((one) => [one, cli.command(one.usage, one.description)]));
  commands.get(DEFAULT_COMMAND)?.alias(DEFAULT_ALIAS).usage("[command] [spec] [options]");
  const command = commands.get(chosen);
  for (const [flag, description] of chosen.flags) {
    command?.option(flag, description);
  }
  command?.outputHelp();
}

async function logFailure(thrown: unknown, args: readonly string[]): Promise<void> {
  restorePipesOnExit();
  const { createLogger } = await import("./logger.ts");
  const logger = await createLogger("ERROR");
  const isExpected = thrown instanceof UsageError || thrown instanceof InputError;
  // The failure may be that the flags cannot be parsed, so the log level is read from the raw
  // words.
  const wantsTrace = /--log-level[= ](all|trace|debug)\b/i.test(args.join(" "));
  const hint = isExpected || wantsTrace ? "" : " (--log-level DEBUG shows where)";
  logger.error(describeError(thrown) + hint);
  if (wantsTrace && thrown instanceof Error) {
    logger.error(thrown.stack ?? "");
  }
}
