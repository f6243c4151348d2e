import type { JsonObject } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";
import type { Flags } from "./flags.ts";

/** The `run` section of the config, as the flags give it. */
export function runFlags(flags: Flags): JsonObject {
  return {
    baseUrl: flags.text("base-url"),
    suiteFiles: flags.list("suite-file"),
    reports: Object.fromEntries(flags.all("report").map(splitReport)),
    headers: flags.headers("header"),
    user: flags.text("user"),
    otherUser: { headers: flags.headers("other-user") },
    oauth2: {
      tokenUrl: flags.text("token-url"),
      clientId: flags.text("client-id"),
      clientSecret: flags.text("client-secret"),
    },
    allowWrites: flags.text("allow-writes"),
    allowDestructive: flags.text("allow-destructive"),
    allow: flags.list("allow"),
    keepResources: flags.text("keep-resources"),
    journal: flags.text("journal"),
    maxTime: flags.text("max-time"),
    explore: flags.text("explore"),
    maxFailures: flags.text("max-failures"),
    seed: flags.text("seed"),
    saveLearned: flags.text("save-learned"),
    minReached: flags.text("min-reached")?.replace(/%$/, ""),
    strictStatus: flags.text("strict-status"),
    concurrency: flags.text("concurrency"),
    rateLimit: flags.text("rate-limit"),
    timeout: flags.text("timeout"),
    maxResponseBytes: flags.text("max-response-bytes"),
    wait: flags.text("wait"),
    proxy: flags.text("proxy"),
    caFile: flags.text("ca-file"),
    clientCertificate: { certFile: flags.text("client-cert"), keyFile: flags.text("client-key") },
    insecure: flags.text("insecure"),
    shard: flags.text("shard"),
    failOn: flags.list("fail-on"),
    skipChecks: flags.list("skip-check"),
    accepted: flags.text("accepted"),
    acceptAll: flags.text("accept-all"),
  };
}

function splitReport(report: string): [string, string] {
  const [, id, file] = /^([^=]+)=(.+)$/s.exec(report) ?? [];
  if (id === undefined || file === undefined) {
    throw new UsageError(
      `--report takes a format and a file, such as junit=junit.xml, not "${report}".`,
    );
  }
  return [id, file];
}
