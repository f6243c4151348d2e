import { type CAC, type Command, cac } from "cac";
import { didYouMean } from "../data/suggest.ts";
import { InputError, messageOf, UsageError } from "../model/errors.ts";
import { NAME, VERSION } from "../model/product.ts";
import { COMMANDS } from "./commands.ts";
import { Flags } from "./flags.ts";

/** Runs a command line, and gives its exit code. */
export async function runCli(args: readonly string[]): Promise<number> {
  const cli = cac(NAME);
  const definitions = new Map(
    COMMANDS.map((definition) => {
      const command = cli.command(definition.usage, definition.description);
      for (const [flag, description] of definition.flags) command.option(flag, description);
      return [command, definition];
    }),
  );
  cli.option("-h, --help", "Print this help").option("-V, --version", "Print the version");
  const named = cli.commands.find(({ name }) => name !== "" && name === args[0]);
  const command = named ?? (cli.commands.find(({ name }) => name === "") as Command);
  try {
    const flags = parseFlags(named ? args.slice(1) : args, cli, command);
    if (flags.has("version")) console.log(`${NAME} ${VERSION}`);
    else if (args.length === 0 || flags.has("help")) command.outputHelp();
    else {
      // In a build that is split into chunks, tsyringe's chunk may run before the one that imports this.
      await import("reflect-metadata");
      return (await (await definitions.get(command)?.load())?.(flags)) ?? 0;
    }
    return 0;
  } catch (thrown) {
    return report(thrown, args);
  }
}

/** cac turns `007` into 7 and reads dots in values, so the words are matched to its definitions here. */
function parseFlags(args: readonly string[], cli: CAC, command: Command): Flags {
  const spellings = new Map<string, { name: string; takesValue: boolean }>();
  for (const { rawName } of [...cli.globalCommand.options, ...command.options]) {
    const words = rawName.match(/-[\w-]+/g) ?? [];
    for (const word of words)
      spellings.set(word, { name: words.at(-1)?.slice(2) ?? "", takesValue: rawName.includes("<") });
  }
  const flags = new Flags();
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") flags.positionals.push(...rest.splice(0));
    else if (!/^-./.test(word)) flags.positionals.push(word);
    else {
      const [spelling = "", attached] = word.split(/=(.*)/s);
      const known = spellings.get(spelling);
      if (!known) throw new UsageError(`Unknown flag ${spelling}.${didYouMean(spelling, [...spellings.keys()])}`);
      const value = attached ?? (!known.takesValue ? "true" : rest[0]?.startsWith("--") ? undefined : rest.shift());
      if (value === undefined) throw new UsageError(`${spelling} needs a value.`);
      if (!known.takesValue && !/^(true|false)$/i.test(value))
        throw new UsageError(`${spelling} takes no value, or true or false.`);
      flags.add(known.name, value);
    }
  }
  const [extra] = flags.positionals.slice(command.args.length);
  if (extra === undefined) return flags;
  const hint = didYouMean(flags.positionals[0] ?? "", cli.commands.map(({ name }) => name).filter(Boolean));
  throw new UsageError(`Unexpected argument "${extra}".${hint}`);
}

async function report(thrown: unknown, args: readonly string[]): Promise<number> {
  const { createLogger } = await import("./logger.ts");
  const isExpected = thrown instanceof UsageError || thrown instanceof InputError;
  const wantsTrace = /--log-level[= ](all|trace|debug)\b/i.test(args.join(" "));
  const logger = createLogger("ERROR");
  logger.error(isExpected || wantsTrace ? messageOf(thrown) : `${messageOf(thrown)} (--log-level DEBUG shows where)`);
  if (wantsTrace && thrown instanceof Error) logger.error(thrown.stack ?? "");
  return thrown instanceof UsageError ? 2 : 1;
}
