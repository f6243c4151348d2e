// Starts the API on a free port, or on PORT, and runs the tests against it. Arguments go on to `run`.
// Run it from the root of the checkout, where Bun finds the settings that the source needs.
import { join, relative } from "node:path";
import { API_KEY, startApi } from "./api.ts";

const api = startApi(Number(process.env.PORT ?? 0));
const run = Bun.spawn(
  [
    ...[process.execPath, join(import.meta.dir, "../../src/cli/main.ts")],
    ...["run", relative(".", join(import.meta.dir, "openapi.yaml"))],
    ...["--base-url", api.url.origin, "--header", "X-API-Key: ${env:API_KEY}", "--allow-writes"],
    ...process.argv.slice(2),
  ],
  { env: { ...process.env, API_KEY }, stdout: "inherit", stderr: "inherit" },
);
process.exitCode = await run.exited;
await api.stop();
