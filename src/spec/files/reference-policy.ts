import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { ParserSettings } from "../../config/parser-settings.ts";
import { lazy } from "../../data/collections.ts";
import { isRemote } from "./address.ts";

/**
 * Decides which files and URLs a `$ref` may lead to. Each method gives the reason for a refusal, or
 * `undefined`.
 */
export class ReferencePolicy {
  private readonly allowedFolders = lazy(() => {
    const home = dirname(fileURLToPath(this.main));
    const folders = [".", findRepositoryRoot(home) ?? home, ...this.settings.referenceRoots].map(
      (path) => resolve(path),
    );
    return [...folders, ...folders.filter(existsSync).map((folder) => realpathSync(folder))];
  });

  constructor(
    private readonly main: URL,
    private readonly settings: ParserSettings,
  ) {}

  whyUrlIsRefused(url: URL, from: URL): string | undefined {
    if (isRemote(url)) {
      if (this.settings.allowRemoteReferences || url.origin === this.main.origin) {
        return undefined;
      }
      return `${url.origin} is not the document's origin; --allow-remote-refs permits it`;
    }
    if (url.protocol !== "file:") {
      return "only files, http and https are read";
    }
    if (isRemote(from)) {
      return "a remote document never reads local files";
    }
    return url.host === this.main.host ? undefined : "it names a file on another machine";
  }

  whyPathIsRefused(path: string): string | undefined {
    if (this.allowedFolders().some((folder) => isWithin(folder, path))) {
      return undefined;
    }
    return "it is outside the working directory and the document's repository or folder; --ref-root permits another folder";
  }
}

function findRepositoryRoot(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) {
    return folder;
  }
  return dirname(folder) === folder ? undefined : findRepositoryRoot(dirname(folder));
}

function isWithin(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep)[0] !== ".." && !isAbsolute(relativePath);
}
