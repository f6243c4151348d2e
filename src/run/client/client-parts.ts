import type { TestGeneratorExecutionOptions } from "../../config/config.ts";
import { requireEnvironment } from "../../config/environment.ts";
import type { RunSettings } from "../../config/run-settings.ts";
import { readTestDataText } from "../../config/test-data.ts";
import { lazy } from "../../data/collections.ts";
import { listCredentialKeys } from "../../http/credentials.ts";
import { UsageError } from "../../model/errors.ts";
import { readNetwork } from "../../network/network.ts";
import type { Operation } from "../../spec/document.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import { type Callers, createCallers } from "./credentials/callers.ts";
import { CaseCredentials } from "./credentials/case-credentials.ts";
import { CredentialFinder } from "./credentials/credential-finder.ts";
import type { CredentialSource } from "./credentials/credential-source.ts";
import { Forger } from "./credentials/forger.ts";
import { HookChain } from "./credentials/hook-chain.ts";
import { HookedClient } from "./credentials/hooked-client.ts";
import type { RequestHook } from "./credentials/request-hook.ts";
import { Secrets } from "./credentials/secrets.ts";
import { listConnectionOptions } from "./curl.ts";
import { RequestBuilder } from "./request-builder.ts";
import { readHttpUrl } from "./transport/http-url.ts";
import { Sender } from "./transport/sender.ts";

/** What an `ApiClient` is made of. */
export interface ClientParts {
  readonly baseUrl: string;
  readonly secrets: Secrets;
  readonly callers: Callers;
  /** The values of `validSecurityValues`, with their variables filled in. */
  readonly givenCredentials: readonly string[];
  readonly builder: RequestBuilder;
  readonly sender: Sender;
  /** Shell words that make curl connect as the run does. */
  readonly curlOptions: readonly string[];
  readonly isFirstShard: boolean;
}

/** Checks the settings, and sends nothing. */
export function createClientParts(
  { run, testGenerationSettings }: TestGeneratorExecutionOptions,
  sources: readonly CredentialSource[],
  operations: readonly Operation[],
  requestHooks: readonly RequestHook[],
): ClientParts {
  const baseUrl = readBaseUrl(run);
  const network = readNetwork(run);
  const secrets = new Secrets();
  secrets.add(readClientSecret(run));
  secrets.add(network.proxy?.authorization ?? "");

  // Generation reports a broken reference, and the other operations are still tested.
  const collect = (read: (operation: Operation) => string[]): string[] =>
    operations.flatMap((operation) => unlessUnresolved(() => read(operation)) ?? []);
  const hooks = new HookChain(requestHooks, new URL(baseUrl).origin, secrets);
  hooks.checkSchemes(lazy(() => collect(({ security }) => security.flat().map(({ id }) => id))));

  const allCredentialKeys = new Set(collect((operation) => [...listCredentialKeys(operation)]));
  const listDocumentedHeaders = lazy(() => [...new Set(collect(listHeaderNames))]);
  const callers = createCallers(run, {
    operations,
    allCredentialKeys,
    contextFor: (caller) => ({
      baseUrl,
      network,
      secrets,
      timeoutSeconds: run.timeout,
      listDocumentedHeaders,
      finish: hooks.prepare({ caller }, () => true) ?? (async (request) => request),
    }),
  });

  const { validSecurityValues, overrideBasicTestData } = testGenerationSettings;
  const finder = new CredentialFinder(validSecurityValues, sources, hooks.schemes, secrets);
  const givenCredentials = Object.values(validSecurityValues)
    .map((written) => finder.readWritten(written, ""))
    .flatMap((lookup) => (lookup.kind === "found" ? lookup.credential.value : []));
  const malformed = [
    readTestDataText(overrideBasicTestData, "invalidApiKey"),
    readTestDataText(overrideBasicTestData, "invalidAuthorizationHeader"),
  ];
  const credentials = new CaseCredentials(finder, malformed, new Forger(finder, secrets));
  const client = new HookedClient(new URL(baseUrl), network, run.timeout);
  const sender = new Sender(baseUrl, client, run);
  client.onHookFailure = (reason) => sender.stop(reason);
  return {
    baseUrl,
    secrets,
    callers,
    givenCredentials,
    builder: new RequestBuilder(baseUrl, credentials, callers, hooks, allCredentialKeys, secrets),
    sender,
    curlOptions: listConnectionOptions(run, network),
    isFirstShard: run.shard.startsWith("1/"),
  };
}

function listHeaderNames({ security, parameters }: Operation): string[] {
  const places = [...security.flat().flatMap(({ carrier }) => carrier ?? []), ...parameters];
  return places.filter((place) => place.in === "header").map(({ name }) => name);
}

export function readBaseUrl({ baseUrl }: RunSettings): string {
  if (baseUrl === undefined) {
    throw new UsageError("run needs --base-url. It never takes a host from the document.");
  }
  const { origin, pathname, search, hash } = readHttpUrl(baseUrl, "--base-url");
  if (search || hash) {
    throw new UsageError("--base-url cannot have a query or a fragment.");
  }
  return origin + pathname.replace(/\/+$/, "");
}

function readClientSecret({ oauth2: { tokenUrl, clientId, clientSecret } }: RunSettings): string {
  if ((tokenUrl ?? clientId ?? clientSecret) === undefined) {
    return "";
  }
  if (tokenUrl === undefined || clientId === undefined || clientSecret === undefined) {
    throw new UsageError("--token-url, --client-id and --client-secret go together.");
  }
  readHttpUrl(tokenUrl, "--token-url");
  requireEnvironment(clientId, "--client-id");
  return requireEnvironment(clientSecret, "--client-secret");
}
