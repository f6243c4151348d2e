import * as v from "valibot";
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
  keepResources: v.optional(flag, false),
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
export type RunSettings = v.InferOutput<typeof runSettings>;
