import { availableParallelism, cpus, loadavg, machine, release, totalmem, type } from "node:os";
import { $ } from "bun";
import { CORPUS_PACKAGE } from "./corpus.ts";
import { table } from "./markdown.ts";
import { CHECKOUT, type Workspace } from "./workspace.ts";

export async function machineTable({ binary, options }: Workspace): Promise<string> {
  const origin = options.binary
    ? "a given binary"
    : await firstLine("git", "describe", "--always", "--dirty");
  const runtimes = [
    `Bun ${Bun.version}`,
    `Node ${await firstLine("node", "--version")}`,
    await firstLine("python3", "--version"),
    await firstLine("java", "--version"),
  ];
  return table(
    ["Item", "Value"],
    [
      ["Processor", `${cpus()[0]?.model}, ${availableParallelism()} cores`],
      ["Memory", `${Math.round(totalmem() / 2 ** 30)} GiB`],
      [
        "System",
        `${type()} ${release()} ${machine()}; load ${loadavg()[0]?.toFixed(2)} at the start`,
      ],
      ["Tool", `${await firstLine(binary, "--version")} (${origin})`],
      ["Runtimes", runtimes.join(", ")],
      ["Documents", CORPUS_PACKAGE],
      [
        "Repeats",
        `${options.repeats}; ${options.peerRepeats} beside peers, capped at ${options.peerCapSeconds} s a run`,
      ],
    ],
  );
}

async function firstLine(...argv: string[]): Promise<string> {
  const [line] = (await $`${argv}`.cwd(CHECKOUT).nothrow().text()).split("\n");
  return line || `(no ${argv[0]})`;
}
