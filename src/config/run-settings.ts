import * as v from "valibot";
import type { CallerSettings, LoginSettings, OAuth2Settings } from "./credential-settings.ts";
import { caller, clientCertificate, login, oauth2 } from "./credential-settings.ts";
import { flag, integer, map, nonEmptyText, section, text, textList } from "./fields.ts";

function numberBetween(min: number, max: number) {
  const expected = `a number from ${min} to ${max}`;
  return v.pipe(
    v.union([v.number(), v.pipe(v.string(), v.decimal(expected))], expected),
    v.transform(Number),
    v.minValue(min, expected),
    v.maxValue(max, expected),
  );
}

function isShard(given: string): boolean {
  const [, index, count] = /^([1-9]\d*)\/([1-9]\d*)$/.exec(given) ?? [];
  return Number(index) <= Number(count);
}

export const runSettings = section({
  baseUrl: v.optional(nonEmptyText),
  suiteFiles: v.optional(textList, []),
  reports: v.optional(map(nonEmptyText), {}),
  headers: v.optional(map(text), {}),
  user: v.optional(nonEmptyText),
  login: v.optional(login),
  credentialsByPath: v.optional(map(caller), {}),
  otherUser: v.optional(caller, {}),
  oauth2: v.optional(oauth2, {}),
  allowWrites: v.optional(flag, false),
  allowDestructive: v.optional(flag, false),
  allow: v.optional(textList, []),
  keepResources: v.optional(flag, false),
  journal: v.optional(nonEmptyText),
  maxTime: v.optional(numberBetween(1, 604_800)),
  explore: v.optional(numberBetween(0, 604_800), 0),
  maxFailures: v.optional(integer(1, 1_000_000)),
  seed: v.optional(integer(0, 2_147_483_647)),
  saveLearned: v.optional(nonEmptyText),
  minReached: v.optional(numberBetween(0, 100), 0),
  strictStatus: v.optional(flag, false),
  concurrency: v.optional(integer(1, 1000), 8),
  rateLimit: v.optional(numberBetween(0.001, 1_000_000)),
  timeout: v.optional(numberBetween(0.001, 86_400), 10),
  maxResponseBytes: v.optional(integer(0, 100_000_000), 16_384),
  wait: v.optional(numberBetween(0, 86_400), 0),
  proxy: v.optional(nonEmptyText),
  caFile: v.optional(nonEmptyText),
  clientCertificate: v.optional(clientCertificate, {}),
  insecure: v.optional(flag, false),
  shard: v.optional(v.pipe(text, v.check(isShard, "a shard and their count, such as 2/8")), "1/1"),
  failOn: v.optional(textList, []),
  skipChecks: v.optional(textList, []),
  accepted: v.optional(nonEmptyText),
  acceptAll: v.optional(flag, false),
  sharedOperations: v.optional(textList, []),
});

/** The `run` section of the config, with every default filled in. */
export interface RunSettings {
  baseUrl?: string;
  suiteFiles: string[];
  reports: Record<string, string>;
  headers: Record<string, string>;
  user?: string;
  login?: LoginSettings;
  credentialsByPath: Record<string, CallerSettings>;
  otherUser: CallerSettings;
  oauth2: OAuth2Settings;
  allowWrites: boolean;
  allowDestructive: boolean;
  allow: string[];
  keepResources: boolean;
  journal?: string;
  maxTime?: number;
  explore: number;
  maxFailures?: number;
  seed?: number;
  saveLearned?: string;
  minReached: number;
  strictStatus: boolean;
  concurrency: number;
  rateLimit?: number;
  timeout: number;
  maxResponseBytes: number;
  wait: number;
  proxy?: string;
  caFile?: string;
  clientCertificate: { certFile?: string; keyFile?: string; passphrase?: string };
  insecure: boolean;
  shard: string;
  failOn: string[];
  skipChecks: string[];
  accepted?: string;
  acceptAll: boolean;
  sharedOperations: string[];
}
