import { readFileSync, statSync } from "node:fs";
import { COMMANDS, type CommandDefinition, DEFAULT_COMMAND } from "./commands.ts";
import { findFirstPositional } from "./parse-arguments.ts";

/** Wherever else a command's name stands, version 1.0.0 took it for the path of a document. */
const COMMANDS_OF_FIRST_RELEASE = ["run", "validate", "rules"];
const VERSION_KEY = /\b(openapi|swagger)["']?\s*:/;

export interface ChosenCommand {
  readonly command: CommandDefinition;
  /** The command line without the command's name. */
  readonly args: readonly string[];
}

export function commandName({ usage }: CommandDefinition): string {
  return usage.replace(/ .*/, "");
}

/**
 * The command is the first word that is not part of a flag. Where that word names none, it is
 * `generate`.
 */
export function chooseCommand(args: readonly string[]): ChosenCommand {
  const everyFlag = COMMANDS.flatMap(({ flags }) => flags);
  const index = findFirstPositional(args, everyFlag);
  const word = index === undefined ? undefined : args[index];
  const command = COMMANDS.find((candidate) => commandName(candidate) === word);
  if (command === undefined || index === undefined) {
    return { command: DEFAULT_COMMAND, args };
  }

  const otherArgs = args.toSpliced(index, 1);
  const name = commandName(command);
  const isAlwaysCommand = index === 0 && COMMANDS_OF_FIRST_RELEASE.includes(name);
  const isOnlyPositional = findFirstPositional(otherArgs, everyFlag) === undefined;
  if (!isAlwaysCommand && isOnlyPositional && isOpenApiFile(name)) {
    return { command: DEFAULT_COMMAND, args };
  }
  return { command, args: otherArgs };
}

function isOpenApiFile(path: string): boolean {
  try {
    return statSync(path).isFile() && VERSION_KEY.test(readFileSync(path, "utf8"));
  } catch {
    return false;
  }
}
