import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chooseCommand, commandName } from "../../src/cli/choose-command.ts";
import { parseArguments } from "../../src/cli/parse-arguments.ts";
import { binary, fixture, runBinary, tempFolder } from "../support/cli.ts";

const SHOP = fixture("shop.yaml");
const parse = (line) =>
  parseArguments(line.split(" "), [
    ["--dir <folder>", ""],
    ["--check", ""],
    ["-h, --help", ""],
  ]);

test.each([
  ["--dir 007", ["007"]],
  ["--dir=a=b.c --dir 1e3", ["a=b.c", "1e3"]],
  ["--dir -", ["-"]],
  ["--dir -5", ["-5"]],
  ["--dir=--check", ["--check"]],
  ["--dir=", [""]],
])("%s keeps its values as text", (line, values) => {
  expect(parse(line).all("dir")).toEqual(values);
});

test("a switch takes no word after it, and -- ends the flags", () => {
  const flags = parse("--check false - -h -- --dir");
  expect([flags.has("check"), flags.has("help"), flags.positionals]).toEqual([
    true,
    true,
    ["false", "-", "--dir"],
  ]);
  expect(parse("--check=FALSE").has("check")).toBe(false);
});

test.each([
  ["--dir --check", "--dir needs a value."],
  ["--check=maybe", "--check takes no value, or true or false."],
  ["-help", 'Unknown flag -help. Did you mean "--help"?'],
  ["--constructor", "Unknown flag --constructor."],
  ["--no-check", "Unknown flag --no-check."],
])("%s is refused", (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

test.each([
  ["api.yaml", "generate", "api.yaml"],
  ["generate api.yaml", "generate", "api.yaml"],
  ["--log-level DEBUG validate api.yaml", "validate", "--log-level DEBUG api.yaml"],
  ["--allow-writes run --base-url rules", "run", "--allow-writes --base-url rules"],
  ["--output-dir run api.yaml", "generate", "--output-dir run api.yaml"],
  ["validate run", "validate", "run"],
  ["-- run", "generate", "-- run"],
])("%s is the command %s", (line, name, rest) => {
  const { command, args } = chooseCommand(line.split(" "));
  expect([commandName(command), args.join(" ")]).toEqual([name, rest]);
});

test("generate writes what the bare command does", async () => {
  const results = await Promise.all([runBinary([SHOP]), runBinary(["generate", SHOP])]);
  const [bare, named] = results.map(({ cwd }) =>
    readFileSync(join(cwd, "generated/test-suites.json"), "utf8"),
  );
  expect(named).toBe(bare);
});

test.each([[["generate"]], [["--output-dir", "generated", "run"]]])(
  "%j still reads a document that has the command's name",
  async (args) => {
    const { code, cwd } = await runBinary(args, {
      cwd: tempFolder({ [args.at(-1)]: readFileSync(SHOP) }),
    });
    expect([code, readdirSync(join(cwd, "generated"))]).toEqual([0, ["test-suites.json"]]);
  },
);

test("a terminal gets consola's format, and the message's text unchanged", async () => {
  let shown = "";
  const closed = Promise.withResolvers();
  const child = Bun.spawn([binary(), "a `b` _c_ %s\x1b[2J.yaml"], {
    cwd: tempFolder(),
    env: { TERM: "xterm-256color" },
    terminal: {
      data: (_, bytes) => (shown += Buffer.from(bytes).toString()),
      exit: closed.resolve,
    },
  });
  await Promise.all([child.exited, closed.promise]);
  expect(shown).toStartWith("\x1b[31m✖\x1b[39m Cannot read a `b` _c_ %s\\u001b[2J.yaml");
});
