import type { TestGeneratorExecutionOptions } from "../../config/config.ts";
import { requireEnvironment } from "../../config/environment.ts";
import type { RunSettings } from "../../config/run-settings.ts";
import { readTestDataText } from "../../config/test-data.ts";
import { listCredentialKeys } from "../../http/credentials.ts";
import { UsageError } from "../../model/errors.ts";
import { readNetwork } from "../../network/network.ts";
import type { Operation } from "../../spec/document.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import { type Caller, createFirstCaller, createOtherCaller } from "./credentials/caller.ts";
import { CaseCredentials } from "./credentials/case-credentials.ts";
import { CredentialFinder } from "./credentials/credential-finder.ts";
import type { CredentialSource } from "./credentials/credential-source.ts";
import { Forger } from "./credentials/forger.ts";
import { Secrets } from "./credentials/secrets.ts";
import { listConnectionOptions } from "./curl.ts";
import { RequestBuilder } from "./request-builder.ts";
import { HttpClient } from "./transport/http-client.ts";
import { readHttpUrl } from "./transport/http-url.ts";
import { Sender } from "./transport/sender.ts";

/** What an `ApiClient` is made of. */
export interface ClientParts {
  readonly baseUrl: string;
  readonly secrets: Secrets;
  readonly callers: { readonly first: Caller; readonly other: Caller | undefined };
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
): ClientParts {
  const baseUrl = readBaseUrl(run);
  const network = readNetwork(run);
  const secrets = new Secrets();
  secrets.add(readClientSecret(run));
  secrets.add(network.proxy?.authorization ?? "");

  const context = { baseUrl, network, secrets, timeoutSeconds: run.timeout };
  const first = createFirstCaller(run, context);
  const allCredentialKeys = new Set(operations.flatMap(listReadableCredentialKeys));
  const callers = {
    first,
    other: createOtherCaller(run.otherUser, first, allCredentialKeys, context),
  };

  const { validSecurityValues, overrideBasicTestData } = testGenerationSettings;
  const finder = new CredentialFinder(validSecurityValues, sources, secrets);
  const givenCredentials = Object.values(validSecurityValues)
    .map((written) => finder.readWritten(written, ""))
    .flatMap((lookup) => (lookup.kind === "found" ? lookup.credential.value : []));
  const malformed = [
    readTestDataText(overrideBasicTestData, "invalidApiKey"),
    readTestDataText(overrideBasicTestData, "invalidAuthorizationHeader"),
  ];
  const credentials = new CaseCredentials(finder, malformed, new Forger(finder, secrets));
  return {
    baseUrl,
    secrets,
    callers,
    givenCredentials,
    builder: new RequestBuilder(baseUrl, credentials, callers, allCredentialKeys, secrets),
    sender: new Sender(baseUrl, new HttpClient(new URL(baseUrl), network, run.timeout), run),
    curlOptions: listConnectionOptions(run, network),
    isFirstShard: run.shard.startsWith("1/"),
  };
}

/** Generation reports a broken reference, and the other operations are still tested. */
function listReadableCredentialKeys(operation: Operation): string[] {
  return unlessUnresolved(() => [...listCredentialKeys(operation)]) ?? [];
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
