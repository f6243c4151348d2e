import { realpathSync, statSync } from "node:fs";
import { readBytes } from "../../parsing/read-text.ts";

export interface LocalFile {
  readonly size: number;
  read(name: string): Uint8Array;
}

/** The files of this machine, as they are now or as they once were. Both methods may throw. */
export interface LocalFiles {
  /** Where the symbolic links of a path end. */
  findRealPath(path: string): string;
  /** Nothing for what is no plain file, such as a folder or a pipe. */
  open(path: string): LocalFile | undefined;
}

export const DISK: LocalFiles = {
  findRealPath: (path) => realpathSync(path),
  open(path) {
    const stats = statSync(path);
    return stats.isFile() ? { size: stats.size, read: (name) => readBytes(path, name) } : undefined;
  },
};
