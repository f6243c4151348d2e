import { join } from "node:path";
import { parse, stringify } from "yaml";
import type { Command } from "../measure.ts";

export interface Trial {
  readonly cache: string;
  /** An empty folder, in which the command will run. */
  readonly folder: string;
  readonly document: string;
  readonly baseUrl: string;
}

/** Another tool, set up in one way to test a live server. */
export interface Peer {
  readonly name: string;
  /** Installs the tool if need be, writes its config and gives its command. */
  prepare(trial: Trial): Promise<Command>;
}

/** Each peer exits with 1 when a test fails, which is no failure of the run. */
export const PASSED_OR_FAILED = [0, 1];

/**
 * Copies a document into `folder` with every `servers` list, at any level, pointing to `baseUrl`.
 */
export async function loopbackCopy(
  document: string,
  folder: string,
  baseUrl: string,
): Promise<string> {
  const toLoopback = (key: unknown, value: unknown) =>
    key === "servers" && Array.isArray(value) ? [{ url: baseUrl }] : value;
  const text = await Bun.file(document).text();
  const isJson = document.endsWith(".json");
  const copy = join(folder, isJson ? "openapi.json" : "openapi.yaml");
  await Bun.write(
    copy,
    isJson ? JSON.stringify(JSON.parse(text), toLoopback) : stringify(parse(text), toLoopback),
  );
  return copy;
}
