import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { FIELD_SERVERS, type FieldServer } from "./field/servers.ts";

export interface Options {
  readonly only: readonly string[];
  readonly repeats: number;
  readonly peerRepeats: number;
  readonly peerCapSeconds: number;
  readonly graphCapSeconds: number;
  /** Every nth of the published documents is taken. */
  readonly every: number;
  readonly cache: string;
  readonly corpus: string | undefined;
  readonly referee: string | undefined;
  readonly binary: string | undefined;
  readonly releaseBinary: string | undefined;
  readonly lastReleaseBinary: string | undefined;
  /** The folder of the harnesses that start real servers. */
  readonly field: string;
  readonly servers: readonly FieldServer[];
}

const FLAGS = {
  only: { type: "string", multiple: true },
  repeats: { type: "string", default: "5" },
  "peer-repeats": { type: "string", default: "3" },
  "peer-cap": { type: "string", default: "120" },
  "graph-cap": { type: "string", default: "600" },
  every: { type: "string", default: "20" },
  cache: { type: "string" },
  corpus: { type: "string" },
  referee: { type: "string" },
  binary: { type: "string" },
  "release-binary": { type: "string" },
  "last-release-binary": { type: "string" },
  field: { type: "string", default: join(import.meta.dir, "../../../shared/field") },
  servers: { type: "string", multiple: true },
} as const;

/** Reads the command line. Bad usage ends the process. */
export function readOptions(sectionIds: readonly string[]): Options {
  try {
    return parse(sectionIds);
  } catch (thrown) {
    const flags = Object.keys(FLAGS).map((name) => `--${name}`);
    console.error(
      `${(thrown as Error).message}\nscripts/bench/README.md describes the flags: ${flags.join(", ")}.`,
    );
    process.exit(2);
  }
}

function parse(sectionIds: readonly string[]): Options {
  const { values } = parseArgs({ options: FLAGS });
  const serverIds = choose(
    values.servers,
    FIELD_SERVERS.map(({ id }) => id),
    "server",
  );
  const userCache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return {
    only: choose(values.only, sectionIds, "section"),
    repeats: count(values.repeats, "--repeats"),
    peerRepeats: count(values["peer-repeats"], "--peer-repeats"),
    peerCapSeconds: count(values["peer-cap"], "--peer-cap"),
    graphCapSeconds: count(values["graph-cap"], "--graph-cap"),
    every: count(values.every, "--every"),
    cache: resolve(values.cache ?? join(userCache, "openapi-testgen-bench")),
    corpus: values.corpus && resolve(values.corpus),
    referee: values.referee && resolve(values.referee),
    binary: values.binary && resolve(values.binary),
    releaseBinary: values["release-binary"] && resolve(values["release-binary"]),
    lastReleaseBinary: values["last-release-binary"] && resolve(values["last-release-binary"]),
    field: resolve(values.field),
    servers: FIELD_SERVERS.filter(({ id }) => serverIds.includes(id)),
  };
}

function choose(
  lists: readonly string[] | undefined,
  ids: readonly string[],
  kind: string,
): readonly string[] {
  const chosen = lists?.flatMap((list) => list.split(",")) ?? ids;
  const unknown = chosen.find((id) => !ids.includes(id));
  if (unknown !== undefined) {
    throw new Error(`There is no ${kind} "${unknown}". Choose from ${ids.join(", ")}.`);
  }
  return chosen;
}

function count(text: string, flag: string): number {
  if (!/^[1-9]\d*$/.test(text)) {
    throw new Error(`${flag} takes a whole number above 0.`);
  }
  return Number(text);
}
