import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import type { LoadSettings } from "../../config/load-settings.ts";
import { lazy } from "../../data/collections.ts";
import { percentDecode } from "../../data/pointer.ts";
import { describeError, InputError, UsageError } from "../../model/errors.ts";
import { describeFailure, isAboutCertificate } from "../../network/describe-failure.ts";
import type { DownloadAnswer } from "../../network/download.ts";
import { isStillStarting, POLL_INTERVAL_MS } from "../../network/starting-server.ts";
import { isRemote, publicUrl, resolveAddress } from "./address.ts";
import type { ContentReader, ParsedContent } from "./content-reader.ts";

const MOST_REDIRECTS = 10;

export interface Download {
  /** Where the redirects ended. */
  readonly url: URL;
  readonly content: ParsedContent;
}

/**
 * Fetches the files of one document. The user's headers go only to the origin of the URL that the
 * user gave.
 */
export class Downloader {
  private count = 0;
  private readonly deadline = lazy(() =>
    AbortSignal.timeout(this.settings.downloadTimeoutSeconds * 1000),
  );

  constructor(
    private readonly given: URL | undefined,
    private readonly settings: LoadSettings,
    private readonly reader: ContentReader,
  ) {}

  /** `refuse` is asked about the target of each redirect. */
  async download(start: URL, refuse: (url: URL) => string | undefined): Promise<Download> {
    try {
      const { maxDownloads } = this.settings;
      if (++this.count > maxDownloads) {
        throw new Error(
          `there are more than ${maxDownloads} downloads (the limit is parserSettings.maxDownloads)`,
        );
      }
      if (start === this.given) {
        await this.waitForServer(start);
      }
      return await this.follow(start, refuse, MOST_REDIRECTS);
    } catch (thrown) {
      if (thrown instanceof InputError || thrown instanceof UsageError) {
        throw thrown;
      }
      throw new InputError(`Cannot download ${publicUrl(start)}: ${this.describeCause(thrown)}.`);
    }
  }

  private async follow(
    url: URL,
    refuse: (url: URL) => string | undefined,
    redirects: number,
  ): Promise<Download> {
    const address = publicUrl(url) + url.search;
    const response = await this.get(url, this.deadline());
    if (response.status < 300 && response.body) {
      return {
        url: new URL(address),
        content: await this.reader.fromStream(response.body, publicUrl(url)),
      };
    }
    await response.discardBody();
    const location = response.status < 400 ? response.location : undefined;
    if (location === undefined) {
      const hint =
        response.status === 401 || response.status === 403
          ? "; --spec-header sends credentials"
          : "";
      throw new Error(`the server answered ${response.status}${hint}`);
    }
    const next = resolveAddress(location, new URL(address));
    if (next === undefined || !isRemote(next)) {
      throw new Error("it redirects to something that is not http or https");
    }
    if (redirects === 0) {
      throw new Error(`it redirects more than ${MOST_REDIRECTS} times`);
    }
    const refusal = refuse(next);
    if (refusal !== undefined) {
      throw new Error(`it redirects, and ${refusal}`);
    }
    return this.follow(next, refuse, redirects - 1);
  }

  /**
   * An API often serves its own document, so `--wait` holds for that too. The download reports what
   * is left wrong.
   */
  private async waitForServer(url: URL): Promise<void> {
    const seconds = this.settings.run?.wait ?? 0;
    if (seconds === 0) {
      return;
    }
    const timeUp = AbortSignal.timeout(Math.ceil(seconds * 1000));
    while (!timeUp.aborted) {
      try {
        const response = await this.get(url, timeUp);
        await response.discardBody();
        if (!isStillStarting(response.status)) {
          return;
        }
      } catch (thrown) {
        if (thrown instanceof UsageError || isAboutCertificate(describeThrown(thrown))) {
          return;
        }
      }
      await sleep(POLL_INTERVAL_MS);
    }
  }

  private async get(url: URL, signal: AbortSignal): Promise<DownloadAnswer> {
    const address = publicUrl(url) + url.search;
    const headers = this.buildHeaders(url);
    const { run } = this.settings;
    const hasTrustSettings = run?.insecure || run?.caFile || run?.clientCertificate.certFile;
    if (run && (run.proxy !== undefined || (hasTrustSettings && url.protocol === "https:"))) {
      const { getThroughNetwork } = await import("../../network/download.ts");
      return getThroughNetwork(new URL(address), headers, run, signal);
    }
    const response = await fetch(address, { headers, redirect: "manual", signal });
    const { status, body } = response;
    return {
      status,
      body,
      location: response.headers.get("location") ?? undefined,
      discardBody: () => body?.cancel(),
    };
  }

  private buildHeaders(url: URL): Headers {
    const headers = new Headers({ accept: "application/json, application/yaml, */*;q=0.8" });
    if (url.origin !== this.given?.origin) {
      return headers;
    }
    const { username, password } = this.given;
    if (username || password) {
      headers.set(
        "authorization",
        `Basic ${Buffer.from(percentDecode(`${username}:${password}`)).toString("base64")}`,
      );
    }
    for (const [name, value] of Object.entries(this.settings.headers)) {
      try {
        headers.set(name, value);
      } catch {
        throw new UsageError(`The header "${name}" has a character that HTTP does not allow.`);
      }
    }
    return headers;
  }

  private describeCause(thrown: unknown): string {
    const seconds = this.settings.downloadTimeoutSeconds;
    if (this.deadline().aborted) {
      return `downloads took more than ${seconds} s (the limit is parserSettings.downloadTimeoutSeconds)`;
    }
    return describeThrown(thrown);
  }
}

/** `fetch` wraps the error of the connection in one of its own. */
function describeThrown(thrown: unknown): string {
  const error = (thrown as Error).cause ?? thrown;
  return error instanceof Error ? describeFailure(error) : describeError(error);
}
