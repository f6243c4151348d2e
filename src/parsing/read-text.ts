import { readFileSync } from "node:fs";
import { describeError, InputError } from "../model/errors.ts";
import { decodeText } from "./decode.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file stands where a folder is needed",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would be larger than the system allows",
  EROFS: "the file system is read-only",
  ELOOP: "its symbolic links form a loop",
};

/** The cause of a file system error, in plain words. */
export function describeFileError(thrown: unknown): string {
  return CAUSES[(thrown as NodeJS.ErrnoException).code ?? ""] ?? describeError(thrown);
}

/** A user's file as text, in whichever encoding it was saved. */
export function readText(path: string, warn?: (message: string) => void): string {
  return decodeText(readBytes(path), path, warn);
}

export function readBytes(path: string, name: string = path): Uint8Array {
  try {
    return readFileSync(path);
  } catch (thrown) {
    throw new InputError(`Cannot read ${name}: ${describeFileError(thrown)}.`);
  }
}
