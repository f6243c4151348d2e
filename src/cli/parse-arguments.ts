import { parseArgs } from "node:util";
import { didYouMean } from "../data/suggest.ts";
import { UsageError } from "../model/errors.ts";
import { type FlagDefinition, Flags } from "./flags.ts";

// cac's own parser would turn the value `007` into 7, so Node's splits the words, and cac prints
// the help.

interface OptionConfig {
  readonly type: "string" | "boolean";
  readonly short?: string;
}

type Options = Record<string, OptionConfig>;

interface FlagToken {
  readonly name: string;
  readonly rawName: string;
  readonly value?: string;
  readonly inlineValue?: boolean;
}

/** Reads the words of a command line that has these flags. Every value stays text. */
export function parseArguments(
  args: readonly string[],
  definitions: readonly FlagDefinition[],
): Flags {
  const options = buildOptions(definitions);
  const flags = new Flags();
  for (const token of splitIntoTokens(args, options)) {
    if (token.kind === "positional") {
      flags.positionals.push(token.value);
    }
    if (token.kind !== "option") {
      continue;
    }
    // Node reads `-output-dir` as a group of one-letter flags, so the word is judged as it was
    // typed.
    const [spelling = ""] = (args[token.index] ?? "").split("=");
    const option = Object.hasOwn(options, token.name) ? options[token.name] : undefined;
    if (option === undefined || spelling !== token.rawName) {
      throw unknownFlagError(spelling, options);
    }
    flags.add(token.name, option.type === "string" ? readValue(token) : readSwitch(token));
  }
  return flags;
}

/**
 * The index of the first word that is neither a flag nor a flag's value, unless `--` comes before
 * it.
 */
export function findFirstPositional(
  args: readonly string[],
  definitions: readonly FlagDefinition[],
): number | undefined {
  const first = splitIntoTokens(args, buildOptions(definitions)).find(
    ({ kind }) => kind !== "option",
  );
  return first?.kind === "positional" ? first.index : undefined;
}

/**
 * Strict mode would refuse `--check=false`, and its messages suggest nothing, so the tokens are
 * checked here.
 */
function splitIntoTokens(args: readonly string[], options: Options) {
  return parseArgs({
    args: [...args],
    options,
    strict: false,
    allowPositionals: true,
    tokens: true,
  }).tokens;
}

function buildOptions(definitions: readonly FlagDefinition[]): Options {
  const options: Options = {};
  for (const [spelling] of definitions) {
    const [, short, name = ""] = /^(?:-(\w), )?--([\w-]+)/.exec(spelling) ?? [];
    const type = spelling.includes("<") ? "string" : "boolean";
    options[name] = short === undefined ? { type } : { type, short };
  }
  return options;
}

function readValue({ rawName, value, inlineValue }: FlagToken): string {
  const isNextFlag = !inlineValue && value?.startsWith("--");
  if (value === undefined || isNextFlag) {
    throw new UsageError(`${rawName} needs a value.`);
  }
  return value;
}

function readSwitch({ rawName, value = "true" }: FlagToken): string {
  if (!/^(true|false)$/i.test(value)) {
    throw new UsageError(`${rawName} takes no value, or true or false.`);
  }
  return value;
}

function unknownFlagError(spelling: string, options: Options): UsageError {
  const known = Object.keys(options).map((name) => `--${name}`);
  return new UsageError(`Unknown flag ${spelling}.${didYouMean(spelling, known)}`);
}
