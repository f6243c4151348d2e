import { join } from "node:path";

/** Starts a server that prints its address on loopback, and gives that with a way to stop it. */
export async function startServer(command, env = {}) {
  const child = Bun.spawn(command, {
    env: { ...process.env, ...env },
    stdout: "pipe",
    stderr: "inherit",
  });
  const reader = child.stdout.getReader();
  let printed = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    printed += Buffer.from(read.value);
    const [url] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(printed) ?? [];
    if (url) {
      return { url, stop: () => child.kill() };
    }
  }
  throw new Error(`${command.join(" ")} ended without an address:\n${printed}`);
}

/** The referee's server for a document, which refuses what the document forbids and counts what it has seen. */
export async function startReferee(document) {
  const referee = join(process.env.SHARED, "referee/main.ts");
  const { url, stop } = await startServer([process.execPath, referee, "serve", document, "0"]);
  return {
    url,
    score: async () => (await fetch(`${url}/__referee`)).json(),
    [Symbol.dispose]: stop,
  };
}
