#!/usr/bin/env node
import { runCli } from "./cli.ts";

process.exitCode = await runCli(process.argv.slice(2));

// Deno may hold on to the connection of a request that has timed out, and so would never end.
if ("Deno" in globalThis) {
  setTimeout(() => process.exit(), 200).unref();
}
