import { didYouMean } from "../../../data/suggest.ts";
import { isObject } from "../../../data/values.ts";
import type { HttpRequest } from "../../../http/encoder.ts";
import type { Pair } from "../../../http/text.ts";
import { describeError, UsageError } from "../../../model/errors.ts";
import { checkSendable } from "../check-sendable.ts";
import { MAY_IDENTIFY } from "./credential-parts.ts";
import type { RequestHook, RequestHookContext } from "./request-hook.ts";
import type { Secrets } from "./secrets.ts";

/** Gives the request as it goes on the wire. Throws where a hook fails. */
export type Finish = (request: HttpRequest) => Promise<HttpRequest>;

/** Applies the hooks of plugins, and holds them to requests that can be sent to the API. */
export class HookChain {
  /** The ids of the security schemes that hooks see to. */
  readonly schemes: ReadonlySet<string>;
  private readonly latestByName = new Map<string, string>();

  constructor(
    private readonly hooks: readonly RequestHook[],
    private readonly origin: string,
    private readonly secrets: Secrets,
  ) {
    this.schemes = new Set(hooks.flatMap(({ schemes = [] }) => schemes));
  }

  /** A slip in an id would have the hook sign the very cases that must go unsigned. */
  checkSchemes(listKnown: () => readonly string[]): void {
    for (const { id, schemes = [] } of this.hooks) {
      const unknown = schemes.find((scheme) => !listKnown().includes(scheme));
      if (unknown !== undefined) {
        throw new UsageError(
          `The request hook "${id}" names the security scheme "${unknown}", which no operation uses.${didYouMean(unknown, listKnown())}`,
        );
      }
    }
  }

  /** `mayAuthorise` says whether the request is meant to have the credentials of these schemes. */
  prepare(
    context: RequestHookContext,
    mayAuthorise: (schemes: readonly string[]) => boolean,
  ): Finish | undefined {
    const hooks = this.hooks.filter(({ schemes }) => !schemes || mayAuthorise(schemes));
    if (hooks.length === 0) {
      return undefined;
    }
    return async (request) => {
      let changed = request;
      for (const hook of hooks) {
        changed = await this.apply(hook, changed, context);
      }
      this.noteSecrets(request, changed);
      return changed;
    };
  }

  private async apply(
    hook: RequestHook,
    { method, url, headers, body }: HttpRequest,
    context: RequestHookContext,
  ): Promise<HttpRequest> {
    // A hook that changes its argument must not change what the next attempt starts from.
    const copy = { method, url, headers: headers.map((pair): Pair => [...pair]), body };
    const given = await hook.beforeSend(copy, context);
    try {
      return this.checkResult(given);
    } catch (thrown) {
      throw new Error(`The request hook "${hook.id}" failed: ${describeError(thrown)}`);
    }
  }

  private checkResult(given: unknown): HttpRequest {
    if (!isRequest(given)) {
      throw new Error("it gave no request with a method, a url, a list of headers and a body");
    }
    if (!given.url.startsWith(`${this.origin}/`)) {
      throw new Error(`it gave a URL outside ${this.origin}`);
    }
    // Signing libraries add the length, which the client writes itself.
    const headers = given.headers.filter(([name]) => name.toLowerCase() !== "content-length");
    const request = { method: given.method, url: given.url, headers, body: given.body };
    checkSendable(request, this.origin);
    return request;
  }

  /**
   * A key or a session token is hidden where a server echoes it. A signature that differs each time
   * opens nothing else, and to look for thousands of them in each answer would be slow.
   */
  private noteSecrets(before: HttpRequest, after: HttpRequest): void {
    const listFields = ({ headers, url }: HttpRequest): Pair[] => [
      ...headers,
      ...new URLSearchParams(url.split(/\?(.*)/s)[1]),
    ];
    const old = new Set(listFields(before).map(([, value]) => value));
    for (const [name, value] of listFields(after)) {
      if (old.has(value) || !(MAY_IDENTIFY.test(name) || /^cookie$/i.test(name))) {
        continue;
      }
      if ((this.latestByName.get(name) ?? value) === value) {
        this.secrets.add(value);
      }
      this.latestByName.set(name, value);
    }
  }
}

function isRequest(given: unknown): given is HttpRequest {
  const isText = (value: unknown): boolean => typeof value === "string";
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && pair.every(isText);
  return (
    isObject(given) &&
    [given.method, given.url].every(isText) &&
    (given.body === null || isText(given.body)) &&
    Array.isArray(given.headers) &&
    given.headers.every(isPair)
  );
}
