/**
 * Runs a Bun program that prints its loopback address once it listens, for as long as `work` takes.
 */
export async function withServer<T>(
  args: readonly string[],
  work: (baseUrl: string) => Promise<T>,
): Promise<T> {
  const server = Bun.spawn([process.execPath, ...args], { stdout: "pipe", stderr: "inherit" });
  const stop = () => server.kill();
  process.on("exit", stop);
  try {
    const { value: greeting } = await server.stdout.getReader().read();
    const baseUrl = new TextDecoder().decode(greeting).match(/http:\/\/127\.0\.0\.1:\d+/)?.[0];
    if (baseUrl === undefined) {
      throw new Error(`${args[0]} did not start listening on 127.0.0.1.`);
    }
    return await work(baseUrl);
  } finally {
    process.off("exit", stop);
    stop();
    await server.exited;
  }
}

export async function fetchJson<T>(url: string): Promise<T> {
  return (await fetch(url)).json() as Promise<T>;
}
