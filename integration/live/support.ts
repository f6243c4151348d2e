import { createRequire } from "node:module";
import { join } from "node:path";

/** The folder where .ci/checks/50-live-servers.sh installs the packages. */
export const TOOLS = process.env.LIVE_TOOLS;
if (!TOOLS) throw new Error("Run these tests with `.ci/run live-servers`.");

export const requireTool = createRequire(join(TOOLS, "package.json"));

/** Starts a server that prints its address on loopback, and gives that with a way to stop it. */
export async function startServer(command, env = {}) {
  const child = Bun.spawn(command, { env: { ...process.env, ...env }, stdout: "pipe", stderr: "inherit" });
  const reader = child.stdout.getReader();
  let printed = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    printed += Buffer.from(read.value);
    const [url] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(printed) ?? [];
    if (url) return { url, stop: () => child.kill() };
  }
  throw new Error(`${command.join(" ")} ended without an address:\n${printed}`);
}

export const failuresOf = ({ cases }) => cases.filter(({ verdict }) => verdict === "failed");

/** The cases that break the constraint at a pointer and no other. A null, for one, may break `type` and `const`. */
export const casesAt = ({ cases }, pointer) =>
  cases.filter(({ constraints }) => constraints.length === 1 && constraints[0].pointer === pointer);

export const namesOf = (cases) => cases.map(({ name }) => name);
